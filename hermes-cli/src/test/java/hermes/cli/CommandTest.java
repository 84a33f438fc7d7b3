package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.Shell.Outcome;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands as users run them, against the keyless sandbox that the README starts. */
class CommandTest {
    private static final String README_FOLDER = "/tmp/hermes";
    private static final String MYSQL = "mariadb --defaults-file=\"$HERMES_DEFAULTS_FILE\"";

    @TempDir
    static Path scratch;

    private static Path folder;
    private static Shell shell;
    private static Shell.Job sandbox;
    /** The code blocks of the README's examples. */
    private static final List<String> README = new ArrayList<>();

    @BeforeAll
    static void startTheSandbox() throws IOException, InterruptedException {
        folder = scratch.resolve("box");
        String section = Files.readString(Shell.CHECKOUT.resolve("README.md"))
                .split("## Protect a column")[1]
                .split("\n## Speed")[0];
        for (Matcher block = Pattern.compile("(?s)```\\w+\n(.*?)```").matcher(section); block.find(); ) {
            README.add(block.group(1).replace(README_FOLDER, folder.toString()));
        }

        sandbox = new Shell(scratch, Map.of()).start("exec " + README.get(0));
        sandbox.awaitReady();
        shell = new Shell(
                scratch,
                Map.of(
                        "HERMES_DEFAULTS_FILE",
                        folder + "/client.cnf",
                        "HERMES_KEYS",
                        folder + "/keys",
                        "HERMES_JAVA_OPTS",
                        "-XX:TieredStopAtLevel=1"));
    }

    @AfterAll
    static void sigtermStopsEveryServer() throws IOException, InterruptedException {
        List<Long> servers = new ArrayList<>();
        try {
            for (String file : List.of("mysqld.pid", "service.pid", "proxy.pid")) {
                servers.add(Long.valueOf(Files.readString(folder.resolve(file)).strip()));
            }
        } finally {
            sandbox.process().destroy();
        }
        assertThat(sandbox.finish().status()).isZero();
        assertThat(servers).noneMatch(pid -> ProcessHandle.of(pid).isPresent());
    }

    private static String fails(String script, int status, String... messageParts)
            throws IOException, InterruptedException {
        Outcome outcome = shell.run(script);
        assertThat(outcome.err()).contains(messageParts).doesNotContain("\tat ", "Exception");
        assertThat(outcome.status()).isEqualTo(status);
        return outcome.err();
    }

