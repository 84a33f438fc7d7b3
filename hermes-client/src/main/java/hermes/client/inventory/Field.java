package hermes.client.inventory;

import hermes.client.catalogue.Schema;
import java.math.BigDecimal;
import java.nio.file.Path;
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
     * @param packing null for a column of cells
     */
    record Encrypted(
            String name,
            String type,
            boolean visible,
            int scale,
            boolean nullable,
            @Nullable BigDecimal defaultValue,
            String comment,
            @Nullable Packing packing)
            implements Field {
        /** A column of cells. */
        public Encrypted(
                String name,
                String type,
                boolean visible,
                int scale,
                boolean nullable,
                @Nullable BigDecimal defaultValue,
                String comment) {
            this(name, type, visible, scale, nullable, defaultValue, comment, null);
        }

        /** The column that holds its cells. A packed table has none of this name. */
        public String stored() {
            return Schema.stored(name);
        }

        /** The server's column whose privileges are this one's. */
        public String anchor() {
            return packing == null ? stored() : Schema.PACK;
        }
    }

    /**
     * Where the values of a packed table's column are.
     *
     * @param table as the catalogue spells it
     * @param rowColumn the column of row numbers, which are the keys in the packs
     * @param keyColumn the one by which users name a row
     * @param number the column's, in the table of packs
     * @param otherOrder the owner's record, if that has the table's columns in another order than the catalogue
     */
    record Packing(
            String database,
            String table,
            String rowColumn,
            String keyColumn,
            int number,
            @Nullable Path otherOrder) {}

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
