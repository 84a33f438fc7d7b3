package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Engine.class)
class TableTest {
    private static final List<Column> COLUMNS = List.of(
            new Column.Plain("id", "INT"), new Column.Encrypted("pay", 2), new Column.Plain("team", "VARCHAR(3)"));

    private final Sandbox sandbox;
    private final Hermes hermes;

    TableTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    /** Rows 1 to count, each paid its id. */
    private EncryptedTable load(String name, int count) throws SQLException {
        hermes.load(name)
                .key("id")
                .rows(
                        COLUMNS,
                        IntStream.rangeClosed(1, count)
                                .mapToObj(i -> List.of(i, i, "t" + i % 2))
                                .iterator());
        return hermes.table(name);
    }

    private static BigDecimal total(EncryptedTable table) throws SQLException {
        return table.sum(SumQuery.of()).get(0).sums().values().iterator().next().sum();
    }

    @Test
    void namesAndCellsStayTextWithEitherKindOfPreparedStatement() throws SQLException {
        for (String properties : List.of("useServerPrepStmts=true", "useServerPrepStmts=false")) {
            Hermes own = Hermes.of(sandbox.database().dataSource(properties), Keys.open(sandbox.keys()));
            String name = "a`; DROP 'x' %s \\?";
            String key = "k`\"; -- ? {d}";
            String secret = "s') %d \\#";
            String cell = "'); DROP TABLE t; -- `\\";
            own.load(name)
                    .key(key)
                    .rows(
                            List.of(new Column.Plain(key, "VARCHAR(50)"), new Column.Encrypted(secret, 0)),
                            List.of(List.of(cell, 5)).iterator());
            EncryptedTable table = own.table(name);
            table.insert(Map.of(key, "0", secret, 1));
            table.update(cell, Map.of(secret, 6));
            table.delete(0);
            table.refresh(rows -> {});
            assertThat(table.sum(SumQuery.of(secret).groupBy(key)))
                    .containsExactly(new Group(List.of(cell), Map.of(secret, new Group.Sum(BigDecimal.valueOf(6), 1))));
            assertThat(exported(table)).containsExactly(List.of(cell, "6"));
            assertThat(table.verify(rows -> {})).isEmpty();
            table.drop();
            assertThatThrownBy(() -> own.load("t\\")
                            .rows(COLUMNS, List.<List<Object>>of().iterator()))
                    .hasMessageContaining("backslash");
        }
    }

