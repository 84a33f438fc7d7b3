package hermes.client.inventory;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The views that the server has kept, since they show only plain columns, as one search has found them.
 *
 * @param until when the next search is due. It opens every table, so it takes only a small share of the time
 * @param sources for each, the encrypted tables and the other such views that it reads
 * @param names theirs, in lower case
 */
record OrdinaryViews(long until, Map<Place, List<Place>> sources, Set<String> names, Map<Place, Relation.View> read) {
    private static final int SHARE = 20;
    private static final String SELECT = "/*M! SET STATEMENT lock_wait_timeout = 0 FOR */ SELECT ";

    /** @param before what stays if the server gives no answer, as while some table is being altered */
    static OrdinaryViews search(Sql sql, Survey survey, @Nullable OrdinaryViews before) throws SQLException {
        long start = System.nanoTime();
        Map<Place, List<Place>> sources = before == null ? Map.of() : before.sources;
        try {
            sources = sources(sql, survey);
        } catch (SQLException e) {
            if (Sql.isLost(e)) {
                throw e;
            }
        } catch (HermesException warnedOf) {
            // The next search may find that table free.
        }
        return new OrdinaryViews(
                start + Math.max(Inventory.LEASE.toNanos(), SHARE * (System.nanoTime() - start)),
                sources,
                sources.keySet().stream()
                        .map(view -> view.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.toUnmodifiableSet()),
                new ConcurrentHashMap<>());
    }

    boolean holds() {
        return System.nanoTime() - until < 0;
    }

    /** Empty if it has gone since. */
    static List<Relation.View> view(Sql sql, Place place) throws SQLException {
        List<String> columns = ColumnType.of(sql, place.database(), place.name()).stream()
                .map(ColumnType::name)
                .toList();
        return sql.list(
                "SELECT view_definition, is_updatable, check_option, collation_connection"
                        + " FROM information_schema.views WHERE table_schema = ? AND table_name = ?",
                List.of(place.database(), place.name()),
                row -> new Relation.View(
                        place.database(),
                        place.name(),
                        columns,
                        row.getString(1),
                        "YES".equals(row.getString(2)),
                        "NONE".equals(row.getString(3)) ? "" : "WITH " + row.getString(3) + " CHECK OPTION",
                        row.getString(4)));
    }

    private static Map<Place, List<Place>> sources(Sql sql, Survey survey) throws SQLException {
        List<Map.Entry<Place, String>> views = sql.list(
                SELECT + "table_schema, table_name, IFNULL(view_definition, '') FROM information_schema.views"
                        + " WHERE table_schema" + Place.USERS_DATABASES,
                List.of(),
                row -> Map.entry(
                        survey.place(row.getString(1), row.getString(2)),
                        row.getString(3).toLowerCase(Locale.ROOT)));
        Map<Place, List<Place>> sources = new HashMap<>();
        for (Set<Place> known = survey.entries.keySet(); !known.isEmpty(); ) {
            Map<Place, List<Place>> next = new HashMap<>();
            for (Map.Entry<Place, String> view : views) {
                List<Place> own = known.stream()
                        .filter(place -> view.getValue().contains(place.quoted().toLowerCase(Locale.ROOT)))
                        .toList();
                if (!own.isEmpty() && !sources.containsKey(view.getKey())) {
                    next.put(view.getKey(), own);
                }
            }
            sources.putAll(next);
            known = next.keySet();
        }
        return sources;
    }
}
