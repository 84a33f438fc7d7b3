package hermes.cli.server;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.cli.options.DatabaseOptions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A connection for looking after a server, on which nothing waits without end. */
final class AdminSession implements AutoCloseable {
    private final Connection connection;
    private final int seconds;

    AdminSession(DatabaseOptions database, int seconds) throws SQLException {
        this(database.dataSource(), seconds);
    }

    AdminSession(MysqlDataSource source, int seconds) throws SQLException {
        this.connection = timed(source, seconds).getConnection();
        this.seconds = seconds;
    }

    static MysqlDataSource timed(MysqlDataSource source, int seconds) throws SQLException {
        // A statement that overruns is killed. The socket's limit is for a server that does not even do that.
        source.setSocketTimeout(2000 * seconds);
        source.setUseServerPrepStmts(false);
        return source;
    }

    /** Runs a statement, and gives the first column of its rows, if it has any. */
    List<String> run(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setQueryTimeout(seconds);
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<String> values = new ArrayList<>();
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        values.add(rows.getString(1));
                    }
                }
            }
            return values;
        }
    }

    String value(String expression) throws SQLException {
        return run("SELECT " + expression).get(0);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
