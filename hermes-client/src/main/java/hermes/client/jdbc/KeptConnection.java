package hermes.client.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One connection and its session, for many short reads of the latest rows. For one thread at a time. */
public final class KeptConnection implements AutoCloseable {
    private final DataSource source;
    private @Nullable Sql open;

    public KeptConnection(DataSource source) {
        this.source = source;
    }

    /** Runs work that can be repeated. If it fails on a connection that has been used before, a new one is tried. */
    public <T> T read(Transactions.Work<T> work) throws SQLException {
        for (boolean fresh = open == null; ; fresh = true) {
            try {
                return work.run(open == null ? connect() : open);
            } catch (SQLException e) {
                Transactions.cleanUp(e, this::close);
                if (fresh) {
                    throw e;
                }
            }
        }
    }

    @Override
    public void close() throws SQLException {
        Sql last = open;
        open = null;
        if (last != null) {
            try (Connection connection = last.connection()) {
                if (!connection.isClosed()) {
                    last.session().close();
                }
            }
        }
    }

    private Sql connect() throws SQLException {
        Connection connection = source.getConnection();
        try {
            connection.setAutoCommit(true);
            Session session = new Session(connection, false);
            session.begin();
            session.poll();
            open = new Sql(connection, session, "");
            return open;
        } catch (SQLException | RuntimeException e) {
            Transactions.cleanUp(e, connection::close);
            throw e;
        }
    }
}
