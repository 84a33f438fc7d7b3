package hermes.sql.layout;

import hermes.client.inventory.Field;
import org.jspecify.annotations.Nullable;

/** All that a plan needs to know of how one encrypted column is stored. */
public sealed interface Layout permits CellLayout, PackLayout {
    static Layout of(Field.Encrypted field) {
        return field.packing() == null ? new CellLayout(field) : new PackLayout(field);
    }

    /** What stands for the value in a row of the table with this alias. It is NULL in a row that a join makes up. */
    String stored(String alias);

    /** Whether that is also NULL wherever the value is, so that the server can test for it. */
    boolean showsNull();

    /** Whether {@link #sum} can do without {@link Addends#table}. */
    boolean sumsRepeatedRows();

    /** The aggregate from which the proxy reads the sum; null if the server has none for these. */
    @Nullable
    Summary sum(Addends addends);
}
