package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.EncryptedTable;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.SumQuery;
import hermes.client.catalogue.PackedRecords;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import hermes.sandbox.SqlScript;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What format version 1 stored must open in every later build. Never make these files anew: add a folder instead. */
class FixturesTest {
    private static final Path FIXTURES = Shell.CHECKOUT.resolve("hermes-cli/src/test/fixtures/version-1");

    @TempDir
    static Path folder;

    /** Git keeps no file modes, and Hermes refuses a secret key that others can read. */
    @BeforeAll
    static void copyTheKeys() throws IOException {
        try (Stream<Path> files = Files.walk(FIXTURES)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".key")).toList()) {
                Path copy = folder.resolve(FIXTURES.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.setPosixFilePermissions(Files.copy(file, copy), PosixFilePermissions.fromString("rw-------"));
            }
        }
    }

    private static byte[] stored(String name) throws IOException {
        return Files.readAllBytes(FIXTURES.resolve(name));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            keys       | scalar.txt        | -12.50
            keys       | keyed-pack.bin    | -9223372036854775808,7,18446744073709551615
            keys       | product.bin       | -13835058055282163710.5
            keys       | total.bin         | 9223372036863166457.50
            keys       | factor-total.bin  | -13835058055282163710.5
            large-keys | large-pack.bin    | 1.5,-2.0
            keys       | ../cells-1/cell.bin         | -92233720368547758.08
            keys       | ../cells-1/list.bin         | -0.010
            keys       | ../cells-1/listed-total.bin | 338350000000.00
            keys       | ../cells-1/folded-total.bin | 8000200.00
            """)
    void aStoredValueDecrypts(String keys, String file, String expected) throws IOException {
        assertThat(Keys.open(folder.resolve(keys), "fixture"::toCharArray).decryptValues(stored(file)).stream()
                        .map(BigDecimal::toPlainString)
                        .collect(Collectors.joining(",")))
                .isEqualTo(expected);
    }

    @Test
    void aSeededPackOfTwoSegmentsDecrypts() throws IOException {
        assertThat(Keys.open(folder.resolve("keys")).decryptValues(stored("seeded-pack.bin")))
                .isEqualTo(LongStream.rangeClosed(1, 4096)
                        .mapToObj(BigDecimal::valueOf)
                        .toList());
    }

    @Test
    void aServiceComputesWithTheStoredKeysAndTheStoredTableTakesEdits()
            throws IOException, SQLException, InterruptedException {
        try (Sandbox sandbox = Sandbox.in(folder)
                        .engine(Engine.MARIADB)
                        .serviceOptions("--no-warm-up")
                        .serviceJvmOptions("-XX:-UseFMA")
                        .start();
                Connection connection = sandbox.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            Keys keys = Keys.open(sandbox.keys());
            Hermes hermes = Hermes.of(sandbox.dataSource(), keys);
            assertThat(hermes.decrypt(
                            "SELECT HERMES_PACK_SUM_WHERE(?, ?)", stored("keyed-pack.bin"), stored("key-set.bin")))
                    .contains(new BigDecimal("18446744073709551622"));
            assertThat(hermes.decrypt("SELECT HERMES_MUL_BFV(?, HERMES_ENC_SINGULAR_BFV(6))", keys.encryptFactor(7)))
                    .contains(BigDecimal.valueOf(42));

            assertThat(hermes.decrypt(
                            "SELECT HERMES_CELL_SUM(c, 2) FROM (SELECT CAST(? AS BINARY) AS c UNION ALL"
                                    + " SELECT CAST(? AS BINARY)) AS t",
                            stored("../cells-1/list.bin"),
                            stored("../cells-1/folded-total.bin")))
                    .contains(new BigDecimal("16000399.980"));
            // This cell has a tab, a line break and a backslash in it, and ends in a CR.
            statement.execute("CREATE TABLE cells AS SELECT X'"
                    + HexFormat.of().formatHex(stored("../cells-1/cell.bin")) + "' AS c");
            Shell shell = new Shell(
                    folder,
                    Map.of(
                            "HERMES_KEYS",
                            sandbox.keys().toString(),
                            "CNF",
                            sandbox.database().clientFile().toString()));
            assertThat(shell.output("""
                    query="SELECT 'a', TO_BASE64(c), HERMES_CELL_SUM(c, -1), c FROM cells GROUP BY c"
                    ask() { mariadb --defaults-file="$CNF" -N "$@" -e "$query"; }
                    { ask; ask --binary-as-hex; ask | sed 's/$/\\r/'; } | ./hermes decrypt"""))
                    .isEqualTo("a\t-92233720368547758.08\t92233720368547758.08\t-92233720368547758.08\n".repeat(3));

            restore(statement, "table.sql");
            EncryptedTable table = hermes.table("staff");
            assertThat(table.verify(rows -> {})).isEmpty();
            table.insert(Map.of("id", "d", "team", "eng", "pay", "0.25"));
            table.refresh(rows -> {});
            List<String> rows = new ArrayList<>();
            table.export(row -> rows.add(row.toString()));
            assertThat(rows)
                    .containsExactly(
                            "{id=a, pay=100.50, team=eng}", "{id=c, pay=null, team=ops}", "{id=d, pay=0.25, team=eng}");
            assertThat(table.sum(SumQuery.of().where("team = 'eng'"))
                            .get(0)
                            .sums()
                            .get("pay")
                            .sum())
                    .isEqualTo("100.75");
            aStoredProtectThatWasInterruptedIsUndone(sandbox, statement);
            aSealedEntryGoesByTheSignOfItsChange(sandbox, statement);
        }
    }

    @Test
    void aRecordOfPacksIsRead(@TempDir Path own) throws IOException {
        Files.copy(
                FIXTURES.resolve("keys/public/public.key"),
                Files.createDirectory(own.resolve("public")).resolve("public.key"));
        Path file = Files.copy(
                FIXTURES.resolve("../cells-1/record.packs"),
                Files.createDirectory(own.resolve("tables")).resolve("record.packs"));
        assertThat(new PackedRecords(new KeyChain(List.of(KeySet.openPublic(own)))).all())
                .containsExactly(new PackedRecords.Seen(
                        file, "hermes", "pay roll", List.of("id", "née, pay", "team"), List.of("née, pay")));
    }

    private static void restore(Statement statement, String file) throws IOException, SQLException {
        try (Reader dump = Files.newBufferedReader(FIXTURES.resolve(file))) {
            SqlScript script = new SqlScript(dump);
            for (String sql = script.next(); sql != null; sql = script.next()) {
                statement.execute(sql);
            }
        }
    }

    private static void unprotect(Sandbox sandbox, String table) {
        StringWriter said = new StringWriter();
        PrintWriter out = new PrintWriter(said, true);
        String client = sandbox.database().clientFile().toString();
        int status = Main.run(
                out,
                out,
                "unprotect",
                "--table",
                table,
                "--keys",
                sandbox.keys().toString(),
                "--defaults-file",
                client);
        assertThat(status).as("%s", said).isZero();
    }

    /** The change gives the column another default. */
    private static void aSealedEntryGoesByTheSignOfItsChange(Sandbox sandbox, Statement statement)
            throws IOException, SQLException {
        restore(statement, "../cells-1/sealed.sql");
        unprotect(sandbox, "loans");
        statement.execute("INSERT INTO loans (id) VALUES (2)");
        try (ResultSet rows = statement.executeQuery("SELECT SUM(owed), (SELECT SUM(owed) FROM large) FROM loans")) {
            rows.next();
            assertThat(rows.getString(1) + " " + rows.getString(2)).isEqualTo("399.75 300.00");
        }
        assertThatThrownBy(() -> statement.execute("UPDATE loans SET owed = 5000"))
                .hasMessageContaining("capped");
    }

    /** Its entry is not sealed, and has every kind of line but those of an old key and of a change. */
    private static void aStoredProtectThatWasInterruptedIsUndone(Sandbox sandbox, Statement statement)
            throws IOException, SQLException {
        restore(statement, "../cells-1/protected.sql");
        unprotect(sandbox, "wages");
        statement.execute("INSERT INTO wages (id) VALUES (2)");
        statement.execute("UPDATE wages SET pay = pay + 1 WHERE id = 2");
        try (ResultSet rows = statement.executeQuery(
                "SELECT GROUP_CONCAT(who, ' ', yearly ORDER BY who), (SELECT" + " SUM(edits) FROM wages) FROM paid")) {
            rows.next();
            assertThat(rows.getString(1) + " " + rows.getString(2)).isEqualTo("1 1206.00,2 30.00 1");
        }
        assertThatThrownBy(() -> statement.execute("UPDATE wages SET pay = -1")).hasMessageContaining("sane");
    }
}
