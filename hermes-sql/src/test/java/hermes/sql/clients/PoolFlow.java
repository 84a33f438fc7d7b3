package hermes.sql.clients;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import hermes.sql.twin.Stage;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;

/** An application on HikariCP, whose connections and cached statements serve one borrower after another. */
final class PoolFlow {
    private PoolFlow() {}

    /** Two connections, on which Connector/J keeps the statements that the server has prepared. */
    static HikariDataSource pool(String url) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url);
        config.setUsername(Stage.APP.user());
        config.setPassword(Stage.APP.password());
        config.setMaximumPoolSize(2);
        config.addDataSourceProperty("useServerPrepStmts", "true");
        config.addDataSourceProperty("cachePrepStmts", "true");
        return new HikariDataSource(config);
    }

    static void run(Endpoint at, Transcript seen) throws Exception {
        try (HikariDataSource pool = pool(at.url("mysql") + "&useLocalSessionState=true")) {
            seen.step("a borrower leaves a transaction open, and another a failed statement");
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                connection.setAutoCommit(false);
                seen.note(statement.executeUpdate("UPDATE account SET balance = 91827019"));
            }
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                seen.fails(() -> statement.execute("UPDATE account SET balance = balance - 91827002"));
                Transcript.refused(at, () -> statement.execute("UPDATE account SET visits = balance + 91827018"));
                connection.setReadOnly(true);
                seen.rows(statement.executeQuery("SELECT SUM(balance) FROM account"));
            }

            seen.step("four threads share the connections, and lose no update");
            Set<Long> connections = new HashSet<>();
            List<Callable<Long>> transfers = new ArrayList<>();
            for (int i = 1; i <= 16; i++) {
                BigDecimal amount = BigDecimal.valueOf(i, 2);
                transfers.add(() -> transfer(pool, amount));
            }
            ExecutorService threads = Executors.newFixedThreadPool(4);
            try {
                for (Future<Long> done : threads.invokeAll(transfers)) {
                    connections.add(done.get());
                }
            } finally {
                threads.shutdown();
            }
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                seen.note(connections.size() <= 2, connection.isValid(60), connection.getAutoCommit());
                seen.result(statement.executeQuery("SELECT id, balance FROM account ORDER BY id"));
            }
        }
    }

    /** Gives the id of the connection that it had. */
    private static long transfer(DataSource pool, BigDecimal amount) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement move = connection.prepareStatement(
                        "UPDATE account SET balance = balance + ? WHERE id = ? AND balance >= ?");
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            for (int id = 1; id <= 2; id++) {
                move.setBigDecimal(1, id == 1 ? amount : amount.negate());
                move.setInt(2, id);
                move.setLong(3, 91827000);
                move.executeUpdate();
            }
            connection.commit();
            try (ResultSet id = statement.executeQuery("SELECT CONNECTION_ID()")) {
                id.next();
                return id.getLong(1);
            }
        }
    }
}
