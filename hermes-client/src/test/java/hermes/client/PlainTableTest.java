package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables that are loaded from a plain one, with the types and the company that such a table may have. */
@ParameterizedClass
@EnumSource(Engine.class)
class PlainTableTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    PlainTableTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    @Test
    void aKeyOfAnotherTypeFindsNoRow() throws SQLException {
        sql(sandbox, "CREATE TABLE odd (d DOUBLE, b VARBINARY(4), t TIME, y YEAR, v INT)");
        sql(sandbox, "INSERT INTO odd VALUES (0, 'abc', '00:00:00', 0, 7)");
        for (Map.Entry<String, ?> wrong :
                Map.of("d", "abc", "b", 0, "t", "abc", "y", "abc").entrySet()) {
            String name = "odd_" + wrong.getKey();
            hermes.load(name).key(wrong.getKey()).fromTable("odd", List.of("v"), Map.of());
            assertThatThrownBy(() -> hermes.table(name).delete(wrong.getValue()), name)
                    .hasMessageFindingMatch("not a number|has no row|does not fit|Incorrect");
            assertThat(sql(sandbox, "SELECT * FROM " + name)).hasSize(1);
        }
        hermes.table("odd_d").delete(0.0);
    }

    @Test
    void aTimestampOfTheRepeatedAutumnHourStaysTheSameInstant() throws SQLException {
        Servers.addAutumnZone(sandbox);
        try (Connection connection = sandbox.dataSource().getConnection()) {
            sql(connection, "SET time_zone = '+00:00'");
            sql(connection, "CREATE TABLE shifts (at TIMESTAMP(3) NULL, v INT)");
            sql(connection, "INSERT INTO shifts VALUES ('2023-10-29 01:30:00.5', 2), ('2023-10-29 00:30:00.5', 1)");
        }
        Hermes local = Hermes.of(
                sandbox.database().dataSource("sessionVariables=time_zone='Test/Autumn'"), Keys.open(sandbox.keys()));
        local.load("worked").fromTable("shifts", List.of("v"), Map.of());
        local.load("worked").append().fromTable("shifts", List.of("v"), Map.of());
        assertThat(sql(sandbox, "SELECT UNIX_TIMESTAMP(at) FROM worked ORDER BY row_id"))
                .map(row -> row.get(0))
                .containsExactly("1698539400.500", "1698543000.500", "1698539400.500", "1698543000.500");
        assertThat(Servers.exported(local.table("worked")))
                .map(row -> row.get(2))
                .containsExactly("1", "2", "1", "2");
    }

    @Test
    void aColumnThatIsComputedFromATimestampKeepsItsValueInTheCallersZone() throws SQLException {
        Servers.addAutumnZone(sandbox);
        sql(sandbox, "CREATE TABLE days (at TIMESTAMP NULL, day DATE AS (DATE(at)) VIRTUAL, v INT)");
        String insert = "INSERT INTO days (at, v) VALUES (?, 1)";
        Hermes local = Hermes.of(
                sandbox.database().dataSource("sessionVariables=time_zone='Test/Autumn'"), Keys.open(sandbox.keys()));
        try (Connection utc = sandbox.database()
                .dataSource("sessionVariables=time_zone='%2B00:00'")
                .getConnection()) {
            sql(utc, insert, "2023-05-31 22:30:00");
            local.load("dated").fromTable("days", List.of("v"), Map.of());
            assertThat(Servers.exported(local.table("dated")))
                    .containsExactly(List.of("1", "2023-06-01 00:30:00", "2023-06-01", "1"));
            sql(utc, insert, "2023-10-29 00:30:00");
            sql(utc, insert, "2023-10-29 01:30:00");
        }
        assertThatThrownBy(() -> local.load("dated").append().fromTable("days", List.of("v"), Map.of()))
                .hasMessageContaining("time zone repeats");
    }

    @Test
    void keysThatDifferLateKeepTheirValuesHoweverLittleASortReads() throws SQLException {
        Hermes shortSighted = Hermes.of(
                sandbox.database().dataSource("sessionVariables=max_sort_length=64"), Keys.open(sandbox.keys()));
        for (String shape : List.of(
                "COLLATE utf8mb4_bin PRIMARY KEY",
                "COLLATE utf8mb4_unicode_ci PRIMARY KEY",
                "COLLATE utf8mb4_unicode_ci")) {
            sql(sandbox, "CREATE TABLE alike (id VARCHAR(64) " + shape + ", n INT, v INT, KEY (n DESC, id, v))");
            for (int i = 0; i < 40; i++) {
                sql(sandbox, "INSERT INTO alike VALUES (?, ?, ?)", "k".repeat(60) + (i * 7 % 40), i, i);
            }
            shortSighted.load("paired").key("id").fromTable("alike", List.of("v"), Map.of());
            assertThat(Servers.exported(hermes.table("paired")))
                    .as(shape)
                    .hasSize(40)
                    .allMatch(row -> row.get(1).equals(row.get(2)));
            hermes.table("paired").drop();
            sql(sandbox, "DROP TABLE alike");
        }
    }

    @Test
    void aColumnThatWouldGiveAnEncryptedOneAwayIsRefused() throws SQLException {
        sql(
                sandbox,
                "CREATE TABLE derived (`geh\u00e4lt's` INT, monthly DECIMAL(9, 2) AS (`GEH\u00c4LT'S` / 12) STORED,"
                        + " band CHAR(4) AS (IF(monthly > 5, 'high', 'low')), base INT, start INT DEFAULT (base * 2))");
        sql(sandbox, "INSERT INTO derived (`geh\u00e4lt's`, base) VALUES (120, 3)");
        Map<List<String>, String> refusals = Map.of(
                List.of("geh\u00e4lt's"), "monthly is computed from geh\u00e4lt's, and would give it away",
                List.of("geh\u00e4lt's", "monthly"), "band is computed from monthly",
                List.of("base"), "start is computed from base, and would",
                List.of("start"), "start is computed from base, which would");
        refusals.forEach((encrypted, error) -> assertThatThrownBy(
                        () -> hermes.load("told").fromTable("derived", encrypted, Map.of()))
                .hasMessageContaining(error));
        assertThat(sql(sandbox, "SHOW TABLES LIKE 'told%'")).isEmpty();
    }

    @Test
    void aGeometryComesBackWhole() throws SQLException {
        sql(sandbox, "CREATE TABLE places AS SELECT POINT(1.5, -2) AS p, 1 AS v");
        hermes.load("spots").fromTable("places", List.of("v"), Map.of());
        EncryptedTable spots = hermes.table("spots");
        spots.insert(Map.of("p", spots.get(1).orElseThrow().get("p")));
        assertThat(sql(sandbox, "SELECT ST_AsText(p) FROM spots WHERE row_id = 2"))
                .containsExactly(List.of("POINT(1.5 -2)"));
    }

    @Test
    void anAlterOfTheSourceWaitsForTheLoad() throws Exception {
        sql(sandbox, "CREATE TABLE busy AS SELECT 1 AS n, 2 AS v");
        FutureTask<?> alter = new FutureTask<>(() -> sql(sandbox, "ALTER TABLE busy ADD late INT"));
        Thread administrator = new Thread(alter);
        hermes.load("calm")
                .progress(rows -> {
                    if (administrator.getState() == Thread.State.NEW) {
                        administrator.start();
                        awaitWaitingAlter();
                    }
                })
                .fromTable("busy", List.of("v"), Map.of());
        alter.get();
        assertThat(Servers.exported(hermes.table("calm"))).containsExactly(List.of("1", "1", "2"));
    }

    private void awaitWaitingAlter() {
        String waiting =
                "SELECT 1 FROM information_schema.processlist WHERE state LIKE 'Waiting%' AND info LIKE 'ALTER%'";
        try {
            while (sql(sandbox, waiting).isEmpty()) {
                Thread.sleep(20);
            }
        } catch (SQLException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }
}
