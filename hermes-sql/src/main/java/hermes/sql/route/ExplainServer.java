package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Tokens;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Refusal;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * The server's own EXPLAIN, of the query that it would be sent.
 *
 * @param start the first token of the statement that is explained
 */
record ExplainServer(Source source, int start, Parsed parsed) implements Task {
    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        return DataTask.relay(execution, sql(execution), answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return execution.describe(sql(execution));
    }

    private String sql(Execution execution) throws SqlException, IOException {
        Bound bound = parsed.bind(execution);
        String explain = Tokens.render(source, new Span(0, start), Map.of()) + " ";
        if (bound instanceof Bound.Read read) {
            return explain + execution.planner().statement(read.block()).sent();
        } else if (bound instanceof Bound.Change change) {
            return explain + Writes.firstStep(execution, change).sent();
        } else if (bound instanceof Bound.Write) {
            throw Refusal.STATEMENT.of("EXPLAIN INSERT without HERMES");
        }
        return bound instanceof Bound.Rewritten rewritten ? explain + rewritten.sql() : Replay.text(execution, source);
    }
}
