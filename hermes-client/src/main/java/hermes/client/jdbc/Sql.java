package hermes.client.jdbc;

import hermes.HermesException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Statements on one connection, in one {@link Session}. Names are always quoted, and users' values always bound. For
 * one thread.
 */
public final class Sql {
    public static final int DUPLICATE_KEY = 1062;
    public static final int NO_SUCH_TABLE = 1146;
    public static final int LOCK_TIMEOUT = 1205;

    /** The table is missing, is another of that name, is denied, or is left out of the caller's LOCK TABLES. */
    private static final Set<Integer> OUT_OF_REACH = Set.of(NO_SUCH_TABLE, 1049, 1054, 1142, 1100);

    /** What MySQL only warns of, in some modes or always, after it has cut, rounded or made up a value. */
    private static final Set<Integer> CHANGED_VALUE = Set.of(1048, 1264, 1265, 1292, 1364, 1366, 1406);

    /** The server's last word on a connection that was killed, or idle for too long. */
    private static final Set<Integer> ENDED = Set.of(1927, 4031);

    private final Connection connection;
    private final Session session;
    private final String locking;

    /** The characters beyond ASCII that are known to reach the server as they are. */
    private final BitSet intact = new BitSet();

    Sql(Connection connection, Session session, String locking) {
        this.locking = locking;
        this.connection = connection;
        this.session = session;
    }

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

    /** Whether a failure has ended the connection. */
    public static boolean isLost(SQLException failure) {
        return String.valueOf(failure.getSQLState()).startsWith("08") || ENDED.contains(failure.getErrorCode());
    }

    public Session session() {
        return session;
    }

    /**
     * The same, but its queries read the latest rows, not those of the snapshot, and keep others from changing them.
     */
    public Sql latest() {
        return new Sql(connection, session, " LOCK IN SHARE MODE");
    }

    /** What ends each of its queries. A subquery needs it too, and does not get it by itself. */
    public String locking() {
        return locking;
    }

    Connection connection() {
        return connection;
    }

    /** Runs a statement that must store its values exactly, and gives the number of rows. */
    public long update(String sql, List<? extends @Nullable Object> parameters) throws SQLException {
        return session.warning(() -> {
            try (PreparedStatement statement = prepare(sql, parameters)) {
                long rows = pastDeadlocks(bind(statement, parameters)::executeLargeUpdate);
                requireUnchanged(statement);
                return rows;
            }
        });
    }

    public long execute(String sql, @Nullable Object... parameters) throws SQLException {
        return update(sql, Arrays.asList(parameters));
    }

    /** For statements that are not to be prepared. */
    public void executeDirectly(String sql) throws SQLException {
        requireIntact(sql, List.of());
        run(sql);
    }

    /** Runs a statement in the dialect that it was written in. */
    public void executeIn(Dialect dialect, String sql) throws SQLException {
        requireIntact(sql, List.of());
        session.with(dialect.settings(sql), () -> run(sql));
    }

    /** Runs statements with another database as the default. */
    public <T> T using(String database, Session.Action<T> action) throws SQLException {
        executeDirectly("USE " + quote(database));
        return Transactions.then(action, () -> executeDirectly("USE " + quote(session.database())));
    }

    /** Runs a SHOW CREATE, whose answer is then in the default dialect. */
    public <T> T show(String sql, RowReader<T> reader) throws SQLException {
        requireIntact(sql, List.of());
        // Unconverted, a view or a trigger would come in the character set of the client that made it.
        List<Setting> settings =
                List.of(Setting.fixed(Setting.MODE, ""), Setting.fixed("character_set_results", "utf8mb4"));
        return session.with(settings, () -> {
            try (Statement statement = session.statement();
                    ResultSet row = statement.executeQuery(sql)) {
                row.next();
                return reader.read(row);
            }
        });
    }

