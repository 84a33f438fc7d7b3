package hermes.client.catalogue;

import hermes.client.Column;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * The table that describes a database's tables of cells. An entry counts only with its MAC, and beside the owner's
 * record.
 */
public record CellCatalogue(Sql sql, TableName table, KeyChain keys) {
    public static final String TABLE = "hermes_cells";
    public static final String CELL_TYPE = "binary(48)";

    /** What a call is going to do, which decides how it locks the entry. */
    public enum Use {
        READ(""),
        /** Writers share their lock, so that a change of keys waits for them and they do not wait for each other. */
        WRITE(" LOCK IN SHARE MODE"),
        CHANGE(" FOR UPDATE");

        private final String locking;

        Use(String locking) {
            this.locking = locking;
        }
    }

    /** An entry, and the table that it has been held against. */
    public record Opened(CellEntry entry, Schema schema) {}

    /** The names under which the table has an entry: none or one, unless the server has come to ignore their case. */
    public static List<String> spellings(Sql sql, TableName table) throws SQLException {
        return sql.listIfThere(
                "SELECT table_name FROM hermes_cells WHERE " + new Catalogue(sql, table).isThisTable(),
                List.of(table.onServer(sql)),
                row -> row.getString(1));
    }

    public static void remove(Sql sql, TableName table) throws SQLException {
        for (String name : spellings(sql, table)) {
            sql.execute("DELETE FROM hermes_cells WHERE table_name = ?", name);
        }
    }

    public void createTable() throws SQLException {
        sql.execute("""
                CREATE TABLE IF NOT EXISTS hermes_cells (
                  table_name VARCHAR(64) NOT NULL PRIMARY KEY,
                  key_id CHAR(16) NOT NULL,
                  entry MEDIUMBLOB NOT NULL,
                  mac BINARY(32) NOT NULL
                ) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin""");
    }

    public Opened open(Use use) throws SQLException {
        CellEntry entry = entry(use);
        List<ColumnType> all = ColumnType.of(sql, table.name());
        if (all.isEmpty()) {
            throw new Catalogue(sql, table).missing();
        }
        Schema schema = schema(entry, all);
        new SchemaCheck(schema, all).ofCells();
        OwnerRecord record = new OwnerRecord(sql, table, keys);
        record.require(schema, entry.generation(), use != Use.READ);
        if (use != Use.READ) {
            new Catalogue(sql, table).requireTransactions(TABLE);
        }
        record.catchUp(entry);
        return new Opened(entry, schema);
    }

    /** The schema that an entry gives to these columns. */
    public Schema schema(CellEntry entry, List<ColumnType> all) {
        List<String> names = all.stream()
                .map(column -> column.name().toLowerCase(Locale.ROOT))
                .toList();
        List<Schema.Secret> secrets = new ArrayList<>();
        for (Column.Encrypted column : entry.columns()) {
            int position = names.indexOf((Schema.OWN + column.name()).toLowerCase(Locale.ROOT));
            secrets.add(new Schema.Secret(secrets.size() + 1, column.name(), column.scale(), position));
        }
        secrets.sort(Comparator.comparingInt(Schema.Secret::position));
        List<ColumnType> plain = all.stream()
                .filter(column ->
                        secrets.stream().noneMatch(secret -> secret.stored().equalsIgnoreCase(column.name())))
                .toList();
        String key = entry.key();
        return new Schema(
                table,
                plain,
                List.copyOf(secrets),
                key == null ? Schema.ROW_ID : key,
                key == null ? Schema.ROW_ID : Schema.HIDDEN_ROW,
                entry.keyId(),
                entry.oldKeyId());
    }

    /** Stores an entry, in place of any other. */
    public void put(CellEntry entry) throws SQLException {
        byte[] bytes = entry.bytes();
        byte[] mac = keys.byId(entry.keyId()).cells().key().macOfEntry(bytes);
        // One statement, since a search for a missing row would lock the gap in which another load inserts.
        sql.execute(
                "INSERT INTO hermes_cells VALUES (?, ?, ?, ?) ON DUPLICATE KEY UPDATE key_id = ?, entry = ?, mac = ?",
                entry.table(),
                entry.keyId(),
                bytes,
                mac,
                entry.keyId(),
                bytes,
                mac);
    }

    private CellEntry entry(Use use) throws SQLException {
        List<String> names = sql.session().ignoresCaseOfTables() ? spellings(sql, table) : List.of(table.name());
        if (names.size() > 1) {
            throw new DamageException(
                    table,
                    "hermes_cells has the entries " + names
                            + ", which are one name to this server; delete the stale one");
        }
        List<CellEntry> entries = names.isEmpty()
                ? List.of()
                : sql.list(
                        "SELECT key_id, entry, mac FROM hermes_cells WHERE table_name = ?" + use.locking,
                        names,
                        row -> authentic(names.get(0), row));
        return entries.stream().findFirst().orElseThrow(new Catalogue(sql, table)::missing);
    }

    private CellEntry authentic(String name, ResultSet row) throws SQLException {
        String keyId = row.getString(1);
        byte[] bytes = row.getBytes(2);
        CellEntry entry = bytes != null
                        && MessageDigest.isEqual(keys.byId(keyId).cells().key().macOfEntry(bytes), row.getBytes(3))
                ? CellEntry.parse(bytes)
                : null;
        if (entry == null || !entry.table().equals(name)) {
            throw new DamageException(
                    table,
                    "its entry in hermes_cells is not one that the owner wrote for it; restore that row from a backup");
        }
        return entry;
    }
}
