package hermes.sql.show;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A statement that reads what information_schema says of columns or checks. It is given derived tables in their place,
 * so the server still does its conditions, joins and order.
 *
 * @param places where it names such a table
 */
public record SchemaQuery(Source source, List<Span> places) implements Task {
    private static final List<String> TABLES = List.of("COLUMNS", "TABLE_CONSTRAINTS", "CHECK_CONSTRAINTS");

    private static final List<String> AFTER_A_TABLE = List.of(
            "WHERE",
            "JOIN",
            "INNER",
            "LEFT",
            "RIGHT",
            "CROSS",
            "NATURAL",
            "STRAIGHT_JOIN",
            "ON",
            "USING",
            "GROUP",
            "HAVING",
            "ORDER",
            "LIMIT",
            "UNION",
            "EXCEPT",
            "INTERSECT",
            "INTO",
            "FOR",
            "LOCK",
            "WINDOW");

    /** The words before a bracket that call nothing which could have an effect. */
    private static final Pattern PURE =
            Pattern.compile("(?i)SELECT|FROM|JOIN|ON|USING|WHERE|AND|OR|NOT|IN|EXISTS|CASE|WHEN|THEN|ELSE"
                    + "|IF|IFNULL|COALESCE|DATABASE|SCHEMA|UPPER|UCASE|LOWER|LOCATE|CONCAT"
                    + "|SUBSTRING|LENGTH|CAST|CONVERT|COUNT|MIN|MAX");

    /** Null if the statement does not read it. */
    public static @Nullable SchemaQuery of(Source source, @Nullable String database) {
        List<Span> places = new ArrayList<>();
        for (int i = 1; i < source.tokens().size(); i++) {
            if (!isTable(source, i) || source.has(i + 1, ".")) {
                continue;
            }
            if (source.has(i - 1, ".") && isName(source, i - 2, "information_schema")) {
                places.add(new Span(i - 2, i + 1));
            } else if ("information_schema".equalsIgnoreCase(database)
                    && (source.has(i - 1, "FROM") || source.has(i - 1, "JOIN"))) {
                places.add(new Span(i, i + 1));
            }
        }
        return places.isEmpty() ? null : new SchemaQuery(source, places);
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        List<Column> columns = columns(execution);
        StandIns standIns = new StandIns();
        Map<String, String> tables = new HashMap<>();
        Map<Span, String> changes = new HashMap<>();
        for (int i = 0; i < source.tokens().size(); i++) {
            if (isName(source, i, "information_schema") && isTable(source, i + 2) && source.has(i + 3, ".")) {
                changes.put(new Span(i, i + 2), "");
            }
        }
        for (Span place : places) {
            int next = place.to();
            boolean aliased = next < source.tokens().size()
                    && source.tokens().get(next).mayBeName()
                    && AFTER_A_TABLE.stream().noneMatch(word -> source.has(next, word));
            String written = source.tokens().get(next - 1).value();
            String name = written.toUpperCase(Locale.ROOT);
            if (!tables.containsKey(name)) {
                tables.put(
                        name,
                        name.equals("COLUMNS")
                                ? new ColumnsTable(execution, standIns).sql()
                                : new ChecksTable(execution, standIns, name).sql());
            }
            changes.put(place, tables.get(name) + (aliased ? "" : " AS " + Quoting.name(written)));
        }
        standIns.requireOnlyGiven(source, !columns.isEmpty());
        Server.Result result = execution.send(Binder.withParameters(execution, source, changes));
        if (result.columns().isEmpty()) {
            return Ending.of(execution.finishStep());
        }
        return Ending.afterRows(Task.give(
                standIns.restoring(
                        Cursor.of(result).withColumns(columns.isEmpty() ? result.columns() : columns),
                        execution.results()),
                answer));
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return execution.describe(Binder.withParameters(execution, source, Map.of()));
    }

    /**
     * MySQL widens an integer that passes through a temporary table, which only a run shows. So a query that gives one
     * is also run as the client wrote it, if that can have no effect.
     */
    private List<Column> columns(Execution execution) throws SqlException, IOException {
        List<Column> described = describe(execution);
        if (execution.rules().mariadb()
                || described.stream().noneMatch(column -> column.type() == FieldType.LONG)
                || IntStream.range(0, source.tokens().size()).anyMatch(this::mayHaveEffect)) {
            return described;
        }
        String sql = Binder.withParameters(execution, source, Map.of());
        return execution
                .server()
                .query(execution.variables().statements().encode(sql))
                .columns();
    }

    private boolean mayHaveEffect(int index) {
        Token token = source.tokens().get(index);
        return token.is(":=")
                || token.is("INTO")
                || (token.mayBeName()
                        && source.has(index + 1, "(")
                        && !PURE.matcher(token.value()).matches());
    }

    private static boolean isTable(Source source, int index) {
        return TABLES.stream().anyMatch(name -> isName(source, index, name));
    }

    private static boolean isName(Source source, int index, String name) {
        return index >= 0
                && index < source.tokens().size()
                && source.tokens().get(index).mayBeName()
                && source.tokens().get(index).value().equalsIgnoreCase(name);
    }
}
