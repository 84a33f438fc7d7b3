package hermes.client.definition;

import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.Sign;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import hermes.core.cell.Cell;

/**
 * A column of cells as the server is told of it. Its guard, a check, keeps out a number that a direct writer pads to 48
 * bytes. Its default fails the guard, so that such a writer does not get NULL where the declared default belongs.
 */
public final class CellColumn {
    /** What the names of guards start with. */
    public static final String GUARD = "hermes_cells_only_";

    private static final int MARK = Byte.toUnsignedInt(Cell.MARK);

    private CellColumn() {}

    /** With its name. */
    public static String definition(Declared.Secret column) {
        String absent = column.defaultValue() == null ? "" : " DEFAULT ''";
        // MariaDB wants a default for an invisible column.
        String needed = !column.nullable() && !column.visible() ? " DEFAULT ''" : "";
        return Sql.quote(Schema.stored(column.name())) + " BINARY(48)"
                + (column.nullable() ? " NULL" + absent : " NOT NULL" + needed)
                + (column.visible() ? "" : " INVISIBLE");
    }

    /** A clause of ALTER TABLE. In MySQL a check's name is unique in its database. */
    public static String addGuard(String column) {
        return "ADD CONSTRAINT " + GUARD + Sign.freshMark() + " CHECK (ASCII(" + Sql.quote(Schema.stored(column))
                + ") = " + MARK + ")";
    }

    public static boolean isGuard(Phrase condition) {
        return condition.text().matches("(?s)\\(?ascii\\(`(?:[^`]|``)+`\\) = " + MARK + "\\)?");
    }
}
