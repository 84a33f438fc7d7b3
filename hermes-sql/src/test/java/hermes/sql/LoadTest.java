package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** LOAD DATA LOCAL into an encrypted table, beside the same file in the plain twin. */
@ParameterizedClass
@MethodSource("engines")
class LoadTest {
    private static final String DRIVER = "mysql?allowLoadLocalInfile=true&jdbcCompliantTruncation=false";
    /** In a file, where the four bytes that start a packet may stand inside it. */
    private static final String CELL = "(?s)c1[0-9a-f]{94}|c1(?=.{98}\\W)[0-9a-f]*.{4}[0-9a-f]*";

    private static final String CSV = "FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '\"'";

    private final Twins twins;
    private final Connection proxied;
    private final Connection plain;
    private final SoftAssertions softly = new SoftAssertions();

    @TempDir
    private Path folder;

    LoadTest(Engine engine) throws Exception {
        twins = WritingTest.works(engine);
        proxied = twins.proxied(DRIVER);
        plain = twins.plain(DRIVER);
        both("SET timestamp = 1700000000");
    }

    static List<Engine> engines() {
        return Chosen.engines();
    }

    @AfterEach
    void close() throws SQLException {
        proxied.close();
        plain.close();
        softly.assertAll();
    }

    @Test
    void everyFormatGivesTheSameRows() throws Exception {
        same("x\t91827001.5\t1\ny\\t\\\\\\\n\t91827002\t\\N\n", "INTO TABLE stock");
        same(
                "code,worth\r\n\"x,\"\"é\"\"\r\n\",\"91827001\",NULL\r\n\"NULL\",91827002,2",
                "INTO TABLE stock " + CSV + " LINES TERMINATED BY '\\r\\n' IGNORE 1 LINES");
        same(
                "junk>>x||91827001||1##more\n>>y|z||91827002||2##>",
                "INTO TABLE stock COLUMNS TERMINATED BY '||' LINES STARTING BY '>>' TERMINATED BY '##'");
        same(
                "'a''b';'91827001';1\n'c\\';91827002;2\n",
                "INTO TABLE stock FIELDS ESCAPED BY '''' ENCLOSED BY X'27' TERMINATED BY 0x3B");
        same(
                "x\\;91827001;1;y;91827002;2;",
                "INTO TABLE stock FIELDS TERMINATED BY ';' ESCAPED BY '' LINES TERMINATED BY ';'");
        same("é\t91827001\t1\n", "INTO TABLE stock CHARACTER SET latin1");
        same("h\t91827001\n", "INTO TABLE holding");
        same("", "INTO TABLE stock");
        same("x,91827001\r\ny,91827002.5\r\n", "INTO TABLE stock " + CSV + " (code, worth)");
        both("SET sql_mode = 'NO_BACKSLASH_ESCAPES'");
        same("x\\n\\\t91827001\t1\n", "INTO TABLE stock");
    }

    @Test
    void columnsAndVariablesAndSetWork() throws Exception {
        same("91827001,x,91827002\n91827003,y,91827004\n", "INTO TABLE account " + CSV + " (balance, owner, @unused)");
        same(
                "x,91827001,3,01/02/2020\n",
                "INTO TABLE account " + CSV
                        + " (@who, @cents, visits, @day) SET owner = UPPER(@who), balance = @cents / 100 *"
                        + " visits, credit = balance DIV 7, seen = STR_TO_DATE(@day, '%d/%m/%Y')");
        same(
                "x,\"$91,827,001.50\",\ny,91827002,91827003\nz,91827002,\\N\n",
                "INTO TABLE account " + CSV
                        + " (owner, @b, @c) SET balance = REPLACE(REPLACE(@b, ',', ''), '$', ''), credit ="
                        + " NULLIF(@c, '')");
        same(
                "x,\ny,91827003\nz,\\N\n",
                "INTO TABLE account " + CSV + " (owner, @c) SET credit = IF(@c = '', NULL, @c), balance = DEFAULT");
        same("x\n", "INTO TABLE account (owner, credit, balance)");
        same("x\ny\n", "INTO TABLE stock (code)");
        same("x\t91827001\n", "INTO TABLE stock (code, werth)");
    }

    @Test
    void badLinesEndAsOnAPlainTable() throws Exception {
        String columns = " INTO TABLE staff " + CSV + " (name, salary, bonus, hours)";
        for (String line : List.of(
                "b,91827001,1,1",
                "x,91827001.555,91827002.5,1",
                "x,,,",
                "x,91827001 or so,91827001000000,many",
                "x,\\N,\\N,\\N",
                "x,-91827001,1,1",
                "x,91827001",
                "x",
                "x,91827001,1,1,91827002")) {
            for (String mode : List.of("", "IGNORE", "REPLACE")) {
                same("first,91827000,0,0\n" + line + "\nlast,91827009,9,9\n", mode + columns);
            }
        }
    }

