package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.run.Variables;
import hermes.sql.text.Encoding;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** PREPARE and EXECUTE IMMEDIATE, whose statement the server would run unseen. It must be one that could pass. */
record DynamicSql(Request request, String variable) implements Task {
    static Route route(Request request, Shared shared, @Nullable String database) throws SqlException {
        Source source = request.source();
        int first = source.has(0, "PREPARE") ? 3 : 2;
        int end = IntStream.range(0, source.tokens().size())
                .filter(i -> source.has(i, "USING"))
                .findFirst()
                .orElse(source.tokens().size());
        if (shared.watched().isEmpty() || first >= end) {
            return Route.PASS;
        }
        Token text = source.tokens().get(first);
        if (end == first + 1 && text.kind() == Token.Kind.VARIABLE) {
            return new Route.Own(new DynamicSql(request, source.text().substring(text.start(), text.end())));
        } else if (end > first + 1 || text.kind() != Token.Kind.STRING) {
            throw Refusal.UNREADABLE.of("a statement that the server puts together");
        }
        requirePassing(text.value(), request.variables(), shared, database);
        return Route.PASS;
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        List<@Nullable Bytes> row = execution
                .query("SELECT CAST(CONVERT(" + variable + " USING utf8mb4) AS BINARY) LIMIT 1")
                .next();
        Bytes text = row == null ? null : row.get(0);
        execution.finishStep();
        if (text != null) {
            requirePassing(Encoding.UTF_8.decode(text), request.variables(), execution.shared(), execution.database());
        }
        return new Replay(request.whole()).run(execution, answer);
    }

    private static void requirePassing(String text, Variables variables, Shared shared, @Nullable String database)
            throws SqlException {
        Request inner = Request.first(text, variables);
        if (inner.upsetsState()) {
            throw Refusal.SETTING.of("what the server reports");
        }
        Mentions mentions = Mentions.of(inner.source(), shared, database);
        if (mentions.mayInvolve()
                || (mentions.hasCells()
                        && new Router(shared, inner).route(database) instanceof Route.Own own
                        && !(own.task() instanceof CheckedNames))) {
            throw Refusal.PREPARE.of("PREPARE or EXECUTE IMMEDIATE");
        }
    }
}
