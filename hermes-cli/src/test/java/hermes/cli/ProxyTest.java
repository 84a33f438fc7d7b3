package hermes.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.cli.Shell.Job;
import hermes.cli.Shell.Outcome;
import hermes.client.inventory.Inventory;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proxy as users start it: by the sandbox, by its own command, and inside {@code hermes sql}. */
class ProxyTest {
    private static final String HERMES = Jvm.running(Main.class);
    private static final String USER = System.getProperty("user.name");

    @TempDir
    static Path scratch;

    private static Path box;
    private static Shell shell;
    private static Sandbox sandbox;
    private static String serverUrl;

    private final List<Job> proxies = new ArrayList<>();

    @BeforeAll
    static void start() throws Exception {
        box = scratch.resolve("box");
        shell = new Shell(
                scratch,
                Map.of(
                        "HERMES_DEFAULTS_FILE", box + "/client.cnf",
                        "HERMES_KEYS", box + "/keys",
                        "HERMES_JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
        sandbox = Sandbox.in(box)
                .engine(Engine.MARIADB)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:TieredStopAtLevel=1")
                .proxy(true)
                .start();
        shell.output("""
                cd $T
                for name in proxy ann; do
                  openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=$name -addext subjectAltName=IP:127.0.0.1 \\
                    -keyout $name.key -out $name.pem
                done
                openssl rsa -traditional -in proxy.key -out older.key
                printf 'id,pay\\n1,10.25\\n2,-3.00\\n' > pay.csv""");
        String login = Files.readString(box.resolve("client.cnf"));
        serverUrl = "jdbc:mysql://127.0.0.1:%s/hermes?user=hermes&password=%s"
                .formatted(sandbox.database().port(), sandbox.database().password());
        Files.writeString(
                scratch.resolve("ann.cnf"), "[client]\nuser=ann\npassword=inner\n[hermes]\nproxy-password=outer");
        Files.writeString(
                scratch.resolve("socket.cnf"), "[client]\nuser=" + USER + "\nsocket=" + box + "/data/mysqld.sock\n");
        Files.writeString(scratch.resolve("lone.cnf"), login + "user=lone\npassword=\n");
        here("sql", "--direct", "-e", """
                CREATE USER ann IDENTIFIED BY 'inner';
                CREATE USER lone WITH MAX_USER_CONNECTIONS 1;
                GRANT SELECT ON hermes.* TO ann, lone;
                CREATE OR REPLACE USER '%1$s'@localhost IDENTIFIED VIA unix_socket;
                GRANT ALL ON *.* TO '%1$s'@localhost""".formatted(USER)).succeeded();
        here(words("load T/pay.csv --table pay --key id --encrypt pay --layout cells KEYS"))
                .succeeded();
        here(words("load T/pay.csv --table packed --key id --encrypt pay KEYS")).succeeded();
    }

    @AfterAll
    static void stoppingTheSandboxStopsItsProxy() throws Exception {
        long pid;
        try {
            pid = Long.parseLong(Files.readString(box.resolve("proxy.pid")).strip());
        } finally {
            sandbox.close();
        }
        assertThat(ProcessHandle.of(pid)).isEmpty();
        assertThat(box.resolve("proxy.pid")).doesNotExist();
    }

    @Test
    void sqlByHandOnAPackedTableStillWorksWithKeys() {
        sql("KEYS", """
                BEGIN;
                INSERT INTO packed SELECT * FROM packed WHERE FALSE;
                SELECT COUNT(*) AS pay INTO @n FROM packed;
                ROLLBACK""").succeeded();
    }

    @AfterEach
    void stop() {
        proxies.forEach(proxy -> proxy.process().destroyForcibly().onExit().join());
    }

    @Test
    void theManualsProgramStartsAProxyInsideItself() throws Exception {
        String manual = Files.readString(Shell.CHECKOUT.resolve("docs/client.md"));
        Files.writeString(scratch.resolve("Total.java"), found("(?s)(import hermes.sql.HermesProxy;.*?)```", manual));
        String java = HERMES.replace("'" + Main.class.getName() + "'", "$T/Total.java");
        assertThat(shell.output(java + " '" + serverUrl + "' $HERMES_KEYS")).isEqualTo("7.25\n");
    }

    @Test
    void inASmallHeapItRefusesWhatIsPastItsLimitsAtOnceAndCountsTheRest() throws Exception {
        Job proxy = proxy("HERMES_JAVA_OPTS='-Xmx256m -XX:TieredStopAtLevel=1' exec ./hermes proxy --listen 127.0.0.1:0"
                + " --max-connections 2 --metrics-port 0 --account $T/ann.cnf");
        String url = "jdbc:mysql://127.0.0.1:" + port(proxy) + "/hermes?maxAllowedPacket=1000000000";
        try (Connection first = DriverManager.getConnection(url, "ann", "outer");
                Connection second = DriverManager.getConnection(url, "ann", "outer")) {
            first.createStatement().execute("DO '" + "x".repeat((1 << 20) - 16) + "'");
            first.createStatement().execute("SELECT SUM(pay) FROM pay");
            assertThatThrownBy(() -> first.createStatement().execute("SELECT pay INTO @leak FROM pay LIMIT 1"));
            String large = "DO '" + "x".repeat(1 << 20) + "'";
            long start = System.nanoTime();
            assertThatThrownBy(() -> DriverManager.getConnection(url, "ann", "outer"))
                    .hasMessageContaining("Too many connections");
            assertThatThrownBy(() -> second.createStatement().execute(large)).isInstanceOf(SQLException.class);
            String deep = "SELECT " + "(".repeat(100_000) + "pay" + ")".repeat(100_000) + " FROM pay";
            assertThatThrownBy(() -> first.createStatement().execute(deep)).isInstanceOf(SQLException.class);
            System.out.println("Three refusals took "
                    + Duration.ofNanos(System.nanoTime() - start).toMillis() + " ms");
            assertThat(first.isValid(5)).isTrue();
        }
        try (InputStream metrics = URI.create(found("(http:\\S+)", Files.readString(proxy.err())))
                .toURL()
                .openStream()) {
            assertThat(new String(metrics.readAllBytes(), UTF_8))
                    .contains("hermes_proxy_connections ", "hermes_proxy_logins_total 2.0", "jvm_memory")
                    .containsPattern("hermes_proxy_passed_total [1-9]")
                    .containsPattern("hermes_proxy_taken_over_total [1-9]")
                    .containsPattern("hermes_proxy_refused_total 1")
                    .doesNotContain("SELECT");
        }
        assertThatThrownBy(() -> DriverManager.getConnection(url, "ann", "inner"))
                .hasMessageContaining("denied");
        shell.output("kill -INT " + proxy.process().pid());
        assertThat(proxy.finish().succeeded()).contains("accounts hermes, ann");
    }

    @Test
    void anAccountThatTheServerKnowsByItsSocketGetsAPasswordAndAPrivateSocket() throws Exception {
        Path file = Files.writeString(
                scratch.resolve("guarded.cnf"),
                Files.readString(scratch.resolve("socket.cnf")) + "[hermes]\nproxy-password=outer");
        Job proxy = proxy("umask 0; exec " + HERMES + " proxy --local-sums --socket $T/p.sock --defaults-file " + file);
        assertThat(permissions(scratch.resolve("p.sock"))).isEqualTo("rw-------");
        String client = "mariadb --defaults-file=" + file + " -S $T/p.sock -N -e 'SELECT SUM(pay) FROM hermes.pay'";
        assertThat(shell.run(client).failed()).contains("Access denied");
        assertThat(shell.run("MYSQL_PWD=outer " + client)).isEqualTo(new Outcome(0, "7.25\n", ""));
        proxy.process().destroy();
        proxy.finish().succeeded();
        assertThat(scratch.resolve("p.sock")).doesNotExist();
    }

    @Test
    void withTlsAClientNeedsItAndItsCertificate() throws Exception {
        Job proxy = proxy("HERMES_URL='" + serverUrl + "' exec env -u HERMES_DEFAULTS_FILE " + HERMES
                + " proxy --listen 127.0.0.1:0 --tls-cert $T/proxy.pem --tls-key $T/older.key"
                + " --tls-client-ca $T/ann.pem");
        String client = "mariadb --defaults-file=$T/box/client.cnf -N -e 'SELECT 1' -P " + port(proxy);
        String verifying = client + " --ssl-ca=$T/proxy.pem --ssl-verify-server-cert";
        assertThat(shell.run(client + " --skip-ssl").failed()).contains("only connections with TLS");
        shell.run(verifying).failed();
        shell.run(verifying + " --ssl-cert=$T/proxy.pem --ssl-key=$T/proxy.key").failed();
        assertThat(shell.output(verifying + " --ssl-cert=$T/ann.pem --ssl-key=$T/ann.key"))
                .isEqualTo("1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --socket T/s                                                  | 2 | needs the secret key
            --socket T/s --keys T/box/keys/public                         | 1 | needs the secret key
            --socket T/s KEYS --defaults-file T/socket.cnf                | 1 | has no password
            --socket T/s KEYS --account T/socket.cnf                      | 1 | proxy-password
            --socket T/s KEYS --account T/ann.cnf --account T/ann.cnf     | 1 | ann twice
            --socket T/s KEYS --account T/pay.csv                         | 1 | names no account
            --socket T/s KEYS --url URL                                   | 2 | could read the password
            --socket T/s KEYS --socket-group nobody-at-all                | 1 | no group
            --socket T/s KEYS --max-packet 0                              | 2 | from 1 to 1024
            --socket T/pay.csv KEYS                                       | 1 | cannot listen
            --socket T/s --listen 127.0.0.1:0                             | 2 | not both
            --listen 3307                                                 | 2 | HOST:PORT
            --listen 0.0.0.0:0                                            | 2 | --tls-cert
            --socket T/s --tls-client-ca T/ann.pem                        | 2 | needs both
            --socket T/s --tls-cert T/proxy.pem --tls-key T/ann.key       | 1 | not the key of the certificate
            --socket T/s --tls-cert T/proxy.pem --tls-key T/ann.pem       | 1 | holds no private key
            """)
    void aStartThatIsWrongOrWouldLeaveItOpenIsRefused(String flags, int status, String message) {
        Outcome outcome = here(words("proxy " + flags));
        assertThat(outcome.err()).contains(message).doesNotContain("Exception");
        assertThat(outcome.status()).isEqualTo(status);
        assertThat(scratch.resolve("s")).doesNotExist();
    }

    @Test
    void aServerWithoutTheFunctionIsNamedAtTheStartAndByTheDoctor() {
        here("sql", "--direct", "-e", "DROP FUNCTION HERMES_CELL_SUM").succeeded();
        try {
            assertThat(here(words("proxy --socket T/pay.csv KEYS")).err())
                    .contains("lacks HERMES_CELL_SUM", "hermes install", "--local-sums");
            assertThat(here("doctor").failed()).contains("missing: HERMES_CELL_SUM");
            here("doctor", "--local-sums").succeeded();
            assertThat(sql("--local-sums KEYS", "SELECT SUM(pay) FROM pay").succeeded())
                    .isEqualTo("7.25\n");
        } finally {
            here("install", "--functions-only").succeeded();
        }
    }

    @Test
    void theDoctorAsksTheProxyAboutEachTable() throws Exception {
        String[] doctor = words("doctor --proxy T/box/proxy.cnf");
        assertThat(here(doctor).succeeded()).containsPattern("ok +proxy").containsPattern("ok +encrypted tables +1 ");
        assertThat(here(words("doctor --proxy T/box/client.cnf")).failed()).contains("is no Hermes proxy");
        here(words("load T/pay.csv --table forged --key id --encrypt pay --layout cells KEYS"))
                .succeeded();
        sql("--direct", "UPDATE hermes_cells SET mac = REVERSE(mac) WHERE table_name = 'forged'")
                .succeeded();
        try {
            Thread.sleep(Inventory.LEASE.toMillis());
            assertThat(here(doctor).failed()).contains("broken: encrypted tables", "forged");
        } finally {
            sql("--direct", "UPDATE hermes_cells SET mac = REVERSE(mac) WHERE table_name = 'forged'");
            here(words("drop --table forged KEYS")).succeeded();
        }
    }

    @Test
    void sqlRunsAsTheProxyWouldAlsoForAnAccountWithoutAPassword() {
        for (String flags : List.of("KEYS", "KEYS --url URL", "KEYS --defaults-file T/socket.cnf")) {
            assertThat(sql(flags, "SELECT SUM(pay) FROM hermes.pay")).isEqualTo(new Outcome(0, "7.25\n", ""));
        }
        assertThat(sql("KEYS --url URL&sessionVariables=div_precision_increment=1", "SELECT 1/3")
                        .succeeded())
                .isEqualTo("0.3\n");
        assertThat(sql("--direct", "SELECT pay FROM pay").failed()).contains("Unknown column");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --keys T/box/keys/public                    | only the public one
            --keys T/none                               | holds no public key
            KEYS --defaults-file T/lone.cnf             | max_user_connections
            KEYS --url URL&fipsCompliantJsse=true       | fipsCompliantJsse
            """)
    void withoutAProxySqlRunsOnlyWhatNeedsNone(String flags, String obstacle) {
        assertThat(sql(flags, "SELECT COUNT(*) AS repay FROM packed")).isEqualTo(new Outcome(0, "2\n", ""));
        assertThat(sql(flags, "UPDATE `Pay` SET pay = 61000").failed()).contains("needs the proxy", obstacle);
    }

    @Test
    void onATerminalLinesAreEditedAndNoHistoryIsWritten(@TempDir Path home) throws Exception {
        Files.writeString(
                home.resolve("session.sh"),
                HERMES.replace(" -cp ", " -Dhermes.terminal=true -Duser.home=" + home + " -cp ") + " sql -N; stty -a");
        shell.output("mkfifo $T/keyboard");
        Job job = shell.start(
                "HOME=%1$s TERM=xterm SHELL=/bin/sh script -qec 'exec bash %1$s/session.sh' /dev/null".formatted(home)
                        + " < $T/keyboard");
        try (OutputStream keyboard = Files.newOutputStream(scratch.resolve("keyboard"))) {
            type(job, keyboard, "", "hermes> ");
            type(job, keyboard, "SELECT 'dropped\r", "-> ");
            type(job, keyboard, "\003", "hermes> ");
            type(job, keyboard, "SUM(pay) + 1 FROM pay;\001SELECT \r", "(?s)8\\.25.*hermes> ");
            type(job, keyboard, "\020\r", "(?s)8\\.25.*hermes> ");
            type(job, keyboard, "SELECT HEX('!!\\\\\té');\r", "(?s)21215C09C3A9.*hermes> ");
            type(job, keyboard, "\004", " echo ");
            job.finish().succeeded();
        } finally {
            job.process().destroy();
        }
        assertThat(home.toFile().list()).containsExactly("session.sh");
    }

    private static void type(Job job, OutputStream keyboard, String keys, String shown) throws Exception {
        int seen = Files.readString(job.out()).length();
        keyboard.write(keys.getBytes(UTF_8));
        long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        while (!Pattern.compile(shown).matcher(Files.readString(job.out())).find(seen)) {
            assertThat(deadline - System.nanoTime())
                    .as(Files.readString(job.out()))
                    .isPositive();
            Thread.sleep(20);
        }
    }

    private Job proxy(String script) throws IOException, InterruptedException {
        Job proxy = shell.start(script);
        proxies.add(proxy);
        return proxy.awaitReady();
    }

    private static String port(Job proxy) throws IOException {
        return found("127.0.0.1:(\\d+)", Files.readString(proxy.out()));
    }

    private static String found(String pattern, String text) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        assertThat(matcher.find()).as(text).isTrue();
        return matcher.group(1);
    }

    private static String permissions(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    private static String[] words(String line) {
        return line.replace("KEYS", "--keys T/box/keys")
                .replace("T/", scratch + "/")
                .replace("URL", serverUrl)
                .split(" +");
    }

    private static Outcome sql(String flags, String statement) {
        return here(Stream.concat(Stream.of(words("sql -N " + flags)), Stream.of("-e", statement))
                .toArray(String[]::new));
    }

    /** In this JVM, which saves a second a call, and on the sandbox's server unless the words name another login. */
    private static Outcome here(String... words) {
        List<String> all = new ArrayList<>(List.of(words));
        if (!all.contains("--url") && !all.contains("--defaults-file")) {
            all.addAll(List.of("--defaults-file", box + "/client.cnf"));
        }
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), all.toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }
}
