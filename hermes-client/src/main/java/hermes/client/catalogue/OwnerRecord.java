package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The newest entry of a table that the owner has seen, kept in each key folder. A MAC cannot stop a server from losing
 * an entry or bringing back an older one, and values would then go to it in the clear, or under a retired key.
 *
 * <p>An entry is committed before it is recorded. So make this object first and read the entry second: an entry older
 * than the record is then the server's doing.
 */
public final class OwnerRecord {
    private final String database;
    private final String table;
    private final KeyChain keys;
    private final List<Path> files;
    private final List<Records.Kept> known;

    /** Fails if the connection has no database. */
    public OwnerRecord(Sql sql, TableName table, KeyChain keys) {
        this(sql.session().database(), table.onServer(sql), keys);
    }

    /** The names are as the server keeps them. */
    public OwnerRecord(String database, String table, KeyChain keys) {
        this.database = database;
        this.table = table;
        this.keys = keys;
        this.files = new Records(keys).files(database, table);
        this.known = files.stream().map(Records::read).filter(Objects::nonNull).toList();
    }

    /** With what was read earlier, or seen and not written. */
    public OwnerRecord(String database, String table, KeyChain keys, List<Records.Kept> known) {
        this.database = database;
        this.table = table;
        this.keys = keys;
        this.files = new Records(keys).files(database, table);
        this.known = known;
    }

    /** Whether the table should have encrypted columns. */
    public boolean exists() {
        return known.stream().anyMatch(kept -> !kept.entry().isTombstone());
    }

    public List<CellEntry> entries() {
        return known.stream().map(Records.Kept::entry).toList();
    }

    /** For a table of which nothing authentic is known. */
    public void requireNoneOpen(List<ColumnType> plain) {
        known.forEach(
                kept -> requireHidden(kept, plain.stream().map(ColumnType::name).toList()));
    }

    /**
     * An older entry may still be read, as from a backup, and written to if it gives nothing away. Only a newer one of
     * this very table opens a column: another table of the same name, or a copy in another database, does not.
     *
     * @param columns the names of all the columns that the table has
     */
    public void require(CellEntry entry, List<String> columns, boolean writing) {
        for (Records.Kept kept : known) {
            CellEntry own = kept.entry();
            if (own.equals(entry) || succeeds(entry, own)) {
                continue;
            }
            if (entry.change() != null && own.generation() >= entry.generation()) {
                throw stale(kept, "its schema is being changed");
            }
            if (entry.move() != null) {
                if (own.generation() >= entry.generation()) {
                    throw stale(kept, "columns are being protected or unprotected");
                }
                requireHidden(kept, entry.move().columns());
            }
            requireHidden(kept, entry.isTombstone() ? encrypted(own) : columns);
            if (writing && own.generation() > entry.generation() && !own.keyId().equals(entry.keyId())) {
                throw stale(kept, "new values go under key " + entry.keyId());
            }
        }
    }

    public DamageException lostEntry() {
        return new DamageException(
                table,
                "you have a record of it, and hermes_cells has no entry; restore that row from a backup, or if the"
                        + " table is gone for good, delete " + known.get(0).file());
    }

    public void requireWritable() {
        for (Path file : files) {
            if (!Records.isWritable(file)) {
                throw HermesException.of(
                        "cannot keep the record of %s in %s: it is read-only", table, file.resolveSibling(""));
            }
        }
    }

    /** For the maker of an entry, who must be able to keep it. */
    public void keep(CellEntry entry) {
        files.forEach(file -> Records.write(file, database, entry));
        new PackedRecords(keys).forget(database, table);
    }

    /** It works on a damaged record too. */
    public static void forget(Sql sql, TableName table, KeyChain keys) {
        String database = sql.session().database();
        new Records(keys).files(database, table.onServer(sql)).forEach(Records::delete);
        new PackedRecords(keys).forget(database, table.onServer(sql));
    }

    /**
     * Keeps an authentic entry that another machine has made. A folder that cannot be written keeps what it was given.
     *
     * @return what each folder has now, or would have
     */
    public List<Records.Kept> catchUp(CellEntry entry) {
        return files.stream().map(file -> catchUp(file, entry)).toList();
    }

    private Records.Kept catchUp(Path file, CellEntry entry) {
        for (Records.Kept kept : known) {
            if (kept.file().equals(file) && !replaces(entry, kept.entry())) {
                return kept;
            }
        }
        Records.Kept now = Records.read(file);
        if ((now == null || replaces(entry, now.entry())) && Records.isWritable(file)) {
            Records.write(file, database, entry);
        }
        return new Records.Kept(file, database, entry);
    }

    private boolean replaces(CellEntry entry, CellEntry own) {
        return succeeds(entry, own)
                || (own.generation() < entry.generation()
                        && entry.whilePlain().names().containsAll(encrypted(own)));
    }

    private boolean succeeds(CellEntry entry, CellEntry own) {
        return entry.id().equals(own.id())
                && entry.generation() > own.generation()
                && entry.database().equals(database);
    }

    private void requireHidden(Records.Kept kept, List<String> open) {
        for (String column : encrypted(kept.entry())) {
            if (Declared.has(open, column)) {
                throw stale(kept, "the column " + column + " is not encrypted");
            }
        }
    }

    private static List<String> encrypted(CellEntry entry) {
        return entry.forms().stream().flatMap(form -> form.names().stream()).toList();
    }

    private DamageException stale(Records.Kept kept, String claim) {
        return new DamageException(
                table,
                "the server's catalogue differs from your own record, and says that " + claim
                        + "; if you have restored an old backup, or this is another table of the same name, delete "
                        + kept.file());
    }
}
