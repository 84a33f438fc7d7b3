package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.core.cell.CellKey;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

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

    /**
     * An entry, and the table that it has been held against.
     *
     * @param stored the same with its change of schema, if it has one
     */
    public record Opened(CellEntry entry, Schema schema, CellEntry stored) {}

    /** The names under which the table has an entry: none or one, unless the server has come to ignore their case. */
    public static List<String> spellings(Sql sql, TableName table) throws SQLException {
        return sql.listIfThere(
                "SELECT table_name FROM hermes_cells WHERE " + new Catalogue(sql, table).isThisTable(),
                List.of(table.onServer(sql)),
                row -> row.getString(1));
    }

    /** Whether the server says that the table has cells. */
    public static boolean claims(Sql sql, TableName table) throws SQLException {
        return !claimed(sql, table).stream().allMatch(StoredEntry::claimsTombstone);
    }

    public static List<StoredEntry> claimed(Sql sql, TableName table) throws SQLException {
        return sql.listIfThere(
                "SELECT " + StoredEntry.COLUMNS + " FROM hermes_cells WHERE " + new Catalogue(sql, table).isThisTable(),
                List.of(table.onServer(sql)),
                StoredEntry::new);
    }

    public static void remove(Sql sql, TableName table) throws SQLException {
        for (String name : spellings(sql, table)) {
            sql.execute("DELETE FROM hermes_cells WHERE table_name = ?", name);
        }
    }

    public void createTable() throws SQLException {
        createTable(sql, TABLE);
    }

    /** The same in any database. The name is given as SQL. */
    public static void createTable(Sql sql, String catalogue) throws SQLException {
        sql.execute("CREATE TABLE IF NOT EXISTS " + catalogue + """
                (
                  table_name VARCHAR(64) NOT NULL PRIMARY KEY,
                  key_id CHAR(16) NOT NULL,
                  entry MEDIUMBLOB NOT NULL,
                  mac BINARY(32) NOT NULL
                ) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin""");
    }

    public Opened open(Use use) throws SQLException {
        OwnerRecord record = new OwnerRecord(sql, table, keys);
        CellEntry entry = entry(use);
        if (entry.move() != null || entry.change() != null) {
            // The snapshot's entry may be out of date. The table's lock keeps its form until the transaction ends.
            entry = use == Use.READ ? entry(Use.WRITE) : entry;
            sql.list("SELECT 1 FROM " + Sql.quote(table.name()) + " LIMIT 0", List.of(), row -> true);
        }
        CellColumns columns =
                new CellColumns(entry.settled(sql, sql.session().database()), ColumnType.of(sql, table.name()));
        if (columns.all().isEmpty()) {
            throw new Catalogue(sql, table).missing();
        }
        columns.check();
        record.require(entry, columns.names(), use != Use.READ);
        if (use != Use.READ) {
            new Catalogue(sql, table).requireTransactions(TABLE);
        }
        record.catchUp(entry);
        if (columns.present().columns().isEmpty()) {
            throw HermesException.of(
                    "%s has no encrypted column now%s",
                    table, entry.move() == null ? "" : ": a protect or unprotect of it has not ended");
        }
        return new Opened(columns.entry(), columns.schema(table), entry);
    }

    /** The table's row of the catalogue, if it has one. */
    public Optional<StoredEntry> stored(Use use) throws SQLException {
        List<String> names = sql.session().ignoresCaseOfTables() ? spellings(sql, table) : List.of(table.name());
        if (names.size() > 1) {
            throw ambiguous(names);
        }
        String query = "SELECT " + StoredEntry.COLUMNS + " FROM hermes_cells WHERE table_name = ?" + use.locking;
        return names.isEmpty()
                ? Optional.empty()
                : sql.listIfThere(query, names, StoredEntry::new).stream().findFirst();
    }

    public static DamageException ambiguous(List<String> names) {
        return new DamageException(
                names.get(0),
                "hermes_cells has the entries " + names + ", which are one name to this server; delete the stale one");
    }

    /** Stores an entry, in place of any other. */
    public void put(CellEntry entry) throws SQLException {
        put(sql, TABLE, entry, keys);
    }

    /** The same in any catalogue, whose name is given as SQL. */
    public static void put(Sql sql, String catalogue, CellEntry entry, KeyChain keys) throws SQLException {
        CellKey key = keys.byId(entry.keyId()).cells().key();
        byte[] bytes = Envelope.seal(entry, key);
        byte[] mac = key.macOfEntry(bytes);
        // One statement, since a search for a missing row would lock the gap in which another load inserts.
        sql.execute(
                "INSERT INTO " + catalogue
                        + " VALUES (?, ?, ?, ?) ON DUPLICATE KEY UPDATE key_id = ?, entry = ?, mac = ?",
                entry.table(),
                entry.keyId(),
                bytes,
                mac,
                entry.keyId(),
                bytes,
                mac);
    }

    private CellEntry entry(Use use) throws SQLException {
        return stored(use).orElseThrow(new Catalogue(sql, table)::missing).authentic(keys);
    }
}
