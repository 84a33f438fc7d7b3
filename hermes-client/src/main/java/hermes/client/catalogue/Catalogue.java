package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The two tables that describe a database's encrypted tables, as docs/tables.md specifies them. Where the server
 * ignores the case of names, {@link #schema} does too, and gives the spelling that locking or changing the entry needs.
 */
public record Catalogue(Sql sql, TableName table) {
    public static final String TABLES = "hermes_tables";
    public static final String COLUMNS = "hermes_columns";

    private static final int VERSION = 1;

    /** Where new rows go. */
    public record Frontier(String keyId, long nextRow, long lastPack) {}

    private record Entry(
            String name,
            int version,
            String keyColumn,
            String rowColumn,
            String keyId,
            @Nullable String oldKeyId) {}

    public void createTables() throws SQLException {
        sql.execute("""
                CREATE TABLE IF NOT EXISTS hermes_tables (
                  table_name VARCHAR(64) NOT NULL PRIMARY KEY,
                  version INT NOT NULL,
                  key_column VARCHAR(64) NOT NULL,
                  row_column VARCHAR(64) NOT NULL,
                  key_id CHAR(16) NOT NULL,
                  old_key_id CHAR(16),
                  next_row BIGINT NOT NULL,
                  last_pack BIGINT NOT NULL
                ) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin""");
        sql.execute("""
                CREATE TABLE IF NOT EXISTS hermes_columns (
                  table_name VARCHAR(64) NOT NULL,
                  column_number INT NOT NULL,
                  column_name VARCHAR(64) NOT NULL,
                  scale INT NOT NULL,
                  position INT NOT NULL,
                  PRIMARY KEY (table_name, column_number)
                ) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin""");
    }

    /** The table's schema, or an error if it is no encrypted table, or its entry does not fit it. */
    public Schema schema() throws SQLException {
        Entry entry = entry().orElseThrow(this::missing);
        if (entry.version() != VERSION) {
            throw HermesException.of(
                    "%s has catalogue version %d, and this Hermes reads version %d; upgrade it",
                    table, entry.version(), VERSION);
        }
        List<ColumnType> all = ColumnType.of(sql, table.name());
        if (all.isEmpty()) {
            throw missing();
        }
        List<Schema.Secret> secrets = sql.list(
                "SELECT column_number, column_name, scale, position FROM hermes_columns WHERE table_name ="
                        + " ? ORDER BY column_number",
                List.of(entry.name()),
                row -> new Schema.Secret(row.getInt(1), row.getString(2), row.getInt(3), row.getInt(4)));
        Schema schema = new Schema(
                new TableName(entry.name()),
                Schema.visible(all),
                secrets,
                entry.keyColumn(),
                entry.rowColumn(),
                entry.keyId(),
                entry.oldKeyId());
        new SchemaCheck(schema, all).ofPacks();
        return schema;
    }

    /** Fails unless a write to the table, and to these that belong to it, would happen whole or not at all. */
    public void requireTransactions(String... more) throws SQLException {
        List<String> names =
                Stream.concat(Stream.of(table.name(), TABLES), Stream.of(more)).toList();
        String one = "SELECT table_name, COALESCE(engine, 'a view') FROM information_schema.tables WHERE"
                + " table_schema = DATABASE()"
                + " AND table_name = ? AND COALESCE(engine, '') NOT IN ('InnoDB', 'RocksDB')";
        List<String> others = sql.list(
                String.join(" UNION ALL ", Collections.nCopies(names.size(), one)),
                names,
                row -> row.getString(1) + " is " + row.getString(2));
        if (!others.isEmpty()) {
            throw new DamageException(
                    table,
                    String.join(", ", others)
                            + ", and Hermes writes only to tables with transactions; use ENGINE = InnoDB");
        }
    }

    /** The encrypted columns of those tables, among these names, that have any. */
    public List<String> encryptedColumnsOf(List<String> tables) throws SQLException {
        List<Map.Entry<String, String>> all = new ArrayList<>(sql.listIfThere(
                "SELECT table_name, column_name FROM hermes_columns",
                List.of(),
                row -> Map.entry(row.getString(1), row.getString(2))));
        for (StoredEntry stored :
                sql.listIfThere("SELECT " + StoredEntry.COLUMNS + " FROM hermes_cells", List.of(), StoredEntry::new)) {
            String name = stored.table();
            for (Declared declared : stored.claim().map(CellEntry::forms).orElse(List.of())) {
                declared.hidden().forEach(column -> all.add(Map.entry(name, column)));
                declared.views()
                        .forEach(view -> view.columns().forEach(column -> all.add(Map.entry(view.name(), column))));
            }
            if (tables.stream().anyMatch(name::equalsIgnoreCase)) {
                for (ColumnType column : ColumnType.of(sql, name)) {
                    if (CellColumns.looksEncrypted(column)) {
                        all.add(Map.entry(name, column.name()));
                        all.add(Map.entry(name, column.name().substring(Schema.OWN.length())));
                    }
                }
            }
        }
        return all.stream()
                .filter(column -> tables.stream().anyMatch(column.getKey()::equalsIgnoreCase))
                .map(Map.Entry::getValue)
                .toList();
    }

    public boolean hasEntry() throws SQLException {
        return !entries().isEmpty();
    }

    /** Writes the entry of a new table, in place of any that an interrupted load left. */
    public void add(Schema schema, Frontier frontier) throws SQLException {
        remove();
        String name = table.onServer(sql);
        sql.execute(
                "INSERT INTO hermes_tables VALUES (?, ?, ?, ?, ?, NULL, ?, ?)",
                name,
                VERSION,
                schema.keyColumn(),
                schema.rowColumn(),
                frontier.keyId(),
                frontier.nextRow(),
                frontier.lastPack());
        for (Schema.Secret secret : schema.secrets()) {
            sql.execute(
                    "INSERT INTO hermes_columns VALUES (?, ?, ?, ?, ?)",
                    name,
                    secret.number(),
                    secret.name(),
                    secret.scale(),
                    secret.position());
        }
    }

    /** It deletes only what is there: a search for more would lock the gap in which another load inserts. */
    public void remove() throws SQLException {
        for (String catalogue : List.of(COLUMNS, TABLES)) {
            for (String name : sql.list(
                    "SELECT DISTINCT table_name FROM " + catalogue + " WHERE " + isThisTable(),
                    List.of(table.onServer(sql)),
                    row -> row.getString(1))) {
                sql.execute("DELETE FROM " + catalogue + " WHERE table_name = ?", name);
            }
        }
    }

    /** The test for this table in a catalogue, whose parameter is {@link TableName#onServer}. */
    String isThisTable() {
        return (sql.session().ignoresCaseOfTables() ? "LOWER(table_name)" : "table_name") + " = ?";
    }

    /** Locks the entry until the transaction ends. Inserts take turns by this lock, and so does a change of keys. */
    public Frontier lockFrontier() throws SQLException {
        return frontier(" FOR UPDATE");
    }

    /** The frontier of the transaction's snapshot. */
    public Frontier frontier() throws SQLException {
        return frontier("");
    }

    public void moveFrontier(Frontier frontier) throws SQLException {
        sql.execute(
                "UPDATE hermes_tables SET next_row = ?, last_pack = ? WHERE table_name = ?",
                frontier.nextRow(),
                frontier.lastPack(),
                table.name());
    }

    public void setKeys(String keyId, @Nullable String oldKeyId) throws SQLException {
        sql.execute(
                "UPDATE hermes_tables SET key_id = ?, old_key_id = ? WHERE table_name = ?",
                keyId,
                oldKeyId,
                table.name());
    }

    public HermesException missing() {
        return HermesException.of("there is no encrypted table %s in this database; hermes load makes one", table);
    }

    private Frontier frontier(String locking) throws SQLException {
        return sql
                .list(
                        "SELECT key_id, next_row, last_pack FROM hermes_tables WHERE table_name = ?" + locking,
                        List.of(table.name()),
                        row -> new Frontier(row.getString(1), row.getLong(2), row.getLong(3)))
                .stream()
                .findFirst()
                .orElseThrow(this::missing);
    }

    private Optional<Entry> entry() throws SQLException {
        List<Entry> entries = entries();
        if (entries.size() > 1) {
            throw new DamageException(
                    table,
                    "hermes_tables has the entries "
                            + entries.stream().map(Entry::name).toList()
                            + ", which are one name to this server; delete the stale one there and in hermes_columns");
        }
        return entries.stream().findFirst();
    }

    private List<Entry> entries() throws SQLException {
        try {
            return sql.list(
                    "SELECT table_name, version, key_column, row_column, key_id, old_key_id FROM hermes_tables WHERE "
                            + isThisTable(),
                    List.of(table.onServer(sql)),
                    row -> new Entry(
                            row.getString(1),
                            row.getInt(2),
                            row.getString(3),
                            row.getString(4),
                            row.getString(5),
                            row.getString(6)));
        } catch (SQLException e) {
            if (e.getErrorCode() != Sql.NO_SUCH_TABLE) {
                throw e;
            }
            return List.of();
        }
    }
}
