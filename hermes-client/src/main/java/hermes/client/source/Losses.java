package hermes.client.source;

import hermes.client.jdbc.ColumnType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a plain table has, and a copy of its columns does not. */
public final class Losses {
    private static final String HAS_DEFAULT = "COALESCE(column_default, 'NULL') <> 'NULL'";

    private final SourceTable table;
    private final List<String> lost = new ArrayList<>();

    private final List<String> keptDefaults;

    private Losses(SourceTable table, List<String> keptDefaults) {
        this.keptDefaults = keptDefaults;
        this.table = table;
    }

    /**
     * One sentence for the user, unless nothing is lost.
     *
     * @param key the column that the copy keeps unique, if there is one
     */
    public static Optional<String> describe(SourceTable table, String copy, @Nullable String key) throws SQLException {
        Losses losses = new Losses(
                table,
                table.reader()
                        .list(
                                "SELECT column_name FROM information_schema.columns WHERE table_schema ="
                                        + " DATABASE() AND table_name = ? AND "
                                        + HAS_DEFAULT,
                                List.of(copy),
                                row -> row.getString(1)));
        losses.indexes(key);
        losses.constraints();
        losses.columns();
        return losses.lost.isEmpty()
                ? Optional.empty()
                : Optional.of("the copy lacks what " + table.name() + " has: " + String.join("; ", losses.lost)
                        + ". Views, routines and grants still name " + table.name());
    }

    private void indexes(@Nullable String key) throws SQLException {
        Map<String, List<String>> indexes = new LinkedHashMap<>();
        for (Map.Entry<String, String> part : table.describe(
                "SELECT index_name, non_unique, COALESCE(column_name, 'an expression') FROM"
                        + " information_schema.statistics WHERE THIS"
                        + " ORDER BY index_name <> 'PRIMARY', index_name, seq_in_index",
                row -> Map.entry(
                        row.getString(1).equals("PRIMARY")
                                ? "the primary key"
                                : (row.getBoolean(2) ? "the index " : "the unique key ") + row.getString(1),
                        row.getString(3)))) {
            indexes.computeIfAbsent(part.getKey(), index -> new ArrayList<>()).add(part.getValue());
        }
        indexes.forEach((index, columns) -> {
            boolean onKey = columns.size() == 1 && columns.get(0).equalsIgnoreCase(key);
            if (!onKey) {
                lost.add(index + " (" + String.join(", ", columns) + ")");
            } else if (index.equals("the primary key")) {
                lost.add(index + " (" + key + "), which is only a unique key there");
            }
        });
    }

    private void constraints() throws SQLException {
        lost.addAll(table.describe(
                "SELECT constraint_type, constraint_name FROM information_schema.table_constraints WHERE THIS"
                        + " AND constraint_type IN ('FOREIGN KEY', 'CHECK') ORDER BY 1, 2",
                row -> "the " + row.getString(1).toLowerCase(Locale.ROOT) + " " + row.getString(2)));
        lost.addAll(table.describe(
                "SELECT constraint_name, table_name FROM information_schema.referential_constraints WHERE"
                        + " unique_constraint_schema = DATABASE() AND referenced_table_name = ? ORDER BY 2, 1",
                row -> "the foreign key " + row.getString(1) + " that refers to it from " + row.getString(2)));
        lost.addAll(table.describe(
                "SELECT trigger_name FROM information_schema.triggers WHERE event_object_schema = DATABASE()"
                        + " AND event_object_table = ? ORDER BY 1",
                row -> "the trigger " + row.getString(1)));
        lost.addAll(table.describe(
                "SELECT 1 FROM information_schema.tables WHERE THIS AND create_options LIKE '%partitioned%'",
                row -> "its partitions"));
        lost.addAll(table.describe(
                "SELECT 1 FROM information_schema.tables WHERE THIS AND table_type = 'SYSTEM VERSIONED'",
                row -> "its history"));
    }

    private void columns() throws SQLException {
        table.describe(
                        "SELECT column_name, LOWER(extra), is_nullable = 'NO', " + HAS_DEFAULT + ","
                                + " COALESCE(generation_expression, '') <> '' FROM"
                                + " information_schema.columns WHERE THIS ORDER BY ordinal_position",
                        this::column)
                .forEach(lost::addAll);
    }

    private List<String> column(ResultSet row) throws SQLException {
        // The table is no longer locked, and may have gained columns.
        ColumnType column = table.find(row.getString(1)).orElse(null);
        if (column == null) {
            return List.of("the column " + row.getString(1));
        }
        boolean encrypted = table.encrypted().contains(column);
        if (!encrypted && !table.plain().contains(column)) {
            return List.of("the column " + column.name());
        }
        Map<String, Boolean> traits = new LinkedHashMap<>();
        traits.put("AUTO_INCREMENT on ", row.getString(2).contains("auto_increment"));
        traits.put("the expression that generates ", row.getBoolean(5));
        traits.put("NOT NULL on ", encrypted && row.getBoolean(3));
        traits.put("the default of ", row.getBoolean(4) && !keptDefaults.contains(column.name()));
        traits.put("UNSIGNED on ", encrypted && column.sqlType().contains("unsigned"));
        return traits.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(trait -> trait.getKey() + column.name())
                .toList();
    }
}
