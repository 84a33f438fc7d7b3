package hermes.sql.show;

import hermes.client.catalogue.Schema;
import hermes.client.definition.CellColumn;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * SHOW CREATE TABLE and SHOW CREATE VIEW.
 *
 * @param kind the word that the client used
 */
public record ShowCreate(String database, String name, String kind) implements Task {
    /** A column's line starts with its name, in whatever quotes the session's settings call for. */
    private static final Pattern COLUMN = Pattern.compile("  (?:`((?:[^`]|``)+)`|\"((?:[^\"]|\"\")+)\"|(\\S+)) .*");

    private static final Pattern CHECK =
            Pattern.compile("(?s)  CONSTRAINT (?:`(?:[^`]|``)+`|\"(?:[^\"]|\"\")+\"|\\S+) CHECK .*");

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Relation relation = execution.relation(database, name);
        Cursor stored = execution.query(sql());
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        List<Column> columns = new ArrayList<>(stored.columns());
        for (List<@Nullable Bytes> row = stored.next(); row != null; row = stored.next()) {
            List<@Nullable Bytes> changed = new ArrayList<>(row);
            String text = execution.results().decode(Objects.requireNonNullElse(row.get(1), Bytes.EMPTY));
            long room = room(text);
            if (relation instanceof Relation.Table table) {
                text = table(text, table, execution.rules().mariadb());
            } else if (relation instanceof Relation.View view) {
                text = view(text, view);
            }
            changed.set(1, execution.results().show(text));
            rows.add(changed);
            Column c = columns.get(1);
            columns.set(
                    1,
                    new Column(
                            c.database(),
                            c.table(),
                            c.originalTable(),
                            c.name(),
                            c.originalName(),
                            c.extendedType(),
                            c.collation(),
                            c.length() * room(text) / room,
                            c.type(),
                            c.flags(),
                            c.decimals()));
        }
        return Ending.afterRows(Task.give(Cursor.of(columns, rows), answer));
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return execution.describe(sql());
    }

    /** The characters that the server announces for such a text. */
    private static long room(String text) {
        return Math.max(1024, text.getBytes(StandardCharsets.UTF_8).length);
    }

    private String sql() {
        return "SHOW CREATE " + kind + " " + Quoting.name(database, name);
    }

    private static String view(String stored, Relation.View view) throws SqlException {
        int query = stored.indexOf(" AS select 1 AS ");
        if (query < 0) {
            // It has not been replaced yet, or has been restored.
            return stored;
        }
        return stored.substring(0, query) + " ("
                + view.columns().stream().map(Quoting::name).collect(Collectors.joining(",")) + ") AS " + view.query()
                + (view.checked() ? " " + view.checkOption() : "");
    }

    private static String table(String stored, Relation.Table table, boolean mariadb) throws SqlException {
        int open = stored.indexOf("(\n");
        int close = stored.indexOf("\n)");
        if (open < 0 || close < open) {
            throw Refusal.UNREADABLE.of("the server's definition of " + table.name());
        }
        Map<String, String> columns = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        List<String> constraints = new ArrayList<>();
        String quote = stored.startsWith("CREATE TABLE \"") ? "\"" : "`";
        List<String> kept = new ArrayList<>();
        table.checks().stream()
                .filter(check -> !mariadb || !isInColumn(table, check))
                .forEach(check ->
                        kept.add("  CONSTRAINT " + quoted(check.name(), quote) + " CHECK (" + check.condition() + ")"));
        for (String line : stored.substring(open + 2, close).split(",\n", -1)) {
            String column = column(line);
            if (column != null
                    && (Declaration.isOwn(column)
                            || table.fields().stream()
                                    .anyMatch(field -> field.name().equalsIgnoreCase(column)))) {
                columns.put(column, line);
            } else if (line.matches("  UNIQUE KEY [`\"]?hermes_key[`\"]? .*")
                    || !line.matches("(?is).*[(`\"]" + Schema.OWN + ".*")) {
                constraints.add(line);
            } else if (line.contains(CellColumn.GUARD)) {
                // MariaDB lists checks by age, and these were there before the guards.
                constraints.addAll(kept);
                kept.clear();
            }
        }

        List<String> lines = new ArrayList<>();
        for (Field field : table.fields()) {
            Shown shown = Shown.of(field, mariadb);
            String line = shown == null
                    ? columns.get(field.name())
                    : "  " + quoted(field.name(), quote) + " " + definition(shown, mariadb)
                            + (mariadb ? ownCheck(table, field) : "");
            if (line == null) {
                throw Refusal.UNREADABLE.of("the server's definition of " + table.name());
            } else if (!Declaration.isOwn(field.name())) {
                lines.add(line);
            }
        }
        List<String> checks = new ArrayList<>();
        constraints.forEach(line -> (CHECK.matcher(line).matches() ? checks : lines).add(line));
        checks.addAll(kept);
        if (!mariadb) {
            // MySQL lists them by name.
            checks.sort(Comparator.comparing(line -> line.replace(quote, "\0"), String.CASE_INSENSITIVE_ORDER));
        }
        lines.addAll(checks);
        String options = stored.substring(close);
        if (columns.containsKey(Schema.ADDED_KEY)) {
            options = options.replaceFirst(" AUTO_INCREMENT=\\d+", "");
        }
        return stored.substring(0, open + 2) + String.join(",\n", lines) + options;
    }

    /** MariaDB names the check in a column's definition after that column. */
    static boolean isInColumn(Relation.Table table, Relation.Check check) {
        return table.fields().stream()
                .anyMatch(field ->
                        field instanceof Field.Encrypted && field.name().equals(check.name()));
    }

    private static String ownCheck(Relation.Table table, Field field) {
        return table.checks().stream()
                .filter(check -> isInColumn(table, check) && check.name().equals(field.name()))
                .map(check -> " CHECK (" + check.condition() + ")")
                .collect(Collectors.joining());
    }

    private static @Nullable String column(String line) {
        Matcher parts = COLUMN.matcher(line);
        if (!parts.matches() || line.matches("  (PRIMARY|UNIQUE|KEY|CONSTRAINT|FULLTEXT|SPATIAL) .*")) {
            return null;
        }
        return parts.group(1) != null
                ? parts.group(1).replace("``", "`")
                : parts.group(2) != null ? parts.group(2).replace("\"\"", "\"") : parts.group(3);
    }

    private static String definition(Shown column, boolean mariadb) {
        List<String> words = new ArrayList<>(List.of(column.type()));
        boolean generated = !column.expression().isEmpty();
        boolean invisible = column.extra().endsWith("INVISIBLE");
        if (generated) {
            words.add("GENERATED ALWAYS AS (" + column.expression() + ") "
                    + (column.extra().startsWith("VIRTUAL") ? "VIRTUAL" : "STORED"));
        }
        if (!column.nullable()) {
            words.add("NOT NULL");
        }
        if (invisible && mariadb) {
            words.add("INVISIBLE");
        }
        String value = column.defaultValue();
        if (!generated && (value != null || column.nullable())) {
            words.add("DEFAULT " + (value == null ? "NULL" : mariadb ? value : "'" + value + "'"));
        }
        if (invisible && !mariadb) {
            words.add("/*!80023 INVISIBLE */");
        }
        if (!column.comment().isEmpty()) {
            words.add("COMMENT "
                    + Quoting.string(column.comment(), true)
                            .replace("\n", "\\n")
                            .replace("\r", "\\r"));
        }
        return String.join(" ", words);
    }

    private static String quoted(String name, String quote) {
        return quote + name.replace(quote, quote + quote) + quote;
    }
}
