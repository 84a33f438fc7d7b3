package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sends a statement as it is, where the whole command cannot simply pass. */
public record Replay(Source source) implements Task {
    static String text(Execution execution, Source source) throws SqlException {
        boolean parameters = source.tokens().stream().anyMatch(token -> token.kind() == Token.Kind.PARAMETER);
        return parameters ? Binder.withParameters(execution, source, Map.of()) : source.ownText();
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Server.Result result =
                execution.server().query(execution.variables().statements().encode(text(execution, source)));
        while (true) {
            boolean rows = !result.columns().isEmpty();
            if (execution.isBinary()) {
                Floats.fetchable(result.columns(), null);
            }
            if (rows) {
                Task.give(Cursor.of(result), answer);
            }
            Outcome outcome = result.outcome();
            if (!outcome.hasMoreResults()) {
                return new Ending(outcome, rows, null, Diagnosed.BY_SERVER);
            }
            answer.end(outcome);
            result = Objects.requireNonNull(result.next());
        }
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return execution.describe(source.ownText());
    }
}
