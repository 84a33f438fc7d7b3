package hermes.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.Shell.Outcome;
import hermes.cli.options.DatabaseOptions;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Who the command logs in as, given a terminal or none, a login file and an environment. */
class LoginTest {
    private static final String WHO = Jvm.running(Main.class) + " sql -N -e 'SELECT CURRENT_USER()'";
    private static final String FILE = " --defaults-file $T/my.cnf";

    @TempDir
    static Path serverFolder;

    private static DatabaseServer server;
    private static String address;

    @TempDir
    Path home;

    private Shell shell;

    @BeforeAll
    static void start() throws IOException, SQLException {
        server = new DatabaseServer(serverFolder.resolve("db"), Engine.MYSQL, List.of(), Map.of(), progress -> {});
        server.start();
        address = "host=127.0.0.1\nport=" + server.port() + "\nget-server-public-key\n";
        try (Connection connection =
                        server.dataSource("allowPublicKeyRetrieval=true").getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE USER ann IDENTIFIED BY 'sésame #1', open");
            statement.execute("CREATE DATABASE other");
            statement.execute("GRANT SELECT ON *.* TO open");
        }
    }

    @AfterAll
    static void stop() {
        server.kill();
    }

    @BeforeEach
    void leaveTheRealHome() {
        shell = new Shell(home, Map.of("HOME", home.toString(), "MYSQL_TEST_LOGIN_FILE", ""));
    }

    private void optionFile(String options) throws IOException {
        Files.writeString(home.resolve("my.cnf"), "[client]\n" + address + options);
    }

