package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.finish.Reading;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Statement;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.term.Block;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.util.List;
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
        List<Integer> floats =
                execution.isBinary() && !inText ? new Floats(execution, parsed).toFetch(bound) : List.of();
        if (bound instanceof Bound.Write write) {
            return Writes.run(execution, write, answer);
        }
        if (parsed.isReadable() && parsed.statement() instanceof Statement.Update) {
            PackedTables.noteUpdate(execution, source);
        }
        Block block = bound.query();
        if (block != null && (bound instanceof Bound.Read || !floats.isEmpty())) {
            return Reading.run(execution, block, floats, answer);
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

    static Ending relay(Execution execution, String sql, Answer answer) throws SqlException, IOException {
        Server.Result result = execution.send(sql);
        boolean rows = !result.columns().isEmpty();
        if (rows) {
            Task.give(Cursor.of(result), answer);
        }
        return new Ending(execution.finishStep(), rows, null, Diagnosed.BY_PROXY);
    }
}
