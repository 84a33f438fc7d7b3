package hermes.client.inventory;

import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.Records;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.Sign;
import hermes.client.catalogue.StoredEntry;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a survey says of one name against its MAC, the owner's record and the server's columns.
 *
 * @param seen is told each record that is now the newest
 * @param read the columns of each name, read once, so that a change's sign and its table are of one moment
 */
record Examination(
        Sql sql,
        KeyChain keys,
        Survey survey,
        PackedRecords packs,
        Consumer<Records.Kept> seen,
        Map<Place, List<ColumnTraits>> read) {
    Examination(Sql sql, KeyChain keys, Survey survey, PackedRecords packs, Consumer<Records.Kept> seen) {
        this(sql, keys, survey, packs, seen, new HashMap<>());
    }

    @Nullable
    Relation of(Place place) throws SQLException {
        List<ColumnTraits> columns = columns(place);
        List<ColumnType> types = ColumnTraits.types(columns);
        Relation.View found = null;
        for (Place table : survey.holders.getOrDefault(place, Set.of())) {
            Relation.View view = view(place, types, table);
            if (view != null && found != null && !view.query().equals(found.query())) {
                throw damage(
                        place,
                        "the entries of two tables have different queries for it; make it anew, and run"
                                + " hermes protect again for both");
            }
            found = view == null ? found : view;
        }
        if (found != null) {
            return found;
        }
        if (Placeholder.has(types)) {
            throw damage(
                    place,
                    "it stands for a view that no entry has; if its encrypted columns were dropped, drop it or"
                            + " make it anew, or else restore hermes_cells from a backup");
        }
        if (Schema.isPacked(types)) {
            return packed(place, columns);
        }
        CellEntry entry = entry(place, types);
        if (entry != null && !entry.isTombstone()) {
            Relation.Table table = table(place, entry, columns);
            packs.giveWayTo(place.database(), place.name(), entry);
            return table;
        }
        if (types.stream().anyMatch(CellColumns::looksEncrypted)) {
            throw damage(
                    place,
                    "it has columns of cells, and hermes_cells has no entry for it; if it was renamed,"
                            + " undo that, or else restore that row from a backup");
        }
        if (survey.packed.containsKey(place)) {
            if (types.isEmpty()) {
                throw missing(place);
            }
            throw damage(place, "the catalogue has it as a packed table; if that is gone for good, run hermes drop");
        }
        packs.requireNone(place.database(), place.name());
        return null;
    }

    private Relation.Table table(Place place, CellEntry entry, List<ColumnTraits> columns) throws SQLException {
        if (columns.isEmpty()) {
            throw missing(place);
        }
        CellColumns held = new CellColumns(entry, ColumnTraits.types(columns));
        held.check();
        held.requireOneForm(stored -> CellColumns.isInUse(columns, stored));
        List<String> key = entry.key();
        if (!held.present().columns().isEmpty()) {
            List<List<String>> keys = RowKey.all(sql, place.database(), place.name(), columns).stream()
                    .map(RowKey::names)
                    .filter(each -> each.stream().noneMatch(name -> holdsSecret(entry, name)))
                    .toList();
            if (keys.isEmpty()) {
                throw damage(place, RowKey.lacking(key));
            }
            key = keys.contains(key) ? key : keys.get(0);
        }
        return new Shapes(place.database(), entry, columns, key).table();
    }

    private static boolean holdsSecret(CellEntry entry, String column) {
        return entry.declared().names().stream()
                .anyMatch(name -> Declared.has(List.of(name, Schema.stored(name)), column));
    }

    private Relation.@Nullable View view(Place place, List<ColumnType> types, Place table) throws SQLException {
        CellEntry entry = entry(table, ColumnTraits.types(columns(table)));
        if (entry == null) {
            return null;
        }
        for (Declared.View view : entry.in(table.database()).declared().views()) {
            if (table.beside(survey.ignoresCase, view).equals(place)) {
                if (types.isEmpty()) {
                    throw missing(place);
                }
                if (entry.move() == null && !Placeholder.has(types)) {
                    throw damage(
                            place, "it is no longer the view that hermes protect kept; run that again for " + table);
                }
                return Shapes.view(table.database(), view);
            }
        }
        return null;
    }

    private Relation packed(Place place, List<ColumnTraits> columns) throws SQLException {
        record(place).requireNoneOpen(ColumnTraits.types(columns));
        if (!survey.packed.containsKey(place)) {
            throw damage(place, "it has packs, and hermes_columns has no row for it; restore those from a backup");
        }
        return new PackedShape(sql, place, columns).relation(packs);
    }

    /** Null if neither the server nor the owner knows of encrypted columns there. */
    private @Nullable CellEntry entry(Place table, List<ColumnType> types) throws SQLException {
        OwnerRecord record = record(table);
        List<StoredEntry> stored = survey.entries.getOrDefault(table, List.of());
        if (stored.size() > 1) {
            throw CellCatalogue.ambiguous(
                    stored.stream().map(StoredEntry::table).toList());
        }
        if (!record.exists() && stored.stream().allMatch(StoredEntry::claimsTombstone)) {
            return null;
        }
        if (stored.isEmpty()) {
            throw record.lostEntry();
        }
        CellEntry entry = stored.get(0).authentic(keys);
        record.require(entry, types.stream().map(ColumnType::name).toList(), true);
        record.catchUp(entry).forEach(seen);
        if (entry.change() == null) {
            return entry;
        }
        Sign sign = entry.change().sign();
        return entry.settled(sign.isGiven(columns(survey.place(sign.databaseFrom(table.database()), sign.name()))));
    }

    private List<ColumnTraits> columns(Place place) throws SQLException {
        List<ColumnTraits> columns = read.get(place);
        if (columns == null) {
            columns = ColumnTraits.of(sql, place.database(), place.name());
            read.put(place, columns);
        }
        return columns;
    }

    private OwnerRecord record(Place table) throws SQLException {
        SQLException failure = survey.unread.get(table.database());
        if (failure != null && survey.places.contains(table)) {
            throw new SQLException(
                    "cannot read the catalogue of " + table.database() + ": " + failure.getMessage(),
                    failure.getSQLState(),
                    failure.getErrorCode(),
                    failure);
        }
        new Records(keys).requireSound(table.database(), table.name());
        return new OwnerRecord(table.database(), table.name(), keys, survey.records.getOrDefault(table, List.of()));
    }

    private static SQLException missing(Place place) {
        return new SQLException("Table '" + place + "' doesn't exist", "42S02", Sql.NO_SUCH_TABLE);
    }

    private static DamageException damage(Place place, String finding) {
        return new DamageException(place.toString(), finding);
    }
}
