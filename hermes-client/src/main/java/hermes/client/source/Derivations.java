package hermes.client.source;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that a table computes from others, as generated columns or by their defaults. */
final class Derivations {
    private final Map<ColumnType, List<ColumnType>> inputs = new HashMap<>();

    private final SourceTable table;

    Derivations(SourceTable table) throws SQLException {
        this.table = table;
        for (Map.Entry<String, String> column : table.describe(
                "SELECT column_name, CONCAT_WS(' ', generation_expression, column_default) FROM"
                        + " information_schema.columns WHERE THIS",
                row -> Map.entry(row.getString(1), row.getString(2)))) {
            inputs.put(
                    table.type(column.getKey()),
                    table.all().stream()
                            .filter(type -> mentions(column.getValue(), type.name()))
                            .toList());
        }
    }

    /** Fails if a column that is copied in the clear would give an encrypted one away. */
    void requireNoLeak() {
        for (ColumnType plain : table.plain()) {
            for (ColumnType input : allInputs(plain, new LinkedHashSet<>())) {
                if (table.encrypted().contains(input) || isHiddenInputOfSecret(input)) {
                    throw HermesException.of(
                            "%1$s is computed from %2$s, and would give it away; encrypt it too, or leave"
                                    + " it out with --omit %1$s",
                            plain.name(), input.name());
                }
            }
        }
        for (ColumnType secret : table.encrypted()) {
            if (followsFrom(secret, table.plain(), new HashSet<>())) {
                throw HermesException.of(
                        "%s is computed from %s, which would give it away; encrypt one of those too, or"
                                + " leave it out with --omit",
                        secret.name(),
                        inputs(secret).stream().map(ColumnType::name).collect(Collectors.joining(", ")));
            }
        }
    }

    /** Whether a column is computed from a TIMESTAMP, and so perhaps from the session's time zone. */
    boolean dependsOnZone(ColumnType column) {
        return allInputs(column, new HashSet<>()).stream().anyMatch(ColumnType::isInstant);
    }

    private boolean isHiddenInputOfSecret(ColumnType input) {
        return !table.plain().contains(input)
                && table.encrypted().stream()
                        .anyMatch(secret -> allInputs(secret, new HashSet<>()).contains(input));
    }

    private List<ColumnType> inputs(ColumnType column) {
        return inputs.getOrDefault(column, List.of());
    }

    private Set<ColumnType> allInputs(ColumnType column, Set<ColumnType> seen) {
        inputs(column).stream().filter(seen::add).toList().forEach(input -> allInputs(input, seen));
        return seen;
    }

    private boolean followsFrom(ColumnType column, List<ColumnType> known, Set<ColumnType> path) {
        if (inputs(column).isEmpty() || !path.add(column)) {
            return false;
        }
        boolean follows =
                inputs(column).stream().allMatch(input -> known.contains(input) || followsFrom(input, known, path));
        path.remove(column);
        return follows;
    }

    /** The server prints names in quotes. MySQL also escapes the whole, and gives each byte of UTF-8 as a character. */
    private boolean mentions(String expression, String name) {
        String decoded = new String(expression.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        String text = comparable(expression + " " + decoded);
        return (table.reader().session().hasMode("ANSI_QUOTES") ? Stream.of("`", "\"") : Stream.of("`"))
                .anyMatch(quote -> text.contains(quote + comparable(name).replace(quote, quote + quote) + quote));
    }

    private static String comparable(String text) {
        return text.replace("\\", "").toLowerCase(Locale.ROOT);
    }
}
