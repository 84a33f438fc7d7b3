package hermes.client.packs;

import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.StoredEntry;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.NewName;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The entry that a packed table has in the catalogue of cells, once it has had cells or a view. */
public record ViewsEntry(Sql sql, TableName table, KeyChain keys) {
    private static final int LOCK_SECONDS = 60;

    /** Empty unless it or the owner's record has a view, of which there is no other copy. */
    public Optional<CellEntry> withViews() throws SQLException {
        OwnerRecord record = new OwnerRecord(sql, table, keys);
        Optional<StoredEntry> stored = catalogue().stored(CellCatalogue.Use.READ);
        if (stored.flatMap(StoredEntry::claim).filter(CellEntry::hasViews).isEmpty()
                && record.entries().stream().noneMatch(CellEntry::hasViews)) {
            return Optional.empty();
        }
        String database = sql.session().database();
        return Optional.of(checked(stored.orElseThrow(record::lostEntry), record)
                .in(database)
                .settled(sql, database));
    }

    /** Signs it with another key, once no view of the table is being made. */
    void moveTo(String keyId) throws SQLException {
        new NewName(sql, table).lock().holding(LOCK_SECONDS, () -> {}, () -> {
            OwnerRecord record = new OwnerRecord(sql, table, keys);
            StoredEntry stored = catalogue().stored(CellCatalogue.Use.READ).orElse(null);
            if (stored == null || stored.claimsTombstone()) {
                return false;
            }
            CellEntry entry = checked(stored, record).withKeys(keyId, null);
            Transactions.once(sql, inTransaction -> {
                catalogue().put(entry);
                return true;
            });
            record.catchUp(entry);
            return true;
        });
    }

    private CellEntry checked(StoredEntry stored, OwnerRecord record) throws SQLException {
        CellEntry entry = stored.authentic(keys);
        List<String> columns =
                ColumnType.of(sql, table.name()).stream().map(ColumnType::name).toList();
        record.require(entry, columns, true);
        return entry;
    }

    private CellCatalogue catalogue() {
        return new CellCatalogue(sql, table, keys);
    }
}
