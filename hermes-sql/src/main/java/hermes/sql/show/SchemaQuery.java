package hermes.sql.show;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Relation;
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
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A statement that reads information_schema.COLUMNS. It is given a derived table in that one's place, so the server
 * still does its conditions, joins and order.
 *
 * @param places where it names that table
 */
public record SchemaQuery(Source source, List<Span> places) implements Task {
    private static final String TABLE = "information_schema.COLUMNS";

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
    private static final Pattern PURE = Pattern.compile(
            "(?i)SELECT|FROM|JOIN|ON|USING|WHERE|AND|OR|NOT|IN|EXISTS|CASE|WHEN|THEN|ELSE"
                    + "|IF|IFNULL|COALESCE|DATABASE|SCHEMA|UPPER|UCASE|LOWER|LOCATE|CONCAT|SUBSTRING|LENGTH|CAST|CONVERT|COUNT|MIN|MAX");

    /** Null if the statement does not read it. */
    public static @Nullable SchemaQuery of(Source source, @Nullable String database) {
        List<Span> places = new ArrayList<>();
        for (int i = 1; i < source.tokens().size(); i++) {
            if (!isName(source, i, "columns") || source.has(i + 1, ".")) {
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
        String table = table(execution);
        Map<Span, String> changes = new HashMap<>();
        for (int i = 0; i < source.tokens().size(); i++) {
            if (isName(source, i, "information_schema") && isName(source, i + 2, "columns") && source.has(i + 3, ".")) {
                changes.put(new Span(i, i + 2), "");
            }
        }
        for (Span place : places) {
            int next = place.to();
            boolean aliased = next < source.tokens().size()
                    && source.tokens().get(next).mayBeName()
                    && AFTER_A_TABLE.stream().noneMatch(word -> source.has(next, word));
            changes.put(
                    place,
                    table
                            + (aliased
                                    ? ""
                                    : " AS "
                                            + Quoting.name(source.tokens()
                                                    .get(next - 1)
                                                    .value())));
        }
        Server.Result result = execution.send(Binder.withParameters(execution, source, changes));
        if (result.columns().isEmpty()) {
            return Ending.of(execution.finishStep());
        }
        return Ending.afterRows(
                Task.give(Cursor.of(result).withColumns(columns.isEmpty() ? result.columns() : columns), answer));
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

    private static boolean isName(Source source, int index, String name) {
        return index >= 0
                && index < source.tokens().size()
                && source.tokens().get(index).mayBeName()
                && source.tokens().get(index).value().equalsIgnoreCase(name);
    }

    /** Each declared column is numbered, and joined to the row that stands for it. */
    private static String table(Execution execution) throws SqlException, IOException {
        List<String> anchors = new ArrayList<>();
        List<String> tables = new ArrayList<>();
        List<Map<String, @Nullable Object>> facts = new ArrayList<>();
        for (Relation known : execution.shared().all()) {
            String place = bytes(known.database()) + ", " + bytes(known.name());
            int position = 0;
            for (Declaration declaration : declarations(execution, known)) {
                Map<String, @Nullable Object> own = declaration.shown() == null
                        ? new HashMap<>()
                        : declaration.shown().facts(execution.rules().mariadb());
                own.put("ORDINAL_POSITION", ++position);
                anchors.add("SELECT " + facts.size() + ", " + place + ", "
                        + (declaration.anchor() == null ? "NULL" : bytes(declaration.anchor())));
                facts.add(own);
            }
            if (position > 0) {
                tables.add("(" + place + ")");
            }
        }
        if (tables.isEmpty()) {
            return "(SELECT * FROM " + TABLE + ")";
        }
        String items = execution.columns(TABLE).stream()
                .map(column -> item(column, facts))
                .collect(Collectors.joining(", "));
        String place = "(CAST(c.TABLE_SCHEMA AS BINARY), CAST(c.TABLE_NAME AS BINARY))";
        return "(SELECT " + items + " FROM " + TABLE
                + " AS c LEFT JOIN (SELECT -1 AS n, X'' AS db, X'' AS tbl, X'' AS anchor UNION ALL "
                + String.join(" UNION ALL ", anchors) + ") AS d ON " + place + " = (d.db, d.tbl)"
                + " AND (d.anchor IS NULL OR CAST(c.COLUMN_NAME AS BINARY) = d.anchor)"
                + " WHERE d.n IS NOT NULL OR " + place + " NOT IN (" + String.join(", ", tables)
                + ") OR LEFT(c.COLUMN_NAME, "
                + Schema.OWN.length() + ") <> '" + Schema.OWN + "')";
    }

    /** What the account may not read is left as the server shows it. */
    private static List<Declaration> declarations(Execution execution, Relation known) throws IOException {
        try {
            Relation relation = execution.relation(known.database(), known.name());
            return relation == null ? List.of() : Declaration.of(execution, relation);
        } catch (SqlException denied) {
            return List.of();
        }
    }

    private static String item(String column, List<Map<String, @Nullable Object>> facts) {
        StringBuilder cases = new StringBuilder();
        for (int i = 0; i < facts.size(); i++) {
            if (facts.get(i).containsKey(column)) {
                Object value = facts.get(i).get(column);
                cases.append(" WHEN ").append(i).append(" THEN ");
                cases.append(value instanceof String text ? Quoting.unicode(text) : String.valueOf(value));
            }
        }
        String own = Quoting.name("c", column);
        return (cases.isEmpty() ? own : "CASE d.n" + cases + " ELSE " + own + " END") + " AS " + Quoting.name(column);
    }

    private static String bytes(String text) {
        return Quoting.hex(text.getBytes(StandardCharsets.UTF_8));
    }
}