    @Test
    void theReadmesExamplesGiveWhatItShows() throws IOException, InterruptedException {
        assertThat(new Shell(scratch, Map.of()).output(README.get(1))).endsWith(README.get(2));
        assertThat(shell.output(README.get(3))).endsWith(README.get(4));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("client.cnf"))))
                .isEqualTo("rw-------");
        fails(README.get(0), 1, "already running");
    }

    @Test
    void theSandboxsProxyServesTheMysqlClient() throws IOException, InterruptedException {
        assertThat(shell.output("printf 'pay\\n1.50\\n2\\n' | ./hermes load - --table seen --encrypt pay"
                        + " --layout cells >&2;"
                        + " mariadb --defaults-file=$T/box/proxy.cnf -N -e 'SELECT SUM(pay)"
                        + " FROM seen'; stat -c %a $T/box/proxy.cnf"))
                .isEqualTo("3.50\n600\n");
    }

    @Test
    void encryptAndDecryptWorkInPipesWithTheMysqlClient() throws IOException, InterruptedException {
        shell.output("""
                { echo 'CREATE TABLE piped (g CHAR(1), c LONGBLOB);'
                  pack=$(printf '1.5\\r\\n\\n-2\\n' | ./hermes encrypt --pack --scale 2)
                  echo "INSERT INTO piped VALUES ('a', '$pack'), ('b', NULL);"
                  echo "UPDATE piped SET c = FROM_BASE64(HERMES_PACK_ADD(c, '$(./hermes encrypt -7.25)', 0));"
                } |""" + MYSQL);
        String query = " -e 'SELECT g, c, TO_BASE64(HERMES_PACK_COMPACT(c)) FROM piped' | ./hermes decrypt";
        for (String client : List.of(MYSQL, MYSQL + " -N --binary-as-hex", "./hermes sql")) {
            // In hexadecimal, MariaDB's client prints a NULL blob as it does an empty one.
            String nullBlob = client.endsWith("hex") ? "0x" : "NULL";
            assertThat(shell.output(client + query))
                    .isEqualTo("a\t-7.25,1.50,-2.00\t-7.25,1.50,-2.00\nb\t" + nullBlob + "\tNULL\n");
        }
        fails("./hermes encrypt 1 | cut -c1-9000 | ./hermes decrypt", 1, "line 1", "cut short");
        fails("echo hello | ./hermes decrypt", 1, "no Hermes ciphertext");
        fails("printf '1\\n\\n2\\n' | ./hermes encrypt", 1, "line 2 is empty");
        assertThat(shell.output("c=$(./hermes encrypt 5); for code in UTF-16 LATIN1; do printf"
                        + " 'Jos\\303\\251\\t%s\\n' \"$c\" | iconv -f UTF-8 -t $code | ./hermes decrypt; done"))
                .isEqualTo("Jos\u00e9\t5\n".repeat(2));
        fails("./hermes encrypt 1,5", 1, "value 1 is not a number");
        fails("./hermes sql -e 'SELECT HERMES_DEC_SUM(c) FROM piped'", 1, "hermes decrypt");
    }

    @Test
    void keysUnderAPassphrase() throws IOException, InterruptedException {
        assertThat(shell.output("""
                export HERMES_PASSPHRASE=sesame HERMES_KEYS=$T/locked
                ./hermes keygen --passphrase "$T/locked" >/dev/null
                env -u HERMES_PASSPHRASE ./hermes encrypt 42 | tee "$T/42" | ./hermes decrypt""")).isEqualTo("42\n");
        fails("HERMES_PASSPHRASE=barley ./hermes decrypt --keys $T/locked < $T/42", 1, "passphrase is wrong");
        fails("./hermes decrypt < $T/42", 1, "under another key");
        fails("./hermes keygen $T/locked", 1, "never overwrites");
    }

    @Test
    void sealMakesTheKeysEncryptsAndDecryptsWhileHermesOnlyEvaluates() throws IOException, InterruptedException {
        assertThat(shell.output("""
                owner() { node examples/seal/owner.js "$1" "$T/seal" "${@:2}"; }
                owner keygen >&2
                mkdir "$T/shared" && cp "$T"/seal/* "$T/shared" && rm "$T"/shared/secret*
                keys=$HERMES_KEYS/from-seal
                ./hermes seal import-keys "$T/shared" "$keys" >&2
                pack=$(seq 5000 | owner encrypt | ./hermes seal wrap pack --keys "$keys" --scale 2 --count 5000)
                scalar=$(echo -7 | owner encrypt scalar | ./hermes seal wrap scalar --keys "$keys" --scale 2)
                echo "SELECT HERMES_PACK_GLOBAL_SUM(HERMES_PACK_RMV(HERMES_PACK_ADD('$pack', '$scalar', 0), 100))" |
                """ + MYSQL + " -N | ./hermes seal unwrap | owner decrypt"))
                .isEqualTo("125023.93\n");
    }

    @Test
    void aFileAsASpreadsheetSavesItLoadsLikeACleanOne() throws IOException, InterruptedException {
        String clean = "id,city,base_pay\n007,Z\u00fcrich,1234.50\n008,\"=1+1; \"\"x\"\" `y`\",-20.00\n009,,\n";
        String saved = "Pay list;;\r\n;;\r\n ID ;City;Base Pay\r\n007;Z\u00fcrich;1.234,50"
                + " \u20ac\r\n\r\n008;\"=1+1; \"\"x\"\" `y`\";(20,00 \u20ac)\r\n009;;\r\n";
        Files.writeString(scratch.resolve("wide.csv"), saved, StandardCharsets.UTF_16);
        Files.writeString(scratch.resolve("ansi.csv"), saved, Charset.forName("windows-1252"));
        String load = " --key ID --encrypt 'Base Pay' >&2; ./hermes export ";
        assertThat(shell.output("./hermes load $T/wide.csv --table wide" + load + "--raw --table wide"))
                .isEqualTo(clean);
        fails("./hermes load $T/ansi.csv --table ansi" + load, 1, "line 4", "--encoding");
        assertThat(shell.output(
                        "./hermes load - --encoding windows-1252 < $T/ansi.csv --table ansi" + load + "--table ansi"))
                .isEqualTo(clean.replace("\"=", "\"'=").replace("\n", "\r\n"));
    }

    @Test
    void aTableIsEditedSummedAndMovedToNewKeys() throws IOException, InterruptedException {
        assertThat(shell.output("""
                h() { ./hermes "$1" --table life "${@:2}"; }
                printf 'team,pay,bonus\\na,1.50,1\\nb,2,\\n' | h load - --encrypt pay,bonus >&2
                printf 'Bonus,Team,Pay\\n3,b,4\\n' | h load - --append >&2
                h insert team=a pay=10 --keys "$HERMES_KEYS/public"
                printf 'row_id,pay\\n1,100\\n2,200\\n' | h update --file -
                h update --key 3 bonus=
                h delete --key 1
                h sum --column pay --where "team <> 'c'" --show-sql | ./hermes sql -N | ./hermes decrypt
                h refresh >&2
                ./hermes keygen "$HERMES_KEYS/next" >&2
                h rekey --new-keys "$HERMES_KEYS/next" >&2
                export HERMES_KEYS=$HERMES_KEYS/next
                h verify
                h sum --group-by team --format csv --raw
                h sum --column pay --format json | tr -d ' \\n'""")).isEqualTo("""
                        4
                        0\t214.00
                        life is sound.
                        team,pay_sum,pay_count,pay_avg,bonus_sum,bonus_count,bonus_avg
                        a,10.00,1,10.000000,,0,
                        b,204.00,2,102.000000,,0,
                        [{"sum":214.00,"count":3,"avg":71.333333}]""");
        fails("./hermes export --table life --keys $HERMES_KEYS/next > /dev/full", 1, "cannot write");
        assertThat(fails(
                        "printf 'row_id,pay\\n2,61000.5555\\n' | ./hermes update --table life --file -",
                        1,
                        "line 2, column pay"))
                .doesNotContain("61000");
        fails("./hermes sum --table life --where 'pay > 1'", 1, "it is encrypted");
    }

    @Test
    void aDoubleIsRoundedOnlyToAScaleThatIsGiven() throws IOException, InterruptedException {
        String load = "./hermes load --from-table reals --table rounded ";
        assertThat(shell.output("./hermes sql --format csv -e 'CREATE TABLE reals AS SELECT -1.239e0 AS `Base"
                        + " Pay`; SELECT * FROM reals'; "
                        + load + "--encrypt 'Base Pay' --scale 'Base Pay=2' >&2"))
                .isEqualTo("Base Pay\r\n-1.239\r\n");
        fails(load + "--append", 1, "needs a scale");
        fails(load + "--append --null x", 2, "--null applies only to a file");
    }

    @Test
    void aFileOfManyTextColumnsLoads() throws IOException, InterruptedException {
        assertThat(shell.output("{ seq -f c%g -s , 100 | sed 's/^/pay,/'; printf 7; printf ',%.0s'"
                        + " {1..100}; } | ./hermes load - --table broad --encrypt pay"))
                .startsWith("Loaded 1 rows");
    }

    @Test
    void aWrongCallIsStatusTwoAndAFailureOne() throws IOException, InterruptedException {
        fails("./hermes sun", 2, "sum");
        fails("./hermes load --table t", 2, "either FILE or --from-table");
        fails("env -u HERMES_DEFAULTS_FILE ./hermes sql -e 'SELECT 1'", 2, "--defaults-file");
        fails("./hermes sandbox --dir $T/other -- --datadir=$T/elsewhere", 1, "cannot run with --datadir");
        fails("./hermes sum --table nothing", 1, "no encrypted table nothing");
    }

    @Test
    void theQuickBenchmarkFindsEveryAnswerRight() throws IOException, InterruptedException {
        assertThat(shell.output("env -u HERMES_JAVA_OPTS ./hermes bench --quick --engine mariadb --out $T/bench"))
                .contains("Every answer was right", "SEAL as WebAssembly", "Paillier")
                .doesNotContain("Targets");
        assertThat(scratch.resolve("bench/results.json")).content().contains("\"median\"", "rotate-and-sum");
        assertThat(scratch.resolve("bench/sum.svg"))
                .content()
                .startsWith("<svg")
                .contains("Hermes: seeded packs");
    }

    @Test
    void theDemoRunsKeyless() throws IOException, InterruptedException {
        assertThat(shell.output("env -u HERMES_JAVA_OPTS ./hermes demo --scale 0.01 --engine mariadb"))
                .containsPattern("\"can_decrypt\": ?false")
                .containsPattern("plaintext +1536127.00 .* encrypted +1536127.00")
                .containsPattern("before +(F [0-9.]+ [0-9.]+) .* after +\\1 ")
                .contains("GROUP BY l_returnflag", "protected in place", "Every encrypted answer equals");
    }
}
