package hermes.client.inventory;

import hermes.client.catalogue.Lease;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The encrypted tables of a server, checked against their MACs, their columns and the owner's record. No answer is
 * older than the lease, so whoever changes a table's entry and then waits for longer knows that every proxy has seen
 * it. Safe to share between threads.
 */
public interface Inventory {
    Duration LEASE = Lease.LENGTH;

    /** The names, in lower case, of all that {@link #find} may give or refuse, in whatever database. */
    Set<String> watched() throws SQLException;

    /** Null for an ordinary table or view, and for none. Fails if it should have encrypted columns and is damaged. */
    @Nullable
    Relation find(String database, String name) throws SQLException;

    /** All that {@link #find} gives without failing. */
    List<Relation> all() throws SQLException;

    /** Whether a table has this ordinary column. An inventory of a server asks that, whatever the lease. */
    default boolean hasColumn(String database, String table, String column) throws SQLException {
        return find(database, table) instanceof Relation.Table found
                && found.fields().stream()
                        .anyMatch(field ->
                                field instanceof Field.Plain && field.name().equalsIgnoreCase(column));
    }

    /** Null unless a proxy is changing that table or view. Until then {@link #find} asks the server at each call. */
    default @Nullable Flux flux(String database, String name) throws SQLException {
        return null;
    }

    /** The names, in lower case, of the ordinary views over tables of cells. These may be older than the lease. */
    default Set<String> ordinaryViews() throws SQLException {
        return Set.of();
    }

    /**
     * Such a view, and then those under it. Empty unless a new row of a table under it gets more than NULLs in its
     * cells.
     */
    default List<Relation.View> viewsOverCells(String database, String name) throws SQLException {
        return List.of();
    }

    /** The connections over which its catalogues can be changed. */
    default DataSource source() throws SQLException {
        throw new SQLException("this inventory has no server");
    }

    /** Ends the lease, as after a change to a table. */
    void forget();
}
