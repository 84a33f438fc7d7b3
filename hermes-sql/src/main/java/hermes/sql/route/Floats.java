package hermes.sql.route;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.finish.Reading;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.term.Block;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a FLOAT has only six digits, and a prepared statement is owed all its bits. The server gives them for a
 * plain output of a query that the proxy has bound, and any other FLOAT is refused.
 */
record Floats(Execution execution, Parsed parsed) {
    /** The outputs whose bits must be fetched. A write is refused here, before it has changed anything. */
    List<Integer> toFetch(Bound bound) throws SqlException, IOException {
        if (parsed.isReadable()
                && (parsed.statement() instanceof Statement.Insert || parsed.statement() instanceof Statement.Delete)) {
            return fetchable(returned(parsed.statement()), null);
        }
        // The announced columns are enough to rule one out, but the table may have gained a column since.
        List<Column> announced = execution.announced();
        return announced != null && among(announced).isEmpty()
                ? List.of()
                : fetchable(Reading.describe(execution, parsed.source(), bound), bound.query());
    }

    /** @param block null where the result is only handed on */
    static List<Integer> fetchable(List<Column> columns, @Nullable Block block) throws SqlException {
        List<Integer> floats = among(columns);
        if (floats.stream()
                .anyMatch(i -> block == null || !block.outputs().get(i).term().isPlain())) {
            throw Refusal.CLAUSE.of("a FLOAT in a prepared statement");
        }
        return floats;
    }

    private static List<Integer> among(List<Column> columns) {
        return IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).type() == FieldType.FLOAT)
                .boxed()
                .toList();
    }

    private List<Column> returned(Statement statement) throws SqlException, IOException {
        List<Query.Item> items = List.of();
        From from = null;
        if (statement instanceof Statement.Insert insert) {
            items = insert.returning();
            from = insert.table();
        } else if (statement instanceof Statement.Delete delete) {
            items = delete.returning();
            from = delete.from();
        }
        if (from == null || items.isEmpty()) {
            return List.of();
        }
        String list = items.stream().map(item -> text(item.span())).collect(Collectors.joining(", "));
        return Reading.describe(execution, "SELECT " + list + " FROM " + text(from.span()));
    }

    private String text(Span span) {
        List<Token> tokens = parsed.source().tokens();
        return parsed.source()
                .text()
                .substring(
                        tokens.get(span.from()).start(),
                        tokens.get(span.to() - 1).end());
    }
}