    @Test
    void aPoolMayHandOutConnectionsWithAutoCommitOff() throws SQLException {
        DataSource manual = (DataSource) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DataSource.class}, (proxy, method, arguments) -> {
                    Connection connection = sandbox.dataSource().getConnection();
                    connection.setAutoCommit(false);
                    return connection;
                });
        Hermes pooled = Hermes.of(manual, Keys.open(sandbox.keys()));
        sql(sandbox, "CREATE TABLE seed AS SELECT 5 AS v");
        pooled.load("manual").fromTable("seed", List.of("v"), Map.of());
        assertThat(pooled.table("manual").insert(Map.of("v", 2))).isEqualTo(new BigDecimal(2));
        assertThat(total(hermes.table("manual"))).isEqualTo("7");
        pooled.table("manual").drop();
    }

    @Test
    void aCallersTransactionIsNeitherEndedNorReadInconsistently() throws SQLException {
        EncryptedTable table = load("isolated", 2);
        assertThatThrownBy(() -> table.getForUpdate(1)).hasMessageContaining("would hold no lock");
        try (Connection connection = sandbox.dataSource().getConnection()) {
            sql(connection, "START TRANSACTION");
            sql(connection, "UPDATE isolated SET team = 'new'");
            assertThatThrownBy(() -> total(table.using(connection))).hasMessageContaining("setAutoCommit(false)");
            sql(connection, "COMMIT");
            assertThat(exported(table)).hasSize(2).allMatch(row -> row.get(2).equals("new"));

            connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
            connection.setAutoCommit(false);
            assertThatThrownBy(() -> total(table.using(connection))).hasMessageContaining("REPEATABLE READ");
            assertThatThrownBy(() -> exported(table.using(connection))).hasMessageContaining("REPEATABLE READ");
        }
    }

    @Test
    void plaintextColumnsAreNeverChangedOnTheWay() throws SQLException {
        sql(sandbox, "CREATE TABLE whole (n INT, flags BIT(8), raw VARBINARY(4), v INT)");
        sql(sandbox, "INSERT INTO whole VALUES (1, 1, 'a', 1)");
        sql(sandbox, "CREATE TABLE halves AS SELECT 1.5 AS n, flags, raw, v FROM whole");
        hermes.load("kept").fromTable("whole", List.of("v"), Map.of());
        assertThatThrownBy(() -> hermes.load("kept").append().fromTable("halves", List.of("v"), Map.of()))
                .hasMessageContaining("might not hold exactly");
        hermes.load("kept").append().fromTable("whole", List.of("v"), Map.of());
        hermes.load("kept").append().fromTable("whole", List.of("v"), Map.of());
        hermes.table("kept").update(2, Map.of("flags", "5", "raw", "0x00ff"));
        sql(sandbox, "ALTER TABLE kept ADD seen DATETIME DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP");
        hermes.table("kept").refresh(rows -> {});
        assertThat(sql(sandbox, "SELECT hermes_pack, flags + 0, HEX(raw), YEAR(seen) + 0 FROM kept WHERE row_id = 2"))
                .containsExactly(List.of("1", "5", "00FF", "2020"));
    }

    @Test
    void aRowThatPlainSqlLetInDoesNotHideADeletedOne() throws SQLException {
        EncryptedTable table = load("swapped", 2);
        sql(sandbox, "DELETE FROM swapped WHERE id = 2");
        sql(sandbox, "INSERT IGNORE INTO swapped (id) VALUES (3)");
        assertThatThrownBy(() -> total(table)).hasMessageContaining("damaged");
    }

    @Test
    void aLoadThatFailsLeavesNothing() throws SQLException {
        List<List<Object>> repeated = IntStream.rangeClosed(1, 20_000)
                .mapToObj(i -> List.<Object>of(i % 19_999, 1, "t"))
                .toList();
        assertThatThrownBy(() -> hermes.load("half").key("id").rows(COLUMNS, repeated.iterator()))
                .hasMessageContaining("the key id must be unique");
        assertThat(sql(sandbox, "SHOW TABLES LIKE 'half%'")).isEmpty();

        EncryptedTable table = load("half", 0);
        assertThatThrownBy(() -> hermes.load("half").append().rows(COLUMNS, repeated.iterator()))
                .hasMessageContaining("unique");
        assertThatThrownBy(() -> hermes.load("half").append().rows(COLUMNS.subList(0, 2), repeated.iterator()))
                .hasMessageContaining("lack the column team");
        assertThatThrownBy(() -> load("half", 1)).hasMessageContaining("exists");
        assertThat(sql(sandbox, "SELECT pack FROM half_hermes_packs")).isEmpty();
        assertThat(total(table)).isNull();
        table.insert(Map.of("id", 1, "pay", "2.5"));
        assertThat(exported(table)).containsExactly(List.of("1", "2.50", "null"));
    }

    @Test
    void aBadEditChangesNothingAndLeavesTheCallersTransactionOpen() throws SQLException {
        EncryptedTable alone = load("strict", 2);
        try (Connection connection = sandbox.dataSource().getConnection()) {
            sql(connection, "SET sql_mode = ''");
            connection.setAutoCommit(false);
            EncryptedTable table = Hermes.of(sandbox.dataSource(), Keys.openPublic(sandbox.keys()))
                    .table("strict")
                    .using(connection);
            table.update(1, Map.of("pay", 10));
            assertThatThrownBy(() -> table.deleteAll(List.of(2, 3))).hasMessageContaining("no row whose id is 3");
            assertThatThrownBy(() -> table.deleteAll(List.of(2, "2.0"))).hasMessageContaining("given twice");
            assertThatThrownBy(() -> table.delete("2abc")).hasMessageContaining("not a number");
            assertThatThrownBy(() -> table.update(2, Map.of("pay", "1.005")))
                    .hasMessageContaining("column pay: a value would lose digits");
            assertThatThrownBy(() -> table.update(2, Map.of("pay", 0.1))).hasMessageContaining("not exact");
            assertThatThrownBy(() -> table.update(2, Map.of("id", "2.5"))).hasMessageContaining("decimals");
            assertThatThrownBy(() -> table.update(2, Map.of("pay", 3, "team", "too long")))
                    .hasMessageContaining("team");
            assertThatThrownBy(() -> table.update(2, Map.of("wage", 3)))
                    .hasMessageContaining("its columns are id, pay, team");
            assertThatThrownBy(() -> table.insertAll(List.of(Map.of("id", 3), Map.of("pay", 1))))
                    .hasMessageContaining("key id is missing");
            assertThatThrownBy(() -> table.refresh(rows -> {})).hasMessageContaining("cannot join");
            assertThat(total(alone)).isEqualTo("3.00");
            connection.commit();
        }
        assertThat(exported(alone)).containsExactly(List.of("1", "10.00", "t1"), List.of("2", "2.00", "t0"));
    }

    @Test
    void aFilterOrGroupOnAnEncryptedColumnIsRefused() throws SQLException {
        EncryptedTable table = load("filters", 4);
        for (String condition : List.of("pay > 1", "id = 1 OR `PAY` IS NULL", "ABS(filters.pay) < 3")) {
            assertThatThrownBy(() -> table.sum(SumQuery.of().where(condition)))
                    .hasMessageContainingAll("cannot filter on", "it is encrypted");
        }
        assertThatThrownBy(() -> table.sum(SumQuery.of().groupBy("pay"))).hasMessageContaining("cannot group by pay");
        assertThatThrownBy(() -> table.sum(SumQuery.of("id"))).hasMessageContaining("not encrypted");
        assertThat(table.sum(SumQuery.of().where("team IN ('pay', ?) -- even rows", "t0"))
                        .get(0)
                        .sums()
                        .get("pay"))
                .isEqualTo(new Group.Sum(new BigDecimal("6.00"), 2));
        SumQuery both = SumQuery.of().where("id = 1 OR id > ? -- no 2", 2).where("team = ?", "t1");
        assertThat(table.sum(both.groupBy("team").groupBy("id")))
                .map(Group::key)
                .containsExactly(List.of("t1", BigDecimal.ONE), List.of("t1", new BigDecimal(3)));
    }

    @Test
    void rowsDeletedWithPlainSqlLeaveNoWrongSumAndRefreshErasesTheirValues() throws SQLException {
        EncryptedTable table = load("sparse", 4 * 4095);
        sql(sandbox, "DELETE FROM sparse WHERE id > 10 AND id <> 9000");
        assertThat(total(table)).isEqualTo("9055.00");
        List<String> notes = new ArrayList<>();
        assertThat(table.verify(rows -> {}, notes::add)).isEmpty();
        table.refresh(rows -> {});
        assertThat(table.verify(rows -> {}, notes::add)).isEmpty();
        assertThat(notes).singleElement().asString().contains("16369 rows were deleted", "hermes refresh");
        assertThat(sql(sandbox, "SELECT pack, HERMES_COUNT(ciphertext) FROM sparse_hermes_packs"))
                .containsExactly(List.of("1", "11"), List.of("12286", "0"));
        table.update(9000, Map.of("pay", 45));
        assertThat(total(table)).isEqualTo("100.00");
    }

    @Test
    void aLostOrDamagedPackFailsTheSumAndVerifyNamesIt() throws SQLException {
        EncryptedTable table = load("harmed", 4100);
        sql(
                sandbox,
                "UPDATE harmed_hermes_packs SET ciphertext = CONCAT(LEFT(ciphertext, 99), 'damage',"
                        + " SUBSTRING(ciphertext, 106)) WHERE pack = 1");
        assertThatThrownBy(() -> total(table)).hasMessageContaining("damaged");
        assertThat(table.verify(rows -> {}))
                .containsExactly("pack 1 of pay: the ciphertext is damaged: its checksum does not match");
        sql(sandbox, "DELETE FROM harmed_hermes_packs WHERE pack = 1");
        assertThatThrownBy(() -> total(table)).hasMessageContaining("packs are missing");
        assertThatThrownBy(() -> exported(table)).hasMessageContaining("pack 1 is missing");
        assertThatThrownBy(() -> table.update(1, Map.of("pay", 1))).hasMessageContaining("pack 1 is missing");
        assertThat(table.verify(rows -> {}))
                .singleElement()
                .asString()
                .startsWith("4095 rows name a pack that is missing");
    }

    @Test
    void aTableWithoutAPrimaryKeyKeepsEachValueWithItsRow() throws SQLException {
        sql(sandbox, "CREATE TABLE heap (note TEXT, day DATE, x DOUBLE, u BIGINT UNSIGNED, t VARCHAR(9))");
        sql(
                sandbox,
                "INSERT INTO heap VALUES ('a', '2024-02-29', 1.005, 18446744073709551615, '7'), ('A',"
                        + " '2024-02-29', -2, NULL, NULL), ('b', NULL, NULL, 0, '-1')");
        assertThatThrownBy(() -> hermes.load("copy").fromTable("heap", List.of("x"), Map.of()))
                .hasMessageContaining("--scale x=N");
        assertThatThrownBy(() -> hermes.load("copy").fromTable("heap", List.of("day"), Map.of()))
                .hasMessageContaining("only numbers");
        assertThatThrownBy(() -> hermes.load("copy").fromTable("heap", List.of("note"), Map.of()))
                .hasMessageContaining("not a number");
        hermes.load("copy").fromTable("heap", List.of("x", "U", "t"), Map.of("x", 2));
        hermes.load("copy").append().fromTable("heap", List.of("x", "u", "t"), Map.of("x", 2));
        assertThatThrownBy(() -> hermes.load("copy").append().fromTable("heap", List.of("x", "u", "t"), Map.of("x", 3)))
                .hasMessageContaining("x has scale 2 in copy, not 3");
        List<List<String>> rows = exported(hermes.table("copy"));
        assertThat(rows).map(row -> row.get(0)).containsExactly("1", "2", "3", "4", "5", "6");
        assertThat(rows.stream().map(row -> String.join(" ", row.subList(1, 6))).distinct())
                .containsExactlyInAnyOrder(
                        "a 2024-02-29 1.01 18446744073709551615 7", "A 2024-02-29 -2.00 null null", "b null null 0 -1");
    }

    @Test
    void aRekeyToKeysThatTheServiceLacksChangesNothing(@TempDir Path folder) throws SQLException {
        EncryptedTable table = load("stays", 3);
        new KeyFolder(folder).create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        assertThatThrownBy(() -> table.rekey(Keys.open(folder), rows -> {}))
                .hasMessageContaining("the service has no key");
        assertThatThrownBy(() -> Hermes.of(sandbox.dataSource(), Keys.open(folder))
                        .load("unserved")
                        .rows(COLUMNS, List.<List<Object>>of().iterator()))
                .hasMessageContaining("the service has no key");
        assertThat(total(table)).isEqualTo("6.00");
    }
}
