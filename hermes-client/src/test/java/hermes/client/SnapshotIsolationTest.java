package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/**
 * MariaDB's innodb_snapshot_isolation fails a write to a stored row that is newer than the snapshot. MySQL has none.
 */
class SnapshotIsolationTest {
    private static final int CHANGED = 1020;

    private final DataSource source;
    private final Hermes hermes;

    SnapshotIsolationTest() throws IOException, SQLException {
        Sandbox sandbox = Servers.of(Engine.MARIADB);
        source = sandbox.database().dataSource("useServerPrepStmts=true&sessionVariables=innodb_snapshot_isolation=1");
        hermes = Hermes.of(source, Keys.open(sandbox.keys()));
    }

    @Test
    void writersOfDifferentRowsAllSucceed() throws Exception {
        EncryptedTable table = Servers.staff(hermes, "crowded", 40);
        List<Callable<Void>> writes = IntStream.rangeClosed(1, 40)
                .<Callable<Void>>mapToObj(id -> () -> write(table, id))
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(8);
        for (Future<Void> write : pool.invokeAll(writes)) {
            write.get();
        }
        pool.shutdown();
        // Ten rows each are set to 100, deleted, joined by one of 1,000, and doubled.
        assertThat(Servers.total(table, "pay")).isEqualTo(String.valueOf(10 * 100 + (200 + 10 * 1000) + 2 * 210));
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    private Void write(EncryptedTable table, int id) throws SQLException {
        switch (id % 4) {
            case 0 -> table.update(id, Map.of("pay", 100));
            case 1 -> table.delete(id);
            case 2 -> table.insert(Map.of("id", 100 + id, "pay", 1000));
            default -> {
                try (Connection connection = source.getConnection()) {
                    connection.setAutoCommit(false);
                    BigDecimal pay = (BigDecimal) table.using(connection)
                            .getForUpdate(id)
                            .orElseThrow()
                            .get("pay");
                    table.using(connection).update(id, Map.of("pay", pay.add(pay)));
                    connection.commit();
                }
            }
        }
        return null;
    }

    @Test
    void aTransactionThatHasReadStillCannotOverwriteANewerValue() throws SQLException {
        EncryptedTable alone = Servers.staff(hermes, "guarded", 2);
        try (Connection connection = source.getConnection()) {
            connection.setAutoCommit(false);
            EncryptedTable table = alone.using(connection);
            table.get(1);
            alone.update(1, Map.of("pay", 50));
            assertChanged(() -> table.update(1, Map.of("pay", 2)));
            connection.rollback();

            sql(connection, "SELECT * FROM guarded");
            alone.update(1, Map.of("team", "new"));
            alone.update(1, Map.of("pay", 60));
            table.update(2, Map.of("pay", 3));
            assertChanged(() -> table.update(1, Map.of("team", "old")));
            connection.rollback();
        }
        assertThat(exported(alone).get(0)).containsExactly("1", "60", "10", "new");
    }

    private static void assertChanged(ThrowingCallable write) {
        assertThatThrownBy(write)
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getErrorCode()).isEqualTo(CHANGED));
    }
}
