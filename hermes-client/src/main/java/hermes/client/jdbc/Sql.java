package hermes.client.jdbc;

import hermes.HermesException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Names are always quoted, and users' values always bound. */
public record Sql(Connection connection) {
    public static final int DUPLICATE_KEY = 1062;
    public static final int NO_SUCH_TABLE = 1146;

    /** What MySQL only warns of, in some modes or always, after it has cut, rounded or made up a value. */
    private static final Set<Integer> CHANGED_VALUE = Set.of(1048, 1264, 1265, 1292, 1364, 1366, 1406);

    /** Reads the current row. */
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** Takes the current row. */
    public interface RowHandler {
        void handle(ResultSet row) throws SQLException;
    }

    public static String quote(String name) {
        // Connector/J takes that for an escape, where the server does not, and would bind values in the wrong places.
        if (name.endsWith("\\") || name.contains("\\`")) {
            throw HermesException.of("rename %s: a name cannot have a backslash at its end or before a backtick", name);
        }
        return "`" + name.replace("`", "``") + "`";
    }

    public static String quoteAll(Collection<String> names) {
        return names.stream().map(Sql::quote).collect(Collectors.joining(", "));
    }

    public static String placeholders(int count) {
        return String.join(", ", Collections.nCopies(count, "?"));
    }

    /** Runs a statement that must store its values exactly, and gives the number of rows. */
    public long update(String sql, List<? extends @Nullable Object> parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            long rows = bind(statement, parameters).executeLargeUpdate();
            requireUnchanged(statement);
            return rows;
        }
    }

    public long execute(String sql, @Nullable Object... parameters) throws SQLException {
        return update(sql, Arrays.asList(parameters));
    }

    /** For statements that are not to be prepared. */
    public void executeDirectly(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.execute(sql);
        }
    }

    public <T> List<T> list(String sql, List<? extends @Nullable Object> parameters, RowReader<T> reader)
            throws SQLException {
        List<T> results = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet rows = bind(statement, parameters).executeQuery()) {
            while (rows.next()) {
                results.add(reader.read(rows));
            }
            // A key that is no date would otherwise be compared as the zero date.
            requireUnchanged(statement);
        }
        return results;
    }

    public long number(String sql, Object... parameters) throws SQLException {
        return list(sql, List.of(parameters), row -> row.getLong(1)).get(0);
    }

    /** Runs a query without holding all its rows. The handler must not use this connection. */
    public void stream(String sql, List<?> parameters, RowHandler handler) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            // Each driver has its own way to ask for it.
            boolean connectorJ = connection.getMetaData().getDriverName().startsWith("MySQL Connector");
            statement.setFetchSize(connectorJ ? Integer.MIN_VALUE : 16);
            try (ResultSet rows = bind(statement, parameters).executeQuery()) {
                while (rows.next()) {
                    handler.handle(rows);
                }
            }
        }
    }

    private static void requireUnchanged(Statement statement) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            if (CHANGED_VALUE.contains(warning.getErrorCode())) {
                throw new HermesException("a value does not fit its column: " + warning.getMessage());
            }
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, List<? extends @Nullable Object> parameters)
            throws SQLException {
        for (int i = 0; i < parameters.size(); i++) {
            statement.setObject(i + 1, parameters.get(i));
        }
        return statement;
    }
}
