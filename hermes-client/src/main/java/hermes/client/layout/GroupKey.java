package hermes.client.layout;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * A column to group by. The server groups for a loadable aggregate by sorting, and a sort reads only the start of a
 * long value. So each key knows how long its values are, and gets room for all of that.
 *
 * @param length the most characters that a value has; 0 unless it is a string or a document
 * @param longText whether it is grouped as a string whose length was measured
 */
public record GroupKey(ColumnType column, int length, boolean longText) {
    /** Up to this declared length, room for it costs less than finding the longest value. */
    private static final int SHORT = 255;

    private static final int MAX_LENGTH = 65_535;

    /** The key for the rows that the FROM and WHERE clauses in {@code rows} choose. */
    public static GroupKey of(Sql sql, ColumnType column, String rows, List<Object> parameters) throws SQLException {
        if (!isLong(column)) {
            return new GroupKey(column, column.isString() ? (int) column.length() : 0, false);
        }
        String name = Sql.quote(column.name());
        String query = "SELECT MAX(" + (column.isString() ? "CHAR_LENGTH(" : "LENGTH(") + name + "))"
                + (column.dataType().equals("json")
                        ? (", MAX(JSON_TYPE(%1$s) IN ('OBJECT', 'ARRAY')),"
                                        + " COUNT(DISTINCT %1$s) = COUNT(DISTINCT SHA2(%1$s, 256)) ")
                                .formatted(name)
                        : ", 0, 1 ")
                + rows;
        List<GroupKey> measured = new ArrayList<>();
        sql.stream(query, parameters, row -> {
            if (row.getLong(1) > MAX_LENGTH) {
                throw HermesException.of(
                        "cannot group by %s: a value has more than %d characters", column.name(), MAX_LENGTH);
            }
            // MySQL sorts JSON objects and arrays by their length alone, so their text must stand for them.
            boolean nested = row.getBoolean(2);
            if (nested && !row.getBoolean(3)) {
                throw HermesException.of(
                        "cannot group by %s: it has JSON objects or arrays, and equal values that are spelt"
                                + " differently",
                        column.name());
            }
            measured.add(new GroupKey(column, Math.max(1, row.getInt(1)), column.isString() || nested));
        });
        return measured.get(0);
    }

    private static boolean isLong(ColumnType column) {
        return column.isDocument() || (column.isString() && column.length() > SHORT);
    }

    /** Whether the length is that of today's values, and not the most that the column takes. */
    public boolean isMeasured() {
        return isLong(column);
    }

    /**
     * What parts the rows in a first step, if there is one. Long strings are parted by their bytes, which keeps that
     * large sort narrow.
     */
    public String innerKey() {
        return longText ? "UNHEX(SHA2(" + name() + ", 256))" : name();
    }

    public String innerValue() {
        return longText ? anyOf(name()) + " AS " + name() : name();
    }

    /**
     * What makes the groups, by the collation. In the key of an unbounded type, MariaDB has no room for accents or
     * case.
     */
    public String outerKey(String table) {
        return longText ? "LEFT(" + table + "." + name() + ", " + length + ")" : table + "." + name();
    }

    public String outerValue(String table) {
        return longText ? anyOf(table + "." + name()) : column.selected(table);
    }

    private String anyOf(String value) {
        return "MIN(" + (column.isString() ? value : "CONCAT(" + value + ")") + ")";
    }

    private String name() {
        return Sql.quote(column.name());
    }
}
