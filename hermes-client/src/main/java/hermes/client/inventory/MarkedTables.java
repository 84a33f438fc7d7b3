package hermes.client.inventory;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The tables and views that have a column of Hermes', whatever the catalogues say: renamed ones, copies, and those
 * whose entry is lost. To find them all the server must open every table, and every statement of a proxy waits for
 * that. So on a large server only the first search is whole; later ones take new names, and some old ones in turn.
 */
final class MarkedTables {
    private static final long QUICK = Duration.ofMillis(50).toNanos();

    /** Searches take at most one part in so many of the time. */
    private static final int SHARE = 20;

    private static final String USERS = "table_schema" + Place.USERS_DATABASES;
    private static final String MARKED = "SELECT DISTINCT table_schema, table_name FROM information_schema.columns"
            + " WHERE LOWER(LEFT(column_name, 7)) = '" + Schema.OWN + "' AND (column_type = 'binary(48)' OR"
            + " column_name = '" + Schema.PACK + "' OR column_name LIKE '" + Placeholder.COLUMN + "%')"
            + " AND table_name NOT LIKE '%!_hermes!_%' ESCAPE '!' AND ";

    private final Set<Place> marked = new HashSet<>();

    /** All that the server has, those that were looked at longest ago first. Empty while whole searches are quick. */
    private final Deque<Place> turns = new ArrayDeque<>();

    private long next = System.nanoTime();

    Set<Place> current(Sql sql) throws SQLException {
        long start = System.nanoTime();
        if (start - next >= 0) {
            if (turns.isEmpty()) {
                searchAll(sql);
            } else {
                searchSome(sql);
            }
            next = start + SHARE * Math.min(System.nanoTime() - start, 10 * QUICK);
        }
        return marked;
    }

    /** Makes the next call search. */
    void forget() {
        next = System.nanoTime();
    }

    private void searchAll(Sql sql) throws SQLException {
        long start = System.nanoTime();
        List<Place> all = names(sql);
        if (!search(sql, USERS, List.of(), Set.copyOf(marked))) {
            for (Place place : all) {
                searchOne(sql, place);
            }
        }
        if (System.nanoTime() - start > QUICK) {
            turns.addAll(all);
        }
    }

    private void searchSome(Sql sql) throws SQLException {
        Set<Place> all = new HashSet<>(names(sql));
        marked.retainAll(all);
        turns.retainAll(all);
        turns.forEach(all::remove);
        for (Place fresh : all) {
            searchOne(sql, fresh);
            turns.addLast(fresh);
        }
        long start = System.nanoTime();
        for (int left = turns.size(); left > 0 && System.nanoTime() - start < QUICK / 5; left--) {
            turns.addLast(turns.removeFirst());
            searchOne(sql, turns.getLast());
        }
    }

    private void searchOne(Sql sql, Place place) throws SQLException {
        search(sql, "table_schema = ? AND table_name = ?", List.of(place.database(), place.name()), Set.of(place));
    }

    /** Gives whether it got an answer. A table that is being altered, or an odd view, must not fail all the others. */
    private boolean search(Sql sql, String condition, List<String> parameters, Set<Place> covered) throws SQLException {
        try {
            List<Place> found = places(sql, MARKED + condition, parameters);
            marked.removeAll(covered);
            marked.addAll(found);
            return true;
        } catch (SQLException e) {
            if (Sql.isLost(e)) {
                throw e;
            }
            return false;
        } catch (HermesException warnedOf) {
            return false;
        }
    }

    private static List<Place> names(Sql sql) throws SQLException {
        return places(sql, "SELECT table_schema, table_name FROM information_schema.tables WHERE " + USERS, List.of());
    }

    private static List<Place> places(Sql sql, String query, List<String> parameters) throws SQLException {
        boolean ignoresCase = sql.session().ignoresCaseOfTables();
        return sql.list(query, parameters, row -> Place.of(ignoresCase, row.getString(1), row.getString(2)));
    }
}
