package hermes.sql.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sum adds up. All of it is SQL.
 *
 * @param stored what stands for the value
 * @param test what a row must pass to count; null if all do
 * @param factors plain numbers by which the value is multiplied
 * @param table null unless the query reads one table, and so has no row twice
 */
public record Addends(
        String stored,
        @Nullable String test,
        List<String> factors,
        @Nullable OneTable table,
        boolean mariadb) {
    /**
     * The rows of a query over one table.
     *
     * @param from with that word
     * @param where null if it takes all rows
     * @param locking its locking clause, or empty
     * @param repeatable whether the condition chooses the same rows again, also in a statement of its own
     */
    public record OneTable(
            String from, String alias, @Nullable String where, String locking, boolean repeatable, boolean grouped) {}

    /** The product of the factors. As a DECIMAL, it cannot overflow where the client's would not. */
    public static String product(List<String> factors) {
        return factors.isEmpty()
                ? "1"
                : (factors.size() > 1 ? "CAST(1 AS DECIMAL(1)) * " : "") + String.join(" * ", factors);
    }

    /** The value in the rows that pass the test, if there is one, and NULL in the others. */
    public static String where(@Nullable String test, String value) {
        return test == null ? value : "IF(" + test + ", " + value + ", NULL)";
    }
}
