package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Bound;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Reading;
import hermes.sql.run.Task;
import hermes.sql.text.Refusal;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs a statement that reads or writes rows, and may involve an encrypted column.
 *
 * @param inText whether its rows go out as text though it has parameters, as after EXECUTE
 */
record DataTask(Parsed parsed, boolean inText) implements Task {
    DataTask(Parsed parsed) {
        this(parsed, false);
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Source source = parsed.source();
        if (parsed.isReadable()) {
            Statement statement = parsed.statement();
            boolean locks = IntStream.range(0, source.tokens().size()).anyMatch(i -> source.has(i, "FOR", "UPDATE"));
            execution.intend(
                    statement instanceof Query
                            ? (locks ? Execution.Purpose.LOCK : Execution.Purpose.READ)
                            : Execution.Purpose.WRITE,
                    statement.ignore()
                            || (statement instanceof Statement.Delete
                                    && execution.rules().mariadb()));
        }
        Bound bound = parsed.bind(execution);
        if (execution.isBinary() && !inText && parsed.isReadable()) {
            requireNoReturnedFloat(execution, parsed.statement());
        }
        if (bound instanceof Bound.Write write) {
            return Writes.run(execution, write, answer);
        }
        if (parsed.isReadable() && parsed.statement() instanceof Statement.Update) {
            PackedTables.noteUpdate(execution, source);
        }
        List<Integer> floats = execution.isBinary() && !inText ? floats(execution, bound) : List.of();
        Block block = bound.query();
        if (block != null && (bound instanceof Bound.Read || !floats.isEmpty())) {
            return Reading.run(execution, block, floats, answer);
        } else if (!floats.isEmpty()) {
            throw Refusal.CLAUSE.of("a FLOAT in a prepared statement");
        }
        return relay(
                execution,
                bound instanceof Bound.Rewritten rewritten ? rewritten.sql() : Replay.text(execution, source),
                answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return Reading.describe(execution, parsed.source(), parsed.bind(execution));
    }

    private List<Integer> floats(Execution execution, Bound bound) throws SqlException, IOException {
        List<Column> columns = execution.announced();
        List<Column> known = columns == null ? Reading.describe(execution, parsed.source(), bound) : columns;
        if (known.stream().noneMatch(column -> column.type() == FieldType.FLOAT)) {
            return List.of();
        }
        // The table may have gained a column since it was announced.
        List<Column> present = columns == null ? known : Reading.describe(execution, parsed.source(), bound);
        return IntStream.range(0, present.size())
                .filter(i -> present.get(i).type() == FieldType.FLOAT)
                .boxed()
                .toList();
    }

    /** The text of a FLOAT has only six digits, and a prepared statement is owed all its bits. */
    private void requireNoReturnedFloat(Execution execution, Statement statement) throws SqlException, IOException {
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
            return;
        }
        String list = items.stream().map(item -> text(item.span())).collect(Collectors.joining(", "));
        if (Reading.describe(execution, "SELECT " + list + " FROM " + text(from.span())).stream()
                .anyMatch(column -> column.type() == FieldType.FLOAT)) {
            throw Refusal.CLAUSE.of("a FLOAT in a prepared RETURNING");
        }
    }

    private String text(Span span) {
        List<Token> tokens = parsed.source().tokens();
        return parsed.source()
                .text()
                .substring(
                        tokens.get(span.from()).start(),
                        tokens.get(span.to() - 1).end());
    }

    static Ending relay(Execution execution, String sql, Answer answer) throws SqlException, IOException {
        Server.Result result = execution.send(sql);
        boolean rows = !result.columns().isEmpty();
        if (rows) {
            Task.give(Cursor.of(result), answer);
        }
        return new Ending(execution.finishStep(), rows, null, Diagnosed.BY_PROXY);
    }
}
