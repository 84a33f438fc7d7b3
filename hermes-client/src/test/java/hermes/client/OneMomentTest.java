package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A transaction writes to what others have changed since its snapshot. Its reads must still be of one moment. */
@ParameterizedClass
@EnumSource(Engine.class)
class OneMomentTest {
    private final Sandbox sandbox;
    private final Hermes hermes;
    private Connection connection;
    private EncryptedTable others;
    private EncryptedTable table;

    OneMomentTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    /** Nine rows in three ranges, and a snapshot of them. */
    @BeforeEach
    void begin() throws SQLException {
        others = Servers.staff(hermes, "moments", 3);
        hermes.load("moments").append().rows(Servers.STAFF, Servers.staffRows(4, 6));
        hermes.load("moments").append().rows(Servers.STAFF, Servers.staffRows(7, 9));
        connection = sandbox.dataSource().getConnection();
        connection.setAutoCommit(false);
        table = others.using(connection);
        assertEveryReadGives(45);
    }

    @AfterEach
    void end() throws SQLException {
        connection.close();
        others.drop();
    }

    private void assertEveryReadGives(int total) throws SQLException {
        assertThat(Servers.total(table, "pay")).isEqualTo(String.valueOf(total));
        assertThat(Servers.sums(table.sum(SumQuery.of("pay").groupBy("team"))).stream()
                        .mapToInt(group -> Integer.parseInt(group.get(1)))
                        .sum())
                .isEqualTo(total);
        assertThat(exported(table).stream()
                        .mapToInt(row -> Integer.parseInt(row.get(1)))
                        .sum())
                .isEqualTo(total);
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    @Test
    void anEditOfANewerPackLeavesNoHalfOfAnothersTransfer() throws SQLException {
        others.updateAll(Map.of(2, Map.of("pay", 102), 5, Map.of("pay", -95)));
        others.delete(3);
        Savepoint first = connection.setSavepoint();
        table.update(1, Map.of("pay", 11));
        connection.releaseSavepoint(first);
        Savepoint second = connection.setSavepoint();
        table.update(4, Map.of("pay", 1000));
        assertThat(table.get(3)).isEmpty();
        connection.rollback(second);
        assertEveryReadGives(45 - 3 + 10);
    }

    @Test
    void theNextTransactionHasItsSnapshotAgain() throws SQLException {
        others.update(2, Map.of("pay", 12));
        table.update(1, Map.of("pay", 11));
        connection.commit();
        sql(connection, "SELECT * FROM moments");
        others.update(9, Map.of("pay", 1000));
        assertEveryReadGives(65);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowThatARefreshHasMovedOrThatIsNewKeepsItsValue(boolean withPlainSql) throws SQLException {
        others.refresh(rows -> {});
        others.insert(Map.of("id", 10, "pay", 100));
        for (int id : List.of(5, 10)) {
            if (withPlainSql) {
                sql(connection, "UPDATE moments SET team = 'new' WHERE id = ?", id);
            } else {
                table.update(id, Map.of("team", "new"));
            }
            assertThat(table.get(id).orElseThrow()).containsEntry("pay", BigDecimal.valueOf(id == 5 ? 5 : 100));
            assertThat(Servers.sums(table.sum(SumQuery.of("pay").where("id = ?", id)))
                            .get(0)
                            .get(0))
                    .isEqualTo(id == 5 ? "5" : "100");
        }
        assertEveryReadGives(145);
    }
}
