package hermes.client.inventory;

import hermes.client.catalogue.Schema;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A column as its users declared it. A type is as {@code information_schema} gives COLUMN_TYPE, in lower case. */
public sealed interface Field {
    String name();

    String type();

    /** Whether a star includes it. */
    boolean visible();

    /** An ordinary column. */
    record Plain(
            String name,
            String type,
            boolean visible,
            @Nullable String charset,
            @Nullable String collation) implements Field {}

    /**
     * An encrypted column.
     *
     * @param defaultValue null for DEFAULT NULL, and for no default if the column is not nullable
     */
    record Encrypted(
            String name,
            String type,
            boolean visible,
            int scale,
            boolean nullable,
            @Nullable BigDecimal defaultValue,
            String comment)
            implements Field {
        /** The column that holds its cells. */
        public String stored() {
            return Schema.stored(name);
        }
    }

    /** A generated column that uses an encrypted one. The server has no column for it. */
    record Computed(
            String name,
            String type,
            boolean visible,
            String expression,
            boolean virtual,
            boolean nullable,
            String comment)
            implements Field {}
}
