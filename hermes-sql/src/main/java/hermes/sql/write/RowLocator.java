package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** How a write finds again exactly the rows that it has read. */
record RowLocator(String alias, List<Field.Plain> columns) {
    private static final Pattern PLAIN = Pattern.compile("[-+0-9A-Fa-f:. ]*");

    private enum Form {
        NUMBER,
        REAL,
        TIME,
        /** In the hour that a change of clocks repeats, its text names two moments. */
        MOMENT,
        BYTES
    }

    static RowLocator of(Relation.Table table, String alias) {
        return new RowLocator(
                alias,
                table.rowKey().stream()
                        .map(name -> table.fields().stream()
                                .filter(field -> field.name().equalsIgnoreCase(name))
                                .findFirst())
                        .map(field -> (Field.Plain) field.orElseThrow())
                        .toList());
    }

    /** Each gives a column's value as ASCII, with no loss in any character set. */
    List<String> selected() {
        return columns.stream()
                .map(column -> "CAST("
                        + switch (form(column)) {
                            case NUMBER -> name(column) + " + 0";
                            case REAL -> name(column) + " + 0e0";
                            case TIME -> name(column);
                            case MOMENT -> "UNIX_TIMESTAMP(" + name(column) + ")";
                            case BYTES -> "HEX(CONCAT(" + name(column) + "))";
                        }
                        + " AS BINARY)")
                .toList();
    }

    /**
     * The test for one row, in a statement on its table alone. The values are the server's word, so they are held to
     * their form before they become SQL.
     */
    String test(List<String> values) throws SqlException {
        List<String> tests = new ArrayList<>();
        for (Field.Plain column : columns) {
            String value = values.get(tests.size());
            if (!PLAIN.matcher(value).matches()) {
                throw Errors.failure("the server gave a malformed value for the key " + column.name());
            }
            String name = Quoting.name(column.name());
            tests.add(
                    switch (form(column)) {
                        case NUMBER -> name + " = " + value;
                        case REAL -> name + " = " + value + (value.contains("e") ? "" : "e0");
                        // A strict write takes no date with a month or a day of zero, even to compare it.
                        case TIME ->
                            (value.matches("\\d+-(00-|\\d+-00).*") ? "CAST(" + name + " AS BINARY)" : name) + " = '"
                                    + value + "'";
                        case MOMENT -> moment(name, value);
                        case BYTES -> name + " = " + introducer(column) + "X'" + value + "'";
                    });
        }
        return String.join(" AND ", tests);
    }

    /** Whether the text names one of the key's columns. */
    boolean isNamedIn(String sql) {
        return columns.stream().anyMatch(column -> ChangePlanner.mentions(sql, column.name()));
    }

    /** The range is there for the index. The zero timestamp lies in none. */
    private static String moment(String name, String seconds) {
        String exact = "UNIX_TIMESTAMP(" + name + ") = " + seconds;
        String local = "FROM_UNIXTIME(" + seconds + ")";
        return seconds.matches("[0.]*")
                ? exact
                : name + " BETWEEN " + local + " - INTERVAL 2 HOUR AND " + local + " + INTERVAL 2 HOUR AND " + exact;
    }

    private static String introducer(Field.Plain column) {
        if (column.type().matches("uuid|inet[46]")) {
            return "_ascii ";
        }
        return column.charset() == null || !column.charset().matches("\\w+") ? "" : "_" + column.charset() + " ";
    }

    private String name(Field.Plain column) {
        return Quoting.name(alias, column.name());
    }

    private static Form form(Field.Plain column) {
        return switch (column.type().replaceFirst("(?s)[( ].*", "")) {
            case "tinyint", "smallint", "mediumint", "int", "bigint", "decimal", "year", "bit" -> Form.NUMBER;
            case "float", "double" -> Form.REAL;
            case "date", "datetime", "time" -> Form.TIME;
            case "timestamp" -> Form.MOMENT;
            default -> Form.BYTES;
        };
    }
}
