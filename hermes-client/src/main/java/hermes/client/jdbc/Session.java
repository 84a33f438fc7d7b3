package hermes.client.jdbc;

import hermes.HermesException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * A connection for the length of one call, with every {@link Setting} as Hermes needs it. Closing it puts back what
 * was found, since the connection is a pool's or the caller's. For one thread.
 */
public final class Session implements AutoCloseable {
    private static final Set<Integer> NO_SUCH_VARIABLE = Set.of(1193, 1238);

    private static final String SESSION = "@@SESSION.";
    private static final String DATABASE = "HEX(DATABASE())";
    private static final String NAME_CASE = "@@lower_case_table_names";

    /** The note of a read of encrypted values that joined the caller's transaction. */
    private static final String HAS_READ = "has read";

    /** The settings that each release of a server has, by its version. */
    private static final Map<String, List<Setting>> KNOWN = new ConcurrentHashMap<>();

    private final Connection connection;
    private final Map<String, String> found = new HashMap<>();
    private final Map<String, String> current = new HashMap<>();
    private final TransactionNotes notes = new TransactionNotes(this);
    private final boolean joins;
    private boolean guardsRows;

    /** Statements under a setting. */
    public interface Action<T> {
        T run() throws SQLException;
    }

    Session(Connection connection, boolean joins) throws SQLException {
        this.connection = connection;
        this.joins = joins;
        List<Setting> settings = settings();
        List<String> expressions = new ArrayList<>(List.of(TransactionNotes.VARIABLE, NAME_CASE, DATABASE));
        settings.forEach(setting -> expressions.add(SESSION + setting.name()));
        Iterator<String> values = select(expressions).iterator();
        expressions.forEach(expression -> found.put(expression.replace(SESSION, ""), values.next()));
        current.putAll(found);
        set(wanted(settings));
    }

    /** Completes the constructor's work, under the settings that it has made. */
    void begin() throws SQLException {
        boolean open = joins && !found("in_transaction").equals("0");
        notes.read(found(TransactionNotes.VARIABLE), open);
        if (found(Setting.SNAPSHOT_ISOLATION).equals("1")) {
            guardsRows = open;
            // It fails a write to any stored row that is newer than the snapshot, and thousands of values share one.
            // That protects only a transaction that has read some of them, and might write back what it computed.
            set(Map.of(Setting.SNAPSHOT_ISOLATION, notes.has(HAS_READ) ? "1" : "0"));
        }
    }

    /** Makes each statement see what is committed, and wait only briefly for a lock. */
    void poll() throws SQLException {
        String isolation = found("tx_isolation").isEmpty() ? "transaction_isolation" : "tx_isolation";
        set(Map.of("autocommit", "1", Setting.TABLE_WAIT, "1", isolation, "READ-COMMITTED"));
    }

    public boolean isMariaDb() throws SQLException {
        return connection.getMetaData().getDatabaseProductVersion().contains("MariaDB");
    }

    public TransactionNotes notes() {
        return notes;
    }

    /** Whether the call is part of the caller's transaction. */
    public boolean joins() {
        return joins;
    }

    /** The name of the connection's database, or an error if it has none. */
    public String database() {
        if (found(DATABASE).equals("NULL")) {
            throw new HermesException("no database is selected; name one in the connection's settings");
        }
        return new String(HexFormat.of().parseHex(found(DATABASE)), StandardCharsets.UTF_8);
    }

    public boolean ignoresCaseOfTables() {
        return !found(NAME_CASE).equals("0");
    }

    /** Whether the session's own sql_mode has this mode. */
    public boolean hasMode(String mode) {
        return List.of(found(Setting.MODE).split(",", -1)).contains(mode);
    }

    /** For a statement with the caller's own SQL in it, which means what it would mean to the caller. */
    public <T> T inCallersMode(Action<T> action) throws SQLException {
        return with(List.of(Setting.fixed(Setting.MODE, found(Setting.MODE))), action);
    }

    /** For locking the user's own rows, on which the caller's transaction keeps the protection that it chose. */
    public <T> T guardingRows(Action<T> action) throws SQLException {
        return with(guardsRows ? List.of(Setting.fixed(Setting.SNAPSHOT_ISOLATION, "1")) : List.of(), action);
    }

    /** For copying a TIMESTAMP, which passes through local time, where an autumn hour comes twice. */
    public <T> T inUtc(Action<T> action) throws SQLException {
        return with(List.of(Setting.fixed("time_zone", "+00:00")), action);
    }

    /** For going through all the rows of a user's table, which may hold what today's mode would refuse. */
    public <T> T walking(RowKey key, Action<T> action) throws SQLException {
        return with(
                List.of(new Setting(Setting.MODE, Setting::anyDates)),
                () -> key.hasInstant() ? inUtc(action) : action.run());
    }