    public <T> List<T> list(String sql, List<? extends @Nullable Object> parameters, RowReader<T> reader)
            throws SQLException {
        List<T> results = new ArrayList<>();
        try (PreparedStatement statement = prepare(sql, parameters);
                ResultSet rows = bind(statement, parameters).executeQuery()) {
            while (rows.next()) {
                results.add(reader.read(rows));
            }
            // A key that is no date would otherwise be compared as the zero date.
            requireUnchanged(statement);
        }
        return results;
    }

    /** As {@link #list}, of a table that need not be there, or be this account's to read. */
    public <T> List<T> listIfThere(String sql, List<?> parameters, RowReader<T> reader) throws SQLException {
        try {
            return list(sql, parameters, reader);
        } catch (SQLException e) {
            if (!OUT_OF_REACH.contains(e.getErrorCode())) {
                throw e;
            }
            return List.of();
        }
    }

    public long number(String sql, Object... parameters) throws SQLException {
        return list(sql, List.of(parameters), row -> row.getLong(1)).get(0);
    }

    /** Runs a query without holding all its rows. The handler must not use this connection. */
    public void stream(String sql, List<?> parameters, RowHandler handler) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters)) {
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

    /** Lifts the limit that a driver's {@code maxRows} gives every statement. */
    static <T extends Statement> T unlimited(T statement) throws SQLException {
        statement.setMaxRows(0);
        return statement;
    }

    private boolean run(String sql) throws SQLException {
        return pastDeadlocks(() -> {
            session.execute(sql);
            return true;
        });
    }

    /** A statement that commits by itself has done nothing if it loses a deadlock, as two CREATE TABLEs can have. */
    private <T> T pastDeadlocks(Session.Action<T> statement) throws SQLException {
        return connection.getAutoCommit() ? Transactions.repeated(statement) : statement.run();
    }

    private PreparedStatement prepare(String sql, List<? extends @Nullable Object> parameters) throws SQLException {
        requireIntact(sql, parameters);
        return unlimited(connection.prepareStatement(
                sql.startsWith("SELECT") && !sql.endsWith("FOR UPDATE") ? sql + locking : sql));
    }

    /**
     * A driver sends "?" for what its encoding lacks, and a server may read it in another encoding. Neither says so.
     */
    private void requireIntact(String sql, List<? extends @Nullable Object> parameters) throws SQLException {
        StringBuilder unseen = new StringBuilder();
        noteUnseen(sql, unseen);
        for (Object parameter : parameters) {
            if (parameter instanceof String text) {
                noteUnseen(text, unseen);
            }
        }
        if (unseen.isEmpty()) {
            return;
        }
        String sent = unseen.toString();
        String heard = list(
                        "SELECT HEX(CONVERT(? USING utf8mb4))",
                        List.of(sent),
                        row -> Objects.requireNonNullElse(row.getString(1), ""))
                .get(0);
        if (!sent.equals(new String(HexFormat.of().parseHex(heard), StandardCharsets.UTF_8))) {
            sent.codePoints().forEach(intact::clear);
            throw new HermesException("some text would not reach the server as it is: it is no valid Unicode, or the"
                    + " connection's character set lacks some of it; connect with"
                    + " characterEncoding=UTF-8, and no SET NAMES");
        }
    }

    private void noteUnseen(String text, StringBuilder unseen) {
        for (int i = 0; i < text.length(); ) {
            int character = text.codePointAt(i);
            if (character >= 0x80 && !intact.get(character)) {
                intact.set(character);
                unseen.appendCodePoint(character).append(' ');
            }
            i += Character.charCount(character);
        }
    }

    private static void requireUnchanged(Statement statement) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            // MariaDB's information_schema leaves out a table whose lock it did not get, and only warns.
            if (warning.getErrorCode() == LOCK_TIMEOUT) {
                throw new SQLException(warning.getMessage(), warning.getSQLState(), LOCK_TIMEOUT);
            }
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
