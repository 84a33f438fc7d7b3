package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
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
