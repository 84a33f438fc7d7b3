package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One session's PREPARE, EXECUTE and DEALLOCATE, whose statements the server would run unseen. It gets only those that
 * could pass. The proxy keeps the others, and runs them as it does a driver's prepared statements.
 */
public final class DynamicSql {
    private static final int MOST_KEPT = 1024;
    private static final int UNKNOWN_STATEMENT = 1243;

    private final Shared shared;
    private final Map<String, Kept> kept = new HashMap<>();

    /** A statement, and the database that it was prepared in. */
    private record Kept(
            Request request, Parsed parsed, @Nullable String database) {}

    public DynamicSql(Shared shared) {
        this.shared = shared;
    }

    public static boolean isOne(Source source) {
        return source.has(0, "PREPARE")
                || source.has(0, "EXECUTE")
                || source.has(0, "DEALLOCATE", "PREPARE")
                || source.has(0, "DROP", "PREPARE");
    }

    /** Whether a query, in lower case, may be about a statement that is kept here. */
    public boolean mayBeUsedBy(String lower) {
        return !kept.isEmpty() && (lower.contains("prepare") || lower.contains("execute"));
    }

    public void clear() {
        kept.clear();
    }

    public Route route(Request request, @Nullable String database) throws SqlException {
        Source source = request.source();
        int size = source.tokens().size();
        if (source.has(0, "PREPARE") && size > 3 && source.has(2, "FROM")) {
            kept.remove(name(source, 1));
            return shared.watched().isEmpty() ? Route.PASS : new Route.Own(preparing(request));
        } else if (source.has(0, "EXECUTE", "IMMEDIATE") && size > 2 && !source.has(2, "USING")) {
            int end = source.has(3, "USING") ? 3 : size;
            return shared.watched().isEmpty()
                    ? Route.PASS
                    : new Route.Own(new Executing(request, text(source, 2, end), end));
        } else if (source.has(0, "EXECUTE") && size > 1 && kept.containsKey(name(source, 1))) {
            return new Route.Own(new Executing(request, null, 2));
        } else if (source.has(1, "PREPARE") && size == 3 && kept.remove(name(source, 2)) != null) {
            return new Route.Own((execution, answer) -> Task.Ending.of(Outcome.NOTHING));
        } else if (!source.has(0, "EXECUTE")
                && !source.has(1, "PREPARE")
                && !shared.watched().isEmpty()) {
            throw Errors.syntax("PREPARE takes a name, FROM and a text");
        }
        if (IntStream.range(0, size).anyMatch(i -> source.has(i, "SELECT"))
                && Mentions.of(source, shared, database).mayInvolve()) {
            throw Refusal.PREPARE.of("a subquery after USING");
        }
        return request.upsetsState() ? new Route.Own(new Replay(request.whole())) : Route.PASS;
    }

    private Task preparing(Request request) {
        return (execution, answer) -> {
            // As on a server, the old statement of that name goes even if the new one fails.
            deallocate(execution, request.source());
            Kept statement = own(
                    execution,
                    text(request.source(), 3, request.source().tokens().size()));
            if (statement == null) {
                return new Replay(request.whole()).run(execution, answer);
            } else if (kept.size() == MOST_KEPT) {
                throw Errors.of(
                        1461, "42000", "Can't create more than " + MOST_KEPT + " statements on encrypted tables");
            }
            Execution trial =
                    new Execution(shared, execution.server(), execution.variables(), "", Execution.Binding.NOT_YET);
            try {
                new DataTask(statement.parsed).describe(trial);
            } finally {
                trial.release();
            }
            kept.put(name(request.source(), 1), statement);
            return Task.Ending.of(new Outcome(0, 0, 0, 0, Bytes.utf8("Statement prepared"), Bytes.EMPTY));
        };
    }