    /** Each separator stands anywhere, so only a reader with the server's own rules cuts the same fields. */
    @Test
    void randomFilesAreCutAsTheServerCutsThem() throws Exception {
        Random random = new Random(7);
        List<String> pieces =
                List.of(",", ",", ",", "\n", "\n", "\r", "\"", "\"", "\\", "N", "NULL", "a", "é", ";", ">");
        List<String> formats = List.of(
                CSV,
                CSV + " ESCAPED BY '\"' LINES TERMINATED BY '\\r\\n'",
                "FIELDS TERMINATED BY ',;' LINES STARTING BY '>' TERMINATED BY ',\\n' IGNORE 1 LINES",
                "FIELDS TERMINATED BY ',' ENCLOSED BY '\"' ESCAPED BY '' LINES TERMINATED BY ''");
        for (int i = 0; i < Integer.getInteger("hermes.load.files", 40); i++) {
            String file =
                    random.ints(200, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
            both("SET @id = 100");
            same(
                    file,
                    "INTO TABLE kinds " + formats.get(i % formats.size())
                            + " (u, @skipped, raw) SET id = @id := @id + 1, amount = 91827001");
        }
    }

    @Test
    void aLongFileIsAllOrNothing() throws Exception {
        String lines = IntStream.range(0, 3000)
                .mapToObj(i -> "k" + i + "\t91827" + i % 1000 + "\t1\n")
                .collect(Collectors.joining());
        same(lines, "INTO TABLE stock");

        List<String> before = Seen.rows(proxied, "SELECT * FROM stock");
        assertThat(Seen.of(proxied, load(lines + "bad\tvalue\t1\n" + lines, "REPLACE INTO TABLE stock")))
                .startsWith("error 1366");
        assertThat(Seen.rows(proxied, "SELECT * FROM stock")).isEqualTo(before);
    }

    @Test
    void noAmountReachesTheServerFromALineThatIsMiscutOrThroughAVariable() throws Exception {
        twins.stage().tap().take();
        for (List<String> miscut : List.of(
                List.of("x,91827001,1\n", ""),
                List.of("\"x, y\",91827001,1\n", "FIELDS TERMINATED BY ','"),
                List.of("\"x,91827001,1\ny,91827002,2\n", CSV),
                List.of("\"x,91827001,1\n\"y\",91827002,2\n", CSV),
                List.of("1,x\n91827002,y\n\r\n", CSV + " LINES TERMINATED BY '\\r\\n' (worth, code)"))) {
            assertThat(Seen.of(proxied, load(miscut.get(0), "INTO TABLE stock " + miscut.get(1))))
                    .contains("FIELDS TERMINATED BY");
        }
        assertThat(Seen.of(
                        proxied, load("x\t91827001\n", "INTO TABLE stock (code, @w) SET worth = @w, units = @w > 0")))
                .startsWith("error 1235");
        assertThat(Marks.sent(twins.stage().tap().take())).isEmpty();
    }

    @Test
    void theOtherDriverLoadsAmongSeveralStatements() throws Exception {
        String sql = "BEGIN; " + load("x\t91827001\t1\n", "INTO TABLE stock") + "; SELECT * FROM stock; ROLLBACK";
        String driver = "mariadb?allowMultiQueries=true";
        try (Connection one = twins.proxied(driver);
                Connection other = twins.plain(driver)) {
            assertThat(Seen.of(one, sql)).isEqualTo(Seen.of(other, sql));
        }
    }

    private void same(String file, String clauses) throws Exception {
        String sql = load(file, clauses);
        String table = clauses.replaceFirst("(?s).*INTO TABLE (\\w+).*", "$1");
        List<String> seen = new ArrayList<>();
        twins.stage().tap().take();
        for (Connection connection : List.of(plain, proxied)) {
            Seen.rows(connection, "BEGIN");
            seen.add(Seen.of(connection, sql) + "\n"
                    + Seen.of(connection, "SELECT * FROM " + table).replaceAll("(?m)^column .*\n", ""));
            Seen.rows(connection, "ROLLBACK");
            Seen.rows(
                    connection,
                    table.matches("account|staff") ? "ALTER TABLE " + table + " AUTO_INCREMENT = 1" : "DO 0");
        }
        String what = clauses + " of " + file.substring(0, Math.min(400, file.length()));
        softly.assertThat(seen.get(1)).as(what).isEqualTo(seen.get(0));
        softly.assertThat(Marks.sent(twins.stage().tap().take().replaceAll(CELL, "")))
                .as(what)
                .isEmpty();
    }

    private String load(String file, String clauses) throws Exception {
        return "LOAD DATA LOCAL INFILE '" + Files.writeString(folder.resolve("file"), file) + "' " + clauses;
    }

    private void both(String sql) throws SQLException {
        Seen.rows(proxied, sql);
        Seen.rows(plain, sql);
    }
}
