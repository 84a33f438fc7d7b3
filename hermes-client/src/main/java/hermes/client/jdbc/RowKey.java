package hermes.client.jdbc;

import hermes.HermesException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A unique index without NULLs, by which to walk through a table and to name its rows. A row's key is a list of SQL
 * literals that equal it exactly and compare as the index sorts, which a value's own text may do neither of. Use it
 * within {@link Session#walking}.
 */
public record RowKey(String index, List<ColumnTraits> parts) {
    /** These sort by their numbers. */
    private static final Set<String> NUMBERED = Set.of("enum", "set", "bit");

    /** A table's keys, the primary one first. */
    public static List<RowKey> all(Sql sql, String database, String table, List<ColumnTraits> columns)
            throws SQLException {
        Map<String, List<String>> indexes = new LinkedHashMap<>();
        for (Map.Entry<String, String> part : sql.list(
                "SELECT index_name, column_name FROM information_schema.statistics WHERE table_schema = ? AND"
                        + " table_name = ? AND non_unique = 0 AND index_type = 'BTREE' AND "
                        + (sql.session().isMariaDb() ? "ignored = 'NO'" : "is_visible = 'YES'")
                        + " ORDER BY index_name <> 'PRIMARY', index_name, seq_in_index",
                List.of(database, table),
                row -> Map.entry(row.getString(1), Objects.requireNonNullElse(row.getString(2), "")))) {
            indexes.computeIfAbsent(part.getKey(), name -> new ArrayList<>()).add(part.getValue());
        }
        Map<String, ColumnTraits> usable = columns.stream()
                .filter(column -> !column.nullable() && !column.type().isDocument())
                .collect(Collectors.toMap(ColumnTraits::name, column -> column));
        return indexes.entrySet().stream()
                .filter(each -> usable.keySet().containsAll(each.getValue()))
                .map(each -> new RowKey(
                        each.getKey(), each.getValue().stream().map(usable::get).toList()))
                .toList();
    }

    /** What is wrong with a table that had a key on these columns, and has none. */
    public static String lacking(List<String> columns) {
        return "no unique index without NULLs identifies its rows; put back the one on " + String.join(", ", columns);
    }

    public List<String> names() {
        return parts.stream().map(ColumnTraits::name).toList();
    }

    /** The table, to be read by this index alone, so that no other row is locked. */
    public String on(String table) {
        return Sql.quote(table) + " FORCE INDEX (" + Sql.quote(index) + ")";
    }

    /** What a query selects first, for {@link #read}. */
    public String selected() {
        return parts.stream().map(RowKey::selected).collect(Collectors.joining(", "));
    }

    public List<String> read(ResultSet row) throws SQLException {
        List<String> key = new ArrayList<>(parts.size());
        for (ColumnTraits part : parts) {
            key.add(literal(part, row.getString(key.size() + 1)));
        }
        return key;
    }

    /** The condition for the row with this key. */
    public String is(List<String> key) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> Sql.quote(parts.get(i).name()) + " = " + key.get(i))
                .collect(Collectors.joining(" AND "));
    }

    public String isAny(List<List<String>> keys) {
        return keys.stream().map(this::is).collect(Collectors.joining(" OR "));
    }

    /** The end of a query for the rows that follow a key, or for the first ones. */
    public String page(@Nullable List<String> after, int rows) {
        return (after == null ? "" : " WHERE " + follows(after, 0)) + " ORDER BY " + Sql.quoteAll(names()) + " LIMIT "
                + rows;
    }

    boolean hasInstant() {
        return parts.stream().anyMatch(part -> part.type().isInstant());
    }

    private String follows(List<String> key, int from) {
        String name = Sql.quote(parts.get(from).name());
        String larger = name + " > " + key.get(from);
        if (parts.get(from).type().dataType().equals("enum")) {
            // An index finds only an ENUM that is equal. Commas in its members add numbers that match nothing.
            int members = parts.get(from).type().sqlType().split(",", -1).length;
            larger = IntStream.rangeClosed(Integer.parseInt(key.get(from)) + 1, members + 1)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(", ", name + " IN (", ")"));
        }
        return from == parts.size() - 1
                ? larger
                : "(" + larger + " OR " + name + " = " + key.get(from) + " AND " + follows(key, from + 1) + ")";
    }

    private static String selected(ColumnTraits part) {
        ColumnType type = part.type();
        String name = Sql.quote(part.name());
        if (type.isString()) {
            return "HEX(" + name + ")";
        }
        // A FLOAT prints only six digits; as a DOUBLE it prints all.
        String value = NUMBERED.contains(type.dataType())
                ? "CAST(" + name + " AS UNSIGNED)"
                : type.isFloatingPoint() ? name + " + 0e0" : name;
        return "CAST(" + value + " AS CHAR)";
    }

    private static String literal(ColumnTraits part, @Nullable String text) {
        ColumnType type = part.type();
        if (text == null || !text.chars().allMatch(c -> Character.digit(c, 16) >= 0 || "+-.: ".indexOf(c) >= 0)) {
            throw HermesException.of("Hermes cannot name rows by %s, of type %s", part.name(), type.dataType());
        }
        if (type.isString()) {
            return (type.isText() ? "_" + part.charset() + " X'" : "X'") + text + "'";
        }
        if (type.isFloatingPoint()) {
            return text.contains("e") ? text : text + "e0";
        }
        return type.isExactNumber() || NUMBERED.contains(type.dataType()) ? text : "'" + text + "'";
    }
}