    /** Null if the server may have it. */
    private @Nullable Kept own(Execution execution, Token token) throws SqlException, IOException {
        String text = token.kind() == Token.Kind.STRING ? token.value() : Using.text(execution, token);
        if (text == null) {
            return null;
        }
        Request inner = Request.first(text, execution.variables());
        if (inner.upsetsState()) {
            throw Refusal.SETTING.of("what the server reports");
        } else if (inner.next() >= 0) {
            throw Errors.syntax("only one statement can be prepared");
        } else if (asksForCounts(inner)) {
            // By the time it runs, only the proxy may know them.
            throw Refusal.PREPARED_COUNTER.of("ROW_COUNT() or FOUND_ROWS()");
        }
        Mentions mentions = Mentions.of(inner.source(), shared, execution.database());
        Task task = (mentions.isEmpty() && !isOne(inner.source()))
                        || !(new Router(shared, inner).route(execution.database()) instanceof Route.Own own)
                ? null
                : own.task();
        if (task instanceof DataTask data && inner.prefix().isEmpty()) {
            return new Kept(inner, data.parsed(), execution.database());
        } else if (task instanceof CheckedNames names) {
            names.requireKnownNames(execution);
        } else if (task != null || mentions.mayInvolve()) {
            throw Refusal.PREPARE.of("PREPARE, unless it only reads or writes rows");
        }
        return null;
    }

    private static boolean asksForCounts(Request request) {
        Source source = request.source();
        return !source.has(0, "CREATE")
                && IntStream.range(0, source.tokens().size())
                        .anyMatch(i -> source.has(i, "ROW_COUNT", "(", ")") || source.has(i, "FOUND_ROWS", "(", ")"));
    }

    /** Tells whether the server had a statement of the name that is the second token. */
    private static boolean deallocate(Execution execution, Source source) throws SqlException, IOException {
        try {
            execution
                    .server()
                    .query(execution
                            .variables()
                            .statements()
                            .encode("DEALLOCATE PREPARE "
                                    + Quoting.name(source.tokens().get(1).value())));
            return true;
        } catch (SqlException e) {
            if (e.error().code() != UNKNOWN_STATEMENT) {
                throw e;
            }
            return false;
        }
    }

    private static Token text(Source source, int first, int end) throws SqlException {
        Token text = source.tokens().get(first);
        if (end > first + 1 || (text.kind() != Token.Kind.STRING && text.kind() != Token.Kind.VARIABLE)) {
            throw Refusal.UNREADABLE.of("a statement that the server puts together");
        }
        return text;
    }

    private static String name(Source source, int index) {
        return source.tokens().get(index).value().toLowerCase(Locale.ROOT);
    }

    /** EXECUTE of a statement that the proxy keeps, or EXECUTE IMMEDIATE of any. */
    private final class Executing implements Task {
        private final Request request;
        private final @Nullable Token text;
        private final int using;
        private @Nullable Kept statement;

        /** @param using the index of that word, if it is there */
        Executing(Request request, @Nullable Token text, int using) {
            this.request = request;
            this.text = text;
            this.using = using;
        }

        @Override
        public Execution.@Nullable Binding binding(Execution execution) throws SqlException, IOException {
            Source source = request.source();
            statement = text == null ? kept.get(name(source, 1)) : own(execution, text);
            if (statement == null) {
                return null;
            } else if (text == null && deallocate(execution, source)) {
                kept.remove(name(source, 1));
                throw Errors.of(
                        1615, "HY000", "Prepared statement needs to be re-prepared, since a routine took its name");
            }
            request.requireOwnVariables();
            statement.request.again(statement.database, execution.variables(), execution.database());
            List<Parameter> parameters = Using.parameters(execution, source, using);
            if (parameters.size()
                    != statement.request.source().tokens().stream()
                            .filter(token -> token.kind() == Token.Kind.PARAMETER)
                            .count()) {
                throw Errors.of(1210, "HY000", "Incorrect arguments to EXECUTE");
            }
            return new Execution.Binding(parameters, null);
        }

        @Override
        public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
            return (statement == null ? new Replay(request.whole()) : new DataTask(statement.parsed, true))
                    .run(execution, answer);
        }
    }
}
