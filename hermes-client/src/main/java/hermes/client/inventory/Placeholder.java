package hermes.client.inventory;

import hermes.client.catalogue.Sign;
import hermes.client.jdbc.ColumnType;
import java.util.List;

/** What the server has in place of a view over encrypted columns. It is valid, so grants stay and dumps go on. */
public final class Placeholder {
    static final String COLUMN = "hermes_read_this_view_through_the_proxy";

    /** Reading it fails, even for a count of its rows, which would otherwise be a wrong number. */
    public static final String QUERY = query(COLUMN);

    private Placeholder() {}

    public static boolean has(List<ColumnType> columns) {
        return columns.size() == 1 && columns.get(0).name().startsWith(COLUMN);
    }

    /** The name of a column that tells one placeholder from those before it. */
    public static String freshColumn() {
        return COLUMN + "_" + Sign.freshMark();
    }

    public static String query(String column) {
        return "SELECT 1 AS " + column + " FROM (SELECT 1 AS n) AS one WHERE n = (SELECT 1 UNION ALL SELECT 1)";
    }
}
