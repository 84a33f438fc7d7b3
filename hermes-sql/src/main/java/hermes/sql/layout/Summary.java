package hermes.sql.layout;

import hermes.client.inventory.Field;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of an encrypted column, and how to read it.
 *
 * @param counts whether the number of values is wanted, and not their sum
 * @param ranges for {@link Form#ROW_SET}, a query for the ranges that its rows are in; null if they may be in any
 */
public record Summary(
        String sql,
        Field.Encrypted field,
        Form form,
        boolean counts,
        @Nullable String ranges) {
    /** What the aggregate gives. */
    public enum Form {
        CELL_TOTAL,
        PACK_TOTAL,
        /** The numbers of a group's rows, whose values the proxy takes from their packs. */
        ROW_SET
    }

    /** For a layout that does not show the server which values are NULL. */
    public Summary counting() {
        return new Summary(sql, field, form, true, ranges);
    }
}
