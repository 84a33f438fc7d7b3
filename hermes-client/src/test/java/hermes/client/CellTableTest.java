package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.cell.Cell;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Engine.class)
class CellTableTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    CellTableTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Hermes.of(sandbox.dataSource(), Keys.open(sandbox.keys()), Servers.nextKeys(sandbox));
    }

    private EncryptedTable staff(String name, int count) throws SQLException {
        hermes.load(name).key("id").cells().rows(Servers.STAFF, Servers.staffRows(1, count));
        return hermes.table(name);
    }

    @Test
    void namesStayTextAndRowsWithoutAKeyAreNumbered() throws SQLException {
        for (String properties :
                List.of("useServerPrepStmts=true", "maxRows=1&sessionVariables=auto_increment_increment=7")) {
            Hermes own = Hermes.of(sandbox.database().dataSource(properties), Keys.open(sandbox.keys()));
            String name = "c`; 'x' %s ?\n\u00e9";
            String secret = "s') %d+ \n#";
            List<Column> columns = List.of(new Column.Encrypted(secret, 1), new Column.Plain("note", "TEXT"));
            own.load(name)
                    .cells()
                    .rows(columns, List.of(List.of("1.5", "a"), List.of(2, "b")).iterator());
            EncryptedTable table = own.table(name);
            Object key = table.insert(Map.of(secret, 4, "note", "a"));
            table.update(key, Map.of(secret, 8));
            own.load(name)
                    .append()
                    .rows(columns, List.of(Arrays.asList(null, "b")).iterator());
            assertThat(exported(table))
                    .hasSize(4)
                    .startsWith(
                            List.of("1", "1.5", "a"), List.of("2", "2.0", "b"), List.of(key.toString(), "8.0", "a"));
            assertThat(Servers.sums(table.sum(SumQuery.of().groupBy("note"))))
                    .containsExactly(List.of("a", "9.5", "2", "4.75000"), List.of("b", "2.0", "1", "2.00000"));
            assertThat(table.verify(rows -> {})).isEmpty();
            table.drop();
            assertThatThrownBy(table::columns).hasMessageContaining("no encrypted table");
        }
    }

    @Test
    void whatCannotBeDoneChangesNothing() throws SQLException {
        EncryptedTable table = staff("careful", 2);
        assertThatThrownBy(() -> table.insertAll(List.of(Map.of("id", 3), Map.of("id", 1))))
                .hasMessageContaining("must be unique");
        assertThatThrownBy(() -> table.insert(Map.of("pay", 1))).hasMessageContaining("key id is missing");
        assertThatThrownBy(() -> table.deleteAll(List.of(1, "1.0"))).hasMessageContaining("given twice");
        assertThatThrownBy(() -> table.updateAll(Map.of(1, Map.of("pay", 5), 9, Map.of("pay", 5))))
                .hasMessageContaining("has no row");
        assertThatThrownBy(() -> table.update(1, Map.of("pay", "0.5"))).hasMessageContaining("lose digits");
        assertThatThrownBy(() -> table.update(1, Map.of("hermes_pay", "5")))
                .hasMessageContaining("no column hermes_pay");
        assertThatThrownBy(() -> hermes.load("careful").append().rows(Servers.STAFF, Servers.staffRows(2, 3)))
                .hasMessageContaining("unique");
        assertThatThrownBy(() -> staff("careful", 1)).hasMessageContaining("--append");
        assertThatThrownBy(() -> hermes.load("other").cells().fromTable("careful", List.of("id"), Map.of()))
                .hasMessageContaining("only into packs");
        Map.of(
                        List.<Column>of(new Column.Plain("id", "FLOAT"), new Column.Encrypted("v", 0)), "of type float",
                        List.<Column>of(new Column.Plain("id", "INT"), new Column.Encrypted("Pack", 0)),
                                "rename the column")
                .forEach((columns, error) -> assertThatThrownBy(
                                () -> hermes.load("other").key("id").cells().rows(columns, Collections.emptyIterator()))
                        .hasMessageContaining(error));
        for (String condition :
                List.of("pay > 1", "`HERMES_PAY` > 1", "id IN (SELECT id FROM careful WHERE bonus > 1)")) {
            assertThatThrownBy(() -> table.sum(SumQuery.of().where(condition))).hasMessageContaining("it is encrypted");
        }
        assertThatThrownBy(() -> Hermes.of(sandbox.dataSource(), Keys.openPublic(sandbox.keys()))
                        .table("careful")
                        .delete(1))
                .hasMessageContaining("needs the secret key");
        assertThatThrownBy(() -> sql(sandbox, "SELECT SUM(pay) FROM careful")).hasMessageContaining("Unknown column");
        assertThat(exported(table)).containsExactly(List.of("1", "1", "10", "t1"), List.of("2", "2", "20", "t0"));
    }

    @Test
    void aDamagedCellIsNamedAndGivesNoNumber() throws SQLException {
        EncryptedTable table = staff("flipped", 3);
        sql(
                sandbox,
                "UPDATE flipped SET hermes_pay = CONCAT(LEFT(hermes_pay, 17), 'bad', SUBSTRING(hermes_pay,"
                        + " 21)) WHERE id = 2");
        assertThat(table.verify(rows -> {})).singleElement().asString().contains("pay of the row whose id is 2", "MAC");
        assertThatThrownBy(() -> table.get(2)).hasMessageContaining("MAC");
        assertThatThrownBy(() -> Servers.total(table, "pay")).hasMessageContaining("MAC");
        assertThatThrownBy(() -> table.rekey(Servers.nextKeys(sandbox), rows -> {}))
                .hasMessageContaining("MAC");
        table.update(2, Map.of("pay", 7));
        assertThat(Servers.total(table, "pay")).isEqualTo("11");
    }

    @Test
    void shortLivedWritersLeaveSeedsThatARefreshJoins() throws SQLException {
        EncryptedTable table = staff("scattered", 600);
        sql(
                sandbox,
                "ALTER TABLE scattered ADD seen DATETIME DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP");
        for (int id = 601; id <= 604; id++) {
            Servers.owner(sandbox).table("scattered").insert(Map.of("id", id, "pay", id));
        }
        List<List<String>> before = exported(table);
        List<String> notes = new ArrayList<>();
        assertThat(table.verify(rows -> {}, notes::add)).isEmpty();
        assertThat(table.refresh(rows -> {})).isEqualTo(3);
        assertThat(table.refresh(rows -> {})).isZero();
        assertThat(table.verify(rows -> {}, notes::add)).isEmpty();
        assertThat(notes).singleElement().asString().contains("pay has 5 seeds", "hermes refresh");
        assertThat(exported(table)).isEqualTo(before);
    }

    @Test
    void transactionsOnDifferentRowsDoNotWaitAndARollbackReusesNoPosition() throws SQLException {
        EncryptedTable table = staff("apart", 2);
        Set<List<Object>> positions = new HashSet<>();
        try (Connection one = sandbox.dataSource().getConnection();
                Connection other = sandbox.dataSource().getConnection()) {
            for (int round = 0; round < 3; round++) {
                int id = 0;
                for (Connection connection : List.of(one, other)) {
                    sql(connection, "SET innodb_lock_wait_timeout = 1");
                    connection.setAutoCommit(false);
                    table.using(connection).update(++id, Map.of("pay", 50));
                    table.using(connection).insert(Map.of("id", 10 + id));
                    Cell cell = Cell.of(HexFormat.of()
                            .parseHex(sql(connection, "SELECT HEX(hermes_pay) FROM apart WHERE id = ?", id)
                                    .get(0)
                                    .get(0)));
                    positions.add(List.of(cell.seed(), cell.index()));
                }
                one.rollback();
                other.rollback();
            }
        }
        assertThat(positions).hasSize(6);
        assertThat(Servers.total(table, "pay")).isEqualTo("3");
    }

    @Test
    void noIncrementIsLostBesideARekey() throws Exception {
        EncryptedTable table = staff("counted", 300);
        Keys next = Servers.nextKeys(sandbox);
        List<Callable<Object>> work = new ArrayList<>(Collections.nCopies(8, () -> increment(table)));
        work.add(() -> table.rekey(next, rows -> {}));
        ExecutorService pool = Executors.newCachedThreadPool();
        for (Future<Object> done : pool.invokeAll(work)) {
            done.get();
        }
        pool.shutdown();
        EncryptedTable moved = Hermes.of(sandbox.dataSource(), next).table("counted");
        assertThat(moved.get(1).orElseThrow()).containsEntry("pay", BigDecimal.valueOf(1 + 8 * 25));
        assertThat(moved.verify(rows -> {})).isEmpty();
    }

    private Object increment(EncryptedTable shared) throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection()) {
            connection.setAutoCommit(false);
            EncryptedTable table = shared.using(connection);
            for (int done = 0; done < 25; ) {
                try {
                    BigDecimal pay =
                            (BigDecimal) table.getForUpdate(1).orElseThrow().get("pay");
                    table.update(1, Map.of("pay", pay.add(BigDecimal.ONE)));
                    connection.commit();
                    done++;
                } catch (SQLException e) {
                    assertThat(e.getErrorCode()).as("%s", e).isEqualTo(1213);
                    connection.rollback();
                }
            }
        }
        return true;
    }
}