    /** For rebuilding a table, whose rows stay as they are whether or not their parents exist. */
    public <T> T rebuilding(Action<T> action) throws SQLException {
        List<Setting> settings =
                List.of(Setting.fixed("foreign_key_checks", "0"), Setting.fixed(Setting.TABLE_WAIT, "10"));
        return with(settings, () -> creating(action));
    }

    /** For CREATE and ALTER TABLE, which would otherwise give a TIMESTAMP the current time. Not in a transaction. */
    public <T> T creating(Action<T> action) throws SQLException {
        boolean implicit = found(Setting.TIMESTAMP_DEFAULTS).equals("0");
        return with(implicit ? List.of(Setting.fixed(Setting.TIMESTAMP_DEFAULTS, "1")) : List.of(), action);
    }

    /** For a statement whose warnings matter. Only then, since MySQL lets few accounts set this. */
    public <T> T warning(Action<T> action) throws SQLException {
        boolean deaf = found(Setting.WARNINGS).equals("0");
        return with(deaf ? List.of(Setting.fixed(Setting.WARNINGS, "64")) : List.of(), action);
    }

    /** For a sort that must see the whole of its text keys. */
    public <T> T sorting(SortRoom room, Action<T> action) throws SQLException {
        return with(
                List.of(
                        Setting.atLeast("max_sort_length", room.keyBytes()),
                        Setting.atLeast("sort_buffer_size", room.bufferBytes())),
                action);
    }

    @Override
    public void close() throws SQLException {
        set(found);
    }

    /** A variable as it was before the call; empty if the server has none of that name. */
    String found(String name) {
        return found.getOrDefault(name, "");
    }

    /** Records that the caller's transaction has seen encrypted values of its snapshot. */
    void noteRead() throws SQLException {
        if (found(Setting.SNAPSHOT_ISOLATION).equals("1")) {
            notes.add(HAS_READ);
        }
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = statement()) {
            statement.execute(sql);
        }
    }

    <T> T with(List<Setting> settings, Action<T> action) throws SQLException {
        if (settings.isEmpty()) {
            return action.run();
        }
        Map<String, String> before = Map.copyOf(current);
        set(wanted(settings));
        return Transactions.then(action, () -> set(before));
    }

    private Map<String, String> wanted(List<Setting> settings) {
        Map<String, String> wanted = new HashMap<>();
        settings.forEach(setting ->
                wanted.put(setting.name(), setting.wanted().apply(current.getOrDefault(setting.name(), ""))));
        return wanted;
    }

    private void set(Map<String, String> values) throws SQLException {
        Map<String, String> changes = new TreeMap<>(values);
        changes.entrySet().removeAll(current.entrySet());
        if (changes.isEmpty()) {
            return;
        }
        String statement = changes.entrySet().stream()
                .map(change -> "SESSION " + change.getKey() + " = " + literal(change.getValue()))
                .collect(Collectors.joining(", ", "SET ", ""));
        try {
            execute(statement);
        } catch (SQLException e) {
            throw new SQLException(
                    "Hermes needs " + statement + ", which failed: " + e.getMessage(),
                    e.getSQLState(),
                    e.getErrorCode(),
                    e);
        }
        current.putAll(changes);
    }

    private static String literal(String value) {
        if (!value.matches("[\\w,:+./ -]*")) {
            throw HermesException.of("the server reports a setting that it cannot have: %s", value);
        }
        return value.matches("\\d+|NULL|DEFAULT") ? value : "'" + value + "'";
    }

    private List<Setting> settings() throws SQLException {
        String version = connection.getMetaData().getDatabaseProductVersion();
        List<Setting> known = KNOWN.get(version);
        if (known != null) {
            return known;
        }
        List<Setting> present = new ArrayList<>();
        for (Setting setting : Setting.ALL) {
            try {
                select(List.of(SESSION + setting.name()));
                present.add(setting);
            } catch (SQLException e) {
                if (!NO_SUCH_VARIABLE.contains(e.getErrorCode())) {
                    throw e;
                }
            }
        }
        KNOWN.put(version, present);
        return present;
    }

    /** With a limit of its own, since the session's may be 0. */
    private List<String> select(List<String> expressions) throws SQLException {
        try (Statement statement = statement();
                ResultSet row = statement.executeQuery("SELECT " + String.join(", ", expressions) + " LIMIT 1")) {
            row.next();
            List<String> values = new ArrayList<>();
            while (values.size() < expressions.size()) {
                values.add(Objects.requireNonNullElse(row.getString(values.size() + 1), "NULL"));
            }
            return values;
        }
    }

    Statement statement() throws SQLException {
        Statement statement = Sql.unlimited(connection.createStatement());
        statement.setEscapeProcessing(false);
        return statement;
    }
}
