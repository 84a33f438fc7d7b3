package hermes.cli.sql;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import hermes.sql.serve.RunningProxy;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The way from {@code hermes sql} to the server: through a private proxy, or directly. */
record Route(
        Connection connection,
        @Nullable RunningProxy proxy,
        @Nullable Gate gate) implements AutoCloseable {
    /** The most that any server takes. There is one client, and it already holds the statement. */
    private static final int PACKET_BYTES = 1 << 30;

    static Route direct(DatabaseOptions database) throws SQLException {
        return new Route(database.dataSource().getConnection(), null, null);
    }

    /** Where the keys, the account or the URL allow no proxy, the statements that need none still run. */
    static Route withKeys(DatabaseOptions database, KeyOptions keys, boolean localSums) throws SQLException {
        MysqlDataSource source = database.dataSource();
        RunningProxy proxy;
        try {
            proxy = keys.addTo(database.proxy())
                    .localSums(localSums)
                    .maxPacketBytes(PACKET_BYTES)
                    .start();
        } catch (HermesException | SQLException e) {
            return new Route(
                    source.getConnection(),
                    null,
                    new Gate(source, KeyOptions.publicKeys(keys.named()), Failures.describe(e)));
        }
        try {
            MysqlDataSource through = new MysqlDataSource();
            through.setUrl(proxy.url());
            return new Route(through.getConnection(), proxy, null);
        } catch (SQLException | RuntimeException e) {
            try (proxy) {
                throw e;
            }
        }
    }

    /** Fails if the statement must not be sent this way. */
    void admit(String sql) throws SQLException {
        if (gate != null) {
            gate.admit(sql);
        }
    }

    @Override
    public void close() throws SQLException {
        try (proxy;
                gate) {
            connection.close();
        }
    }
}