    /** Lays the text out as mysql_config_editor does. */
    private Path loginFile(String name, String text) throws Exception {
        Cipher aes = Cipher.getInstance("AES/ECB/PKCS5Padding");
        byte[] folded = HexFormat.of().parseHex("1010101005060708090a0b0c0d0e0f10");
        aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(folded, "AES"));
        ByteBuffer bytes = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(0).put(HexFormat.of().parseHex("0102030405060708090a0b0c0d0e0f1011121314"));
        for (String line : text.lines().toList()) {
            byte[] hidden = aes.doFinal((line + "\n").getBytes(UTF_8));
            bytes.putInt(hidden.length).put(hidden);
        }
        Path file = Files.write(home.resolve(name), Arrays.copyOf(bytes.array(), bytes.position()));
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }

    /** All that a new terminal shows of a script, when these keys are typed at its prompt. */
    private String onTerminal(String script, String keys) throws IOException, InterruptedException {
        Files.writeString(home.resolve("session.sh"), script);
        shell.output("mkfifo $T/keyboard");
        Shell.Job job = shell.start("SHELL=/bin/sh script -qec 'exec bash $T/session.sh' /dev/null < $T/keyboard");
        try (OutputStream keyboard = Files.newOutputStream(home.resolve("keyboard"))) {
            while (job.process().isAlive() && !Files.readString(job.out()).contains("Password for")) {
                Thread.sleep(50);
            }
            assertThat(Files.readString(job.out())).contains("Password for ann: ");
            keyboard.write(keys.getBytes(UTF_8));
            return job.finish().succeeded();
        }
    }

    @Test
    void aBarePasswordIsAskedForUnseenThoughInputAndOutputArePipes() throws Exception {
        optionFile("user=ann\npassword=stale\npassword\n");
        String sql = "echo 'SELECT CURRENT_USER()' | " + Jvm.running(Main.class) + " sql -N" + FILE;
        assertThat(onTerminal(sql + " | cat; stty -a", "sésame #1\n"))
                .contains("ann@%", " echo ")
                .doesNotContain("same #1");
    }

    @Test
    void ctrlCAtThePromptLeavesTheTerminalEchoing() throws Exception {
        optionFile("user=ann\npassword\n");
        assertThat(onTerminal("trap : INT; " + WHO + FILE + "; echo status $?; stty -a", "\003"))
                .contains("status 130", " echo ");
    }

    @Command
    static final class TwoConnections implements Callable<Integer> {
        @Mixin
        DatabaseOptions database;

        public static void main(String[] arguments) {
            System.exit(new CommandLine(new TwoConnections()).execute(arguments));
        }

        @Override
        public Integer call() throws SQLException {
            database.dataSource().getConnection().close();
            database.dataSource().getConnection().close();
            return 0;
        }
    }

    @Test
    void thePasswordIsAskedForOnce() throws Exception {
        optionFile("user=ann\npassword\n");
        assertThat(onTerminal(Jvm.running(TwoConnections.class) + FILE, "sésame #1\nagain\n"))
                .containsOnlyOnce("Password for");
    }

    @Test
    void withoutATerminalABarePasswordIsEmptyAndSaysSo() throws Exception {
        optionFile("user=open\npassword\n");
        assertThat(shell.output("setsid -w " + WHO + FILE)).isEqualTo("open@%\n");
        optionFile("user=ann\npassword\n");
        assertThat(shell.run("setsid -w " + WHO + FILE).failed()).contains("no terminal", "Access denied");
    }

    @Test
    void anEmptyPasswordIsNotAskedFor() throws Exception {
        for (String empty : List.of("password=", "skip-password")) {
            optionFile("user=open\npassword\n" + empty);
            assertThat(shell.run("setsid -w " + WHO + FILE)).isEqualTo(new Outcome(0, "open@%\n", ""));
        }
    }

    @Test
    void theLoginFileIsReadOnlyOnRequestAndNamedWhenItWouldChangeTheLogin() throws Exception {
        optionFile("user=open\n");
        loginFile(".mylogin.cnf", "[client]\nuser = open\n[work]\nuser = ann");
        assertThat(shell.run(WHO + FILE)).isEqualTo(new Outcome(0, "open@%\n", ""));

        loginFile(".mylogin.cnf", "[client]\nuser = \"ann\"\npassword = \"sésame #1\"");
        Outcome unread = shell.run(WHO + FILE);
        assertThat(unread.succeeded()).isEqualTo("open@%\n");
        assertThat(unread.err())
                .contains(".mylogin.cnf", "password, user", "--login-path client")
                .doesNotContain("same #1");
        assertThat(shell.run(WHO + FILE + " --login-path client")).isEqualTo(new Outcome(0, "ann@%\n", ""));
    }

    @Test
    void aLoginPathIsEnoughAndWinsOverTheEnvironment() throws Exception {
        loginFile("logins", "[client]\n" + address + "[Work]\nuser = ann\npassword = 'sésame #1'\n[play]\nuser = open");
        String script = "MYSQL_TEST_LOGIN_FILE=$T/logins HERMES_DEFAULTS_FILE=$T/none " + WHO;
        assertThat(shell.output(script + " --login-path work")).isEqualTo("ann@%\n");
        assertThat(shell.run(script + " --login-path rest").failed()).contains("has no login path rest");
        Outcome both = shell.run(script + " --login-path work --url " + url());
        assertThat(both.status()).isEqualTo(2);
        assertThat(both.err()).contains("--login-path does not go with --url");
    }

    @Test
    void aBadLoginFileFailsOnlyTheCallsThatAskForIt() throws Exception {
        optionFile("user=open\n");
        String asking = WHO + FILE + " --login-path client";
        assertThat(shell.run(asking).failed()).contains(".mylogin.cnf: no such file");
        Path file = loginFile(".mylogin.cnf", "[client]\nuser = ann");
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 1));
        assertThat(shell.run(asking).failed()).contains("is damaged");
        assertThat(shell.run(WHO + FILE)).isEqualTo(new Outcome(0, "open@%\n", ""));
        Files.setPosixFilePermissions(Files.write(file, whole), PosixFilePermissions.fromString("rw-r-----"));
        assertThat(shell.run(asking).failed()).contains("chmod 600");
    }

    @Test
    void theDatabaseOfTheEnvironmentAppliesToAnOptionFileAndLeavesAUrlAlone() throws Exception {
        optionFile("user=open\ndatabase=hermes\n");
        String which = "HERMES_DATABASE=other " + Jvm.running(Main.class) + " sql -N -e 'SELECT DATABASE()'";
        assertThat(shell.output(which + " --url " + url())).isEqualTo("hermes\n");
        assertThat(shell.output("HERMES_URL=" + url() + " " + which)).isEqualTo("hermes\n");
        assertThat(shell.output(which + FILE)).isEqualTo("other\n");
        assertThat(shell.run(which + " --database other --url " + url()).err()).contains("names its own database");
    }

    private static String url() {
        return "'jdbc:mysql://127.0.0.1:" + server.port() + "/hermes?user=open'";
    }
}
