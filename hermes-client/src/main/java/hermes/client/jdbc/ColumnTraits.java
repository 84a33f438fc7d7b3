package hermes.client.jdbc;

import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column with all else that the server says of it.
 *
 * @param extra as {@code information_schema} gives it, in lower case
 */
public record ColumnTraits(
        ColumnType type,
        boolean nullable,
        String extra,
        @Nullable String charset,
        @Nullable String collation,
        String comment) {
    /** The columns of a table or view, in order; none if there is no such table. */
    public static List<ColumnTraits> of(Sql sql, String database, String table) throws SQLException {
        return sql.list(
                "SELECT " + ColumnType.SELECTED + ", is_nullable = 'YES', extra, character_set_name, collation_name,"
                        + " column_comment FROM information_schema.columns WHERE table_schema = ? AND table_name = ?"
                        + " ORDER BY ordinal_position",
                List.of(database, table),
                row -> new ColumnTraits(
                        ColumnType.from(row),
                        row.getBoolean(7),
                        Objects.requireNonNullElse(row.getString(8), "").toLowerCase(Locale.ROOT),
                        row.getString(9),
                        row.getString(10),
                        Objects.requireNonNullElse(row.getString(11), "")));
    }

    public static List<ColumnType> types(List<ColumnTraits> columns) {
        return columns.stream().map(ColumnTraits::type).toList();
    }

    public String name() {
        return type.name();
    }

    public boolean visible() {
        return !extra.contains("invisible");
    }

    public boolean generated() {
        return extra.contains("virtual generated") || extra.contains("stored generated");
    }
}
