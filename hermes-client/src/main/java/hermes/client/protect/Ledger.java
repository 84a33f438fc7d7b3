package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.StoredEntry;
import hermes.client.catalogue.TableName;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.plan.Subject;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A table's entry, on the server and in the owner's record, as a conversion reads and replaces it. */
final class Ledger {
    private final Sql sql;
    private final LockWaits waits;
    private final TableName table;
    private final KeyChain keys;
    private final CellCatalogue catalogue;

    /** What the server had when it was last read. */
    private Optional<CellEntry> seen = Optional.empty();

    Ledger(LockWaits waits, TableName table, KeyChain keys) {
        this.sql = waits.sql();
        this.waits = waits;
        this.table = table;
        this.keys = keys;
        this.catalogue = new CellCatalogue(sql, table, keys);
    }

    /** The table and its entry, held against each other and against the record. */
    Subject read() throws SQLException {
        OwnerRecord record = new OwnerRecord(sql, table, keys);
        List<ColumnType> columns = ColumnType.of(sql, table.name());
        requireTable(columns);
        Optional<StoredEntry> stored = catalogue.stored(CellCatalogue.Use.READ);
        seen = stored.flatMap(StoredEntry::claim);
        CellEntry entry;
        if (record.exists() || stored.filter(row -> !row.claimsTombstone()).isPresent()) {
            entry = stored.orElseThrow(record::lostEntry).authentic(keys);
            record.require(entry, columns.stream().map(ColumnType::name).toList(), true);
            record.catchUp(entry);
            entry = entry.settled(sql, sql.session().database());
            entry = entry.isTombstone() ? anew(Optional.of(entry)) : entry;
        } else {
            entry = anew(Optional.ofNullable(authenticTombstone(stored))
                    .or(() -> record.entries().stream().max(Comparator.comparingLong(CellEntry::generation))));
        }
        Subject subject = new Subject(sql, entry.in(sql.session().database()), TableDefinition.read(sql, table.name()));
        subject.columns().check();
        List<ColumnTraits> traits = ColumnTraits.of(sql, sql.session().database(), table.name());
        subject.columns()
                .requireOneForm(cells -> CellColumns.isInUse(traits, cells)
                        || subject.definition().texts().stream()
                                .anyMatch(text -> text.contains(Sql.quote(cells)) && text.contains("CHECK")));
        return subject;
    }

    /** Whether the entry that was last read has a change of schema, which {@link #read} has settled only in memory. */
    boolean hasChange() {
        return seen.map(CellEntry::change).isPresent();
    }

    void requireWritable() throws SQLException {
        new OwnerRecord(sql, table, keys).requireWritable();
        if (ColumnType.of(sql, CellCatalogue.TABLE).isEmpty()) {
            catalogue.createTable();
        }
        new Catalogue(sql, table).requireTransactions(CellCatalogue.TABLE);
    }

    /** Fails if someone else has written since it was read, as a rekey may. */
    void write(CellEntry entry) throws SQLException {
        waits.patiently(() -> Transactions.once(sql, inTransaction -> {
            // Locking a row that is not there would lock the gap in which another table's is inserted.
            if (seen.isPresent()
                    && !catalogue
                            .stored(CellCatalogue.Use.CHANGE)
                            .flatMap(StoredEntry::claim)
                            .equals(seen)) {
                throw HermesException.of("the entry of %s has changed meanwhile; run the same command again", table);
            }
            if (seen.isPresent() && !seen.get().table().equals(entry.table())) {
                CellCatalogue.remove(sql, table);
            }
            catalogue.put(entry);
            return true;
        }));
        seen = catalogue
                .stored(CellCatalogue.Use.READ)
                .flatMap(StoredEntry::claim)
                .filter(now -> now.generation() == entry.generation())
                .or(() -> Optional.of(entry));
        new OwnerRecord(sql, table, keys).keep(entry);
    }

    private void requireTable(List<ColumnType> columns) throws SQLException {
        if (columns.isEmpty()) {
            throw HermesException.of("there is no table %s in this database", table);
        }
        if (Schema.isPacked(columns)) {
            throw HermesException.of(
                    "%s is a packed table, whose columns cannot change; give it cells with hermes convert first",
                    table);
        }
        if (sql.number(
                        "SELECT COUNT(*) FROM information_schema.views WHERE table_schema = DATABASE()"
                                + " AND table_name = ?",
                        table.name())
                > 0) {
            throw HermesException.of("%s is a view; name the table under it", table);
        }
    }

    private @Nullable CellEntry authenticTombstone(Optional<StoredEntry> stored) {
        try {
            return stored.map(row -> row.authentic(keys)).orElse(null);
        } catch (HermesException underRetiredKey) {
            return null;
        }
    }

    /** The entry of an ordinary table. It continues an earlier one, so that machines which missed that catch up. */
    private CellEntry anew(Optional<CellEntry> earlier) {
        CellEntry first = CellEntry.first(
                sql.session().database(),
                table.onServer(sql),
                keys.first().id(),
                CellEntry.Origin.USER,
                List.of(),
                Declared.NOTHING);
        return earlier.map(first::continuing).orElse(first);
    }
}
