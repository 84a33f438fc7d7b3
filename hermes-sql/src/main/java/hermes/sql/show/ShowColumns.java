package hermes.sql.show;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Encoding;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * SHOW COLUMNS and DESCRIBE.
 *
 * @param condition SQL over the result's columns; null for all rows
 */
public record ShowColumns(
        String database,
        String name,
        boolean full,
        @Nullable String condition) implements Task {
    private static final Map<String, String> FACTS = Map.of(
            "Field", "COLUMN_NAME",
            "Type", "COLUMN_TYPE",
            "Collation", "COLLATION_NAME",
            "Null", "IS_NULLABLE",
            "Key", "COLUMN_KEY",
            "Default", "COLUMN_DEFAULT",
            "Extra", "EXTRA",
            "Comment", "COLUMN_COMMENT");

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Relation relation = execution.relation(database, name);
        List<Declaration> declarations = relation == null ? List.of() : Declaration.of(execution, relation);
        Cursor stored = execution.query(sql());
        Encoding encoding = execution.results();
        Map<String, List<@Nullable Bytes>> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (List<@Nullable Bytes> row = stored.next(); row != null; row = stored.next()) {
            byName.put(encoding.decode(Objects.requireNonNullElse(row.get(0), Bytes.EMPTY)), row);
        }
        List<String> labels = stored.columns().stream()
                .map(column -> encoding.decode(column.name()))
                .toList();
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        List<List<@Nullable Bytes>> told = new ArrayList<>();
        StandIns standIns = new StandIns();
        for (Declaration declaration : declarations) {
            // The server leaves out the columns that the account may not use.
            List<@Nullable Bytes> row = declaration.anchor() == null
                    ? byName.values().stream().findFirst().orElse(null)
                    : byName.get(declaration.anchor());
            if (row != null) {
                Shown shown = declaration.shown();
                rows.add(shown == null ? row : declared(row, labels, shown, encoding));
                told.add(shown == null ? row : declared(row, labels, shown.hiding(standIns), encoding));
                if (shown != null
                        && shown.defaultValue() != null
                        && condition != null
                        && condition.matches("(?is).*`default`(?! IS (NOT )?NULL).*")) {
                    throw Refusal.OPERATION.of("more than IS NULL, in Default,");
                }
            }
        }
        return Ending.afterRows(Task.give(Cursor.of(stored.columns(), chosen(execution, labels, rows, told)), answer));
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return execution.describe(sql());
    }

    private String sql() {
        return "SHOW " + (full ? "FULL " : "") + "COLUMNS FROM " + Quoting.name(database, name);
    }

    private static List<@Nullable Bytes> declared(
            List<@Nullable Bytes> stored, List<String> labels, Shown shown, Encoding encoding) {
        Map<String, @Nullable Object> facts = shown.facts(false);
        List<@Nullable Bytes> row = new ArrayList<>(stored);
        for (int i = 0; i < labels.size(); i++) {
            String fact = FACTS.get(labels.get(i));
            if (fact != null) {
                row.set(i, facts.get(fact) instanceof String text ? encoding.show(text) : null);
            }
        }
        return row;
    }

    /**
     * The server tests the condition.
     *
     * @param told the same rows, as the server may hear of them
     */
    private List<List<@Nullable Bytes>> chosen(
            Execution execution,
            List<String> labels,
            List<List<@Nullable Bytes>> rows,
            List<List<@Nullable Bytes>> told)
            throws SqlException, IOException {
        if (condition == null || rows.isEmpty()) {
            return rows;
        }
        List<String> selects = new ArrayList<>();
        for (List<@Nullable Bytes> row : told) {
            StringBuilder select = new StringBuilder("SELECT " + selects.size() + " AS hermes_place");
            for (int i = 0; i < labels.size(); i++) {
                Bytes value = row.get(i);
                select.append(", ")
                        .append(
                                value == null
                                        ? "NULL"
                                        : Quoting.unicode(execution.results().decode(value)));
                select.append(" AS ").append(Quoting.name(labels.get(i)));
            }
            selects.add(select.toString());
        }
        Cursor places =
                execution.query("SELECT CAST(hermes_place AS BINARY) FROM (" + String.join(" UNION ALL ", selects)
                        + ") AS hermes_columns WHERE " + condition + " ORDER BY hermes_place");
        List<List<@Nullable Bytes>> chosen = new ArrayList<>();
        for (List<@Nullable Bytes> row = places.next(); row != null; row = places.next()) {
            chosen.add(rows.get(Integer.parseInt(Encoding.UTF_8.decode(Objects.requireNonNull(row.get(0))))));
        }
        return chosen;
    }
}
