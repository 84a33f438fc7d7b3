package hermes.client.plan;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.StoredEntry;
import hermes.client.inventory.Place;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The views that the entries of other tables have. One that uses several protected tables is in the entry of each. */
public final class KeptViews {
    private KeptViews() {}

    /** Only authentic entries count, since a view's query is run. */
    static Map<Place, Declared.View> authentic(Sql sql, KeyChain keys, Place table) throws SQLException {
        Map<Place, Declared.View> views = new HashMap<>();
        boolean ignoresCase = sql.session().ignoresCaseOfTables();
        for (Map.Entry<Place, StoredEntry> other : others(sql, table).entrySet()) {
            Place holder = other.getKey();
            of(sql, other.getValue(), holder, keys).forEach(view -> views.put(holder.beside(ignoresCase, view), view));
        }
        return views;
    }

    /** By the server's word, since the other tables may be under other keys. */
    public static Set<Place> claimed(Sql sql, Place table) throws SQLException {
        Set<Place> views = new HashSet<>();
        boolean ignoresCase = sql.session().ignoresCaseOfTables();
        for (Map.Entry<Place, StoredEntry> other : others(sql, table).entrySet()) {
            Place holder = other.getKey();
            Optional<CellEntry> claim = other.getValue().claim();
            if (claim.isPresent()) {
                views(sql, claim.get(), holder).forEach(view -> views.add(holder.beside(ignoresCase, view)));
            }
        }
        return views;
    }

    /** The tables whose entries say that they have a view, or will have. */
    public static List<Place> holders(Sql sql, Place view) throws SQLException {
        boolean ignoresCase = sql.session().ignoresCaseOfTables();
        List<Place> holders = new ArrayList<>();
        others(sql, view).forEach((holder, stored) -> {
            if (stored.claim().stream()
                    .flatMap(entry -> entry.in(holder.database()).forms().stream())
                    .flatMap(form -> form.views().stream())
                    .anyMatch(each -> holder.beside(ignoresCase, each).equals(view))) {
                holders.add(holder);
            }
        });
        return holders;
    }

    private static List<Declared.View> views(Sql sql, CellEntry entry, Place holder) throws SQLException {
        return entry.in(holder.database())
                .settled(sql, holder.database())
                .declared()
                .views();
    }

    private static Map<Place, StoredEntry> others(Sql sql, Place table) throws SQLException {
        Map<Place, StoredEntry> entries = new HashMap<>();
        for (String database : sql.list(
                "SELECT table_schema FROM information_schema.tables WHERE table_name = ?",
                List.of(CellCatalogue.TABLE),
                row -> row.getString(1))) {
            String query =
                    "SELECT " + StoredEntry.COLUMNS + " FROM " + new Place(database, CellCatalogue.TABLE).quoted();
            for (StoredEntry stored : sql.listIfThere(query, List.of(), StoredEntry::new)) {
                entries.put(Place.of(sql.session().ignoresCaseOfTables(), database, stored.table()), stored);
            }
        }
        entries.remove(table);
        return entries;
    }

    private static List<Declared.View> of(Sql sql, StoredEntry stored, Place holder, KeyChain keys)
            throws SQLException {
        try {
            CellEntry entry = stored.authentic(keys);
            boolean replayed = new OwnerRecord(holder.database(), holder.name(), keys)
                    .entries().stream()
                            .anyMatch(own -> own.generation() > entry.generation()
                                    && !own.declared()
                                            .views()
                                            .equals(entry.declared().views()));
            return replayed ? List.of() : views(sql, entry, holder);
        } catch (HermesException foreignOrDamaged) {
            return List.of();
        }
    }
}
