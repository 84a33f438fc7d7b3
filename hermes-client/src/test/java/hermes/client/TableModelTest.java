package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An encrypted table and a plaintext twin take the same random steps, in the same transactions. */
class TableModelTest {
    private static final int STEPS = 70;
    private static final List<String> FILTERS =
            List.of("", "n < 40", "team = 'b' OR n IS NULL", "id LIKE '%7'", "n > 1000");
    private static final List<List<String>> GROUPS =
            List.of(List.of(), List.of(), List.of("team"), List.of("team", "flag"));

    private final Random random = new Random(2026);
    private Connection connection;
    private EncryptedTable table;
    private int lastId;

    @ParameterizedTest
    @CsvSource({"MYSQL, false", "MARIADB, false", "MYSQL, true", "MARIADB, true"})
    void sumsAndTheExportAlwaysAgreeWithAPlaintextTwin(Engine engine, boolean cells) throws IOException, SQLException {
        Sandbox sandbox = Servers.of(engine);
        Keys newKeys = Servers.nextKeys(sandbox);
        Hermes hermes = Hermes.of(sandbox.dataSource(), Keys.open(sandbox.keys()), newKeys);
        try (Connection opened = sandbox.dataSource().getConnection()) {
            connection = opened;
            sql(connection, "DROP TABLE IF EXISTS twin");
            sql(
                    connection,
                    "CREATE TABLE twin (id VARCHAR(9) PRIMARY KEY, pay DECIMAL(20, 2), team CHAR(1),"
                            + " flag INT, n INT, units BIGINT)");
            connection.setAutoCommit(false);
            insertIntoTwin(4300);
            connection.commit();
            hermes.load("model").key("id").fromTable("twin", List.of("pay", "units"), Map.of());
            if (cells) {
                Servers.reloadAsCells(hermes, "model");
            }
            EncryptedTable alone = hermes.table("model");
            table = alone.using(connection);
            for (int step = 1; step <= STEPS; step++) {
                edit();
                compareSums();
                if (random.nextInt(4) == 0) {
                    connection.rollback();
                } else {
                    connection.commit();
                }
                if (step == 30) {
                    // Interrupted after one range, so that the next steps meet packs under both keys.
                    assertThatThrownBy(() -> alone.rekey(newKeys, rows -> {
                                throw new HermesException("stop");
                            }))
                            .hasMessage("stop");
                    assertThat(sql(
                                    sandbox,
                                    cells
                                            ? "SELECT DISTINCT HEX(LEFT(hermes_pay, 4)) FROM model WHERE"
                                                    + " hermes_pay IS NOT NULL"
                                            : "SELECT DISTINCT key_id FROM model_hermes_packs"))
                            .hasSize(2);
                } else if (step == 45) {
                    alone.rekey(newKeys, rows -> {});
                } else if (step % 25 == 0) {
                    alone.refresh(rows -> {});
                    assertThat(alone.refresh(rows -> {})).isZero();
                }
                if (step % 10 == 0) {
                    assertThat(alone.verify(rows -> {})).isEmpty();
                    assertThat(Servers.exported(alone)).isEqualTo(sql(sandbox, "SELECT * FROM twin ORDER BY id"));
                }
            }
        }
        assertThat(Hermes.of(sandbox.dataSource(), newKeys).table("model").verify(rows -> {}))
                .isEmpty();
        assertThatThrownBy(() -> Servers.owner(sandbox).table("model").sum(SumQuery.of()))
                .hasMessageContaining("under another key");
        hermes.table("model").drop();
    }

    private void edit() throws SQLException {
        int size = random.nextInt(5) == 0 ? random.nextInt(2, 16) : 1;
        List<String> ids =
                sql(connection, "SELECT id FROM twin ORDER BY RAND(" + random.nextInt(1000) + ") LIMIT " + size)
                        .stream()
                        .map(row -> row.get(0))
                        .toList();
        switch (random.nextInt(7)) {
            case 0, 1 -> table.insertAll(insertIntoTwin(size));
            case 2 -> table.insertAll(insertIntoTwin(64 + size));
            case 3, 4 -> {
                table.deleteAll(ids);
                for (String id : ids) {
                    sql(connection, "DELETE FROM twin WHERE id = ?", id);
                }
            }
            default -> {
                Map<String, Map<String, Object>> changes = new HashMap<>();
                for (String id : ids) {
                    Map<String, Object> values = values();
                    values.keySet().removeIf(column -> random.nextBoolean());
                    changes.put(id, values);
                    for (Map.Entry<String, Object> value : values.entrySet()) {
                        sql(
                                connection,
                                "UPDATE twin SET " + value.getKey() + " = ? WHERE id = ?",
                                value.getValue(),
                                id);
                    }
                }
                table.updateAll(changes);
            }
        }
    }

    private List<Map<String, Object>> insertIntoTwin(int count) throws SQLException {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Map<String, Object> row = values();
            row.put("id", "k" + (100_000 + ++lastId));
            sql(
                    connection,
                    "INSERT INTO twin (pay, team, flag, n, units, id) VALUES (?, ?, ?, ?, ?, ?)",
                    row.values().toArray());
            rows.add(row);
        }
        return rows;
    }

    private Map<String, Object> values() {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("pay", BigDecimal.valueOf(random.nextLong(), 2));
        row.put("team", "abc".substring(random.nextInt(3)).substring(0, 1));
        row.put("flag", random.nextInt(2));
        row.put("n", random.nextInt(100));
        row.put("units", random.nextBoolean() ? Long.MIN_VALUE : random.nextLong(1000));
        row.replaceAll((column, value) -> random.nextInt(8) == 0 ? null : value);
        return row;
    }

    private void compareSums() throws SQLException {
        String filter = FILTERS.get(random.nextInt(FILTERS.size()));
        List<String> groups = GROUPS.get(random.nextInt(GROUPS.size()));
        String columns = String.join(", ", groups);
        List<List<String>> expected = sql(
                connection,
                "SELECT " + (groups.isEmpty() ? "" : columns + ", ")
                        + "SUM(units), COUNT(units), AVG(units), SUM(pay), COUNT(pay), AVG(pay) FROM twin"
                        + (filter.isEmpty() ? "" : " WHERE " + filter)
                        + (groups.isEmpty() ? "" : " GROUP BY " + columns + " ORDER BY " + columns));
        assertThat(Servers.sums(
                        table.sum(SumQuery.of("units", "pay").where(filter).groupBy(groups.toArray(String[]::new)))))
                .as("WHERE %s GROUP BY %s", filter, groups)
                .isEqualTo(expected);
    }
}
