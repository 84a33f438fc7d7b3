package hermes.client.inventory;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Records;
import hermes.client.catalogue.StoredEntry;
import hermes.client.jdbc.NamedLock;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One reading of a server's catalogues, beside the owner's records. Nothing in it has been checked. */
final class Survey {
    /** The table is gone, is another of that name, or is denied; or its database is. */
    private static final Set<Integer> ABSENT = Set.of(Sql.NO_SUCH_TABLE, 1049, 1054, 1142, 1143, 1044);

    final boolean ignoresCase;
    final Map<Place, List<Records.Kept>> records = new HashMap<>();
    final Map<Place, List<StoredEntry>> entries = new HashMap<>();
    final Map<Place, List<String>> packed = new HashMap<>();

    /** For each view, the tables whose entries or records have it. */
    final Map<Place, Set<Place>> holders = new HashMap<>();

    /** The tables and views that a running statement is about to change. */
    final Map<Place, Flux> changing = new HashMap<>();

    /** Why the catalogue of a database could not be read. */
    final Map<String, SQLException> unread = new HashMap<>();

    /** All that may be encrypted. */
    final Set<Place> places = new HashSet<>();

    /** @param known read before the server is, since an entry is committed before it is recorded */
    Survey(Sql sql, Collection<Records.Kept> known) throws SQLException {
        ignoresCase = sql.session().ignoresCaseOfTables();
        for (Records.Kept kept : known) {
            Place table = place(kept.database(), kept.entry().table());
            records.computeIfAbsent(table, place -> new ArrayList<>()).add(kept);
            note(table, kept.entry());
        }
        for (Place catalogue : sql.list(
                "SELECT table_schema, table_name FROM information_schema.tables"
                        + " WHERE table_name IN ('hermes_cells', 'hermes_columns')",
                List.of(),
                row -> new Place(row.getString(1), row.getString(2)))) {
            try {
                read(sql, catalogue);
            } catch (SQLException e) {
                if (Sql.isLost(e)) {
                    throw e;
                }
                if (!ABSENT.contains(e.getErrorCode())) {
                    watchAll(sql, catalogue.database(), e);
                }
            } catch (HermesException e) {
                watchAll(sql, catalogue.database(), new SQLException(e.getMessage(), e));
            }
        }
    }

    Place place(String database, String name) {
        return Place.of(ignoresCase, database, name);
    }

    private void read(Sql sql, Place catalogue) throws SQLException {
        // A catalogue that someone has locked, as a restore does, must not use up the lease of all the others.
        String select = "/*M! SET STATEMENT lock_wait_timeout = 0 FOR */ SELECT /*+ MAX_EXECUTION_TIME(400) */ ";
        if (catalogue.name().equalsIgnoreCase(CellCatalogue.TABLE)) {
            for (StoredEntry entry : sql.list(
                    select + StoredEntry.COLUMNS + " FROM " + catalogue.quoted(), List.of(), StoredEntry::new)) {
                Place table = place(catalogue.database(), entry.table());
                entries.computeIfAbsent(table, place -> new ArrayList<>()).add(entry);
                entry.claim().ifPresentOrElse(claim -> note(table, claim), () -> places.add(table));
                CellEntry claim = entry.claim().orElse(null);
                // The session that runs the statement holds this lock. Once it is free, the sign stays as it is.
                if (claim != null
                        && claim.change() != null
                        && NamedLock.ofTable(sql, table.database(), table.name())
                                .isHeld()) {
                    noteChange(table, claim);
                }
            }
            return;
        }
        for (Map.Entry<Place, String> column : sql.list(
                select + "table_name, column_name FROM " + catalogue.quoted() + " ORDER BY column_number",
                List.of(),
                row -> Map.entry(
                        place(catalogue.database(), String.valueOf(row.getString(1))),
                        String.valueOf(row.getString(2))))) {
            packed.computeIfAbsent(column.getKey(), place -> new ArrayList<>()).add(column.getValue());
            places.add(column.getKey());
        }
    }

    /** Any table of a database whose catalogue cannot be read may have got an entry meanwhile. */
    private void watchAll(Sql sql, String database, SQLException failure) throws SQLException {
        unread.put(place(database, "").database(), failure);
        places.addAll(sql.list(
                "SELECT table_name FROM information_schema.tables WHERE table_schema = ?"
                        + " AND table_name NOT IN ('hermes_cells', 'hermes_columns', 'hermes_tables')",
                List.of(database),
                row -> place(database, row.getString(1))));
    }

    private void note(Place table, CellEntry entry) {
        if (!entry.isTombstone()) {
            places.add(table);
        }
        views(table, entry).forEach(place -> {
            holders.computeIfAbsent(place, each -> new HashSet<>()).add(table);
            places.add(place);
        });
    }

    private void noteChange(Place table, CellEntry entry) {
        changing.put(
                table,
                new Flux(
                        true,
                        entry.forms().stream()
                                .flatMap(form -> form.hidden().stream())
                                .toList()));
        views(table, entry).forEach(view -> changing.putIfAbsent(view, new Flux(false, List.of())));
    }

    private Stream<Place> views(Place table, CellEntry entry) {
        return entry.in(table.database()).forms().stream()
                .flatMap(form -> form.views().stream())
                .map(view -> table.beside(ignoresCase, view));
    }
}
