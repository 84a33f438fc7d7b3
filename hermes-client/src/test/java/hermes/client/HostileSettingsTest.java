package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A table lives its whole life under each line of hostile-settings.txt, and its twin under the defaults. A line for
 * both servers takes them in turns, unless {@code -Dhermes.settings.all} is given.
 */
class HostileSettingsTest {
    private static final AtomicInteger LIVES = new AtomicInteger();
    private static final String LONG_ID = "k".repeat(60);
    private static final String LONG_NOTE = "x".repeat(1100);
    private static final String PLAIN = "id, team, note, flag, HEX(raw), day, born, UNIX_TIMESTAMP(at)";

    private Connection calm;
    private String twin;
    private String name;

    static Stream<Arguments> settings() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/hostile-settings.txt"));
        return Stream.of(Engine.values())
                .flatMap(engine -> IntStream.range(0, lines.size())
                        .filter(i -> Boolean.getBoolean("hermes.settings.all")
                                || i % 2 == engine.ordinal()
                                || lines.get(i).startsWith(engine.toString()))
                        .mapToObj(i -> lines.get(i).split(" +", 2))
                        .filter(line -> line[0].matches("both|driver|" + engine))
                        .map(line -> Arguments.of(engine, line[0].equals("driver"), line[1])));
    }

    @ParameterizedTest(name = "{0}: {2}")
    @MethodSource("settings")
    void everyResultIsTheTwinsOrIsRefused(Engine engine, boolean ofDriver, String line)
            throws IOException, SQLException {
        Sandbox sandbox = Servers.of(engine);
        Servers.addAutumnZone(sandbox);
        String[] parts = line.split(" => ");
        name = "life" + LIVES.incrementAndGet();
        twin = name + "_twin";
        Map<String, String> before = new HashMap<>();
        try (Connection connection = sandbox.database().dataSource("").getConnection()) {
            calm = connection;
            makeTwin();
            try {
                for (String assignment : ofDriver ? new String[0] : parts[0].split("; ")) {
                    String variable = assignment.split(" ")[0];
                    before.put(
                            variable,
                            sql(calm, "SELECT CONCAT(@@GLOBAL." + variable + ")")
                                    .get(0)
                                    .get(0));
                    sql(calm, "SET GLOBAL " + assignment);
                }
                DataSource source = sandbox.database().dataSource(ofDriver ? parts[0] : "useServerPrepStmts=true");
                if (parts.length == 1) {
                    live(source, sandbox);
                } else {
                    assertThatThrownBy(() -> live(source, sandbox), line)
                            .isInstanceOfAny(SQLException.class, HermesException.class)
                            .hasMessageContaining(parts[1]);
                }
            } catch (SQLException | RuntimeException | AssertionError e) {
                throw new AssertionError(engine + " with " + line + ": " + e.getMessage(), e);
            } finally {
                for (Map.Entry<String, String> old : before.entrySet()) {
                    String value =
                            old.getValue().matches("\\d+|null|DEFAULT") ? old.getValue() : "'" + old.getValue() + "'";
                    sql(calm, "SET GLOBAL " + old.getKey() + " = " + value);
                }
            }
            if (parts.length > 1
                    && !sql(calm, "SHOW TABLES LIKE '" + name + "'").isEmpty()) {
                compare(Servers.owner(sandbox).table(name));
            }
        }
    }

    private void makeTwin() throws SQLException {
        sql(calm, "SET time_zone = '+00:00'");
        sql(
                calm,
                "CREATE TABLE " + twin
                        + " (id VARCHAR(64) PRIMARY KEY, pay DECIMAL(12, 2), team CHAR(5), note TEXT"
                        + " COLLATE utf8mb4_bin,"
                        + " flag TINYINT(1), raw VARBINARY(4), day DATE, born YEAR, at TIMESTAMP NULL)");
        for (int i = 0; i < 9; i++) {
            // The keys' order is not that of the inserts, and the times fall in both of the autumn's same hours.
            sql(
                    calm,
                    "INSERT INTO " + twin + " VALUES (?, ?, ?, ?, ?, X'00FF27', '2024-02-29', 1999, ?)",
                    LONG_ID + (i * 4 % 9),
                    i == 4 ? null : BigDecimal.valueOf(1L << i, 2),
                    i % 3 == 0 ? null : "t" + i % 3,
                    LONG_NOTE + i % 2,
                    i,
                    "2023-10-29 0" + i % 2 + ":30:00");
        }
        sql(calm, "CREATE TABLE " + twin + "_start LIKE " + twin);
        sql(calm, "INSERT INTO " + twin + "_start SELECT * FROM " + twin);
    }

    private void live(DataSource source, Sandbox sandbox) throws SQLException {
        Keys next = Servers.nextKeys(sandbox);
        Hermes hermes = Hermes.of(source, Keys.open(sandbox.keys()), next);
        hermes.load(name).key("id").fromTable(twin, List.of("pay"), Map.of());
        EncryptedTable table = hermes.table(name);
        compare(table);
        edit(hermes, source, next);

        // The same again in cells, which load from rows and so carry no instant.
        sql(calm, "DELETE FROM " + twin);
        sql(calm, "INSERT INTO " + twin + " SELECT * FROM " + twin + "_start");
        sql(calm, "UPDATE " + twin + " SET at = NULL");
        hermes.load(name).key("id").fromTable(twin, List.of("pay"), Map.of());
        Servers.reloadAsCells(hermes, name);
        edit(hermes, source, next);

        hermes.load(name)
                .rows(
                        List.of(
                                new Column.Plain("at", "TIMESTAMP"),
                                new Column.Plain("day", "DATE"),
                                new Column.Encrypted("v", 0)),
                        List.of(Arrays.asList(null, "2024-02-29", 1)).iterator());
        assertThat(exported(table)).containsExactly(List.of("1", "null", "2024-02-29", "1"));
        table.drop();
    }

    private void edit(Hermes hermes, DataSource source, Keys next) throws SQLException {
        EncryptedTable table = hermes.table(name);
        for (String id : List.of("x", "y", "z")) {
            hermes.load(name)
                    .append()
                    .rows(
                            table.columns(),
                            List.of(Arrays.asList(id, "7.25", "", "it's \\ ?", 2, null, null, null, null))
                                    .iterator());
            sql(
                    calm,
                    "INSERT INTO " + twin + " (id, pay, team, note, flag) VALUES (?, 7.25, '', ?, 2)",
                    id,
                    "it's \\ ?");
        }
        table.insert(Map.of("id", "zz", "pay", -3, "team", "\u00e9\u4e2d\ud83d\ude00"));
        sql(calm, "INSERT INTO " + twin + " (id, pay, team) VALUES ('zz', -3, ?)", "\u00e9\u4e2d\ud83d\ude00");
        try (Connection own = source.getConnection();
                Statement statement = own.createStatement()) {
            own.setAutoCommit(false);
            statement.execute("UPDATE " + name + " SET team = 't2' WHERE id = '" + LONG_ID + "1'");
            table.using(own).update(LONG_ID + 1, Map.of("pay", "1000.01"));
            statement.execute("COMMIT AND NO CHAIN NO RELEASE");
        }
        sql(calm, "UPDATE " + twin + " SET pay = 1000.01, team = 't2' WHERE id = ?", LONG_ID + 1);
        table.delete(LONG_ID + 2);
        sql(calm, "DELETE FROM " + twin + " WHERE id IN (?, ?)", LONG_ID + 2, LONG_ID + 3);
        sql(calm, "DELETE FROM " + name + " WHERE id = ?", LONG_ID + 3);
        // None of these may leave a trace.
        for (Map<String, ?> bad : List.of(
                Map.of("team", "too long"),
                Map.of("flag", 200),
                Map.of("day", "2024-01-01 12:00:00"),
                Map.of("id", "y"))) {
            assertThatThrownBy(() -> table.updateAll(Map.of("z", Map.of("pay", 1), "x", bad)), bad.toString())
                    .isInstanceOfAny(SQLException.class, HermesException.class);
        }
        compare(table);

        table.refresh(rows -> {});
        table.rekey(next, rows -> {});
        compare(table);
        assertThat(table.get("x").orElseThrow()).containsEntry("pay", new BigDecimal("7.25"));
        table.drop();
    }

    private void compare(EncryptedTable table) throws SQLException {
        assertThat(sql(calm, "SELECT " + PLAIN + " FROM " + name + " ORDER BY id"))
                .isEqualTo(sql(calm, "SELECT " + PLAIN + " FROM " + twin + " ORDER BY id"));
        List<List<String>> rows = new ArrayList<>();
        table.export(row -> rows.add(Stream.of("id", "pay", "team", "note", "flag", "raw", "day", "born")
                .map(row::get)
                .map(cell -> cell instanceof byte[] bytes
                        ? HexFormat.of().withUpperCase().formatHex(bytes)
                        : Servers.text(cell))
                .toList()));
        assertThat(rows)
                .isEqualTo(sql(
                        calm,
                        "SELECT id, pay, team, note, flag + 0, HEX(raw), CONCAT(day), CONCAT(born) FROM " + twin
                                + " ORDER BY id"));
        assertThat(Servers.sums(table.sum(SumQuery.of())))
                .isEqualTo(sql(calm, "SELECT SUM(pay), COUNT(pay), AVG(pay) FROM " + twin));
        assertThat(Servers.sums(table.sum(SumQuery.of().where("flag > ?", 1).groupBy("team"))))
                .isEqualTo(sql(
                        calm,
                        "SELECT team, SUM(pay), COUNT(pay), AVG(pay) FROM " + twin
                                + " WHERE flag > 1 GROUP BY team ORDER BY team"));
        assertThat(Servers.sums(table.sum(SumQuery.of().groupBy("note"))))
                .containsExactlyInAnyOrderElementsOf(
                        sql(calm, "SELECT note, SUM(pay), COUNT(pay), AVG(pay) FROM " + twin + " GROUP BY note"));
        assertThat(table.verify(done -> {})).isEmpty();
    }
}
