package hermes.sql.session;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.finish.Reading;
import hermes.sql.parse.Source;
import hermes.sql.route.DynamicSql;
import hermes.sql.route.Replay;
import hermes.sql.route.Request;
import hermes.sql.route.Route;
import hermes.sql.route.Router;
import hermes.sql.route.Screen;
import hermes.sql.route.TemporaryTables;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.run.Variables;
import hermes.sql.run.Warnings;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of one session's commands. */
final class SqlSession implements Handler {
    private final Shared shared;
    private final Diagnostics diagnostics = new Diagnostics();
    private final TemporaryTables temporary = new TemporaryTables();
    private final Runner runner;
    private final DynamicSql dynamic;
    private Map<String, String> reported = Map.of();
    private @Nullable Variables variables;

    SqlSession(Shared shared) {
        this.shared = shared;
        this.runner = new Runner(shared, diagnostics, temporary);
        this.dynamic = new DynamicSql(shared);
    }

    @Override
    public Decision query(Bytes sql, SessionState state) {
        try {
            String text = variables(state).statements().decode(sql);
            if (!needsLook(text.toLowerCase(Locale.ROOT), state)) {
                return Decision.PASS;
            }
            Request request = Request.first(text, variables(state));
            if (request.next() < 0) {
                Route route = route(request, new Router(shared, request), state);
                return route instanceof Route.Own own
                        ? new Decision.TakeOver(
                                (none, server, answer) -> runner.run(request, own.task(), null, server, answer))
                        : pass((Route.Pass) route, state);
            } else if (!state.multiStatements()) {
                throw Errors.syntax("this connection takes one statement in a query");
            }
            List<String> files = passingFiles(text, state);
            return files != null
                    ? pass(new Route.Pass(files), state)
                    : new Decision.TakeOver((none, server, answer) -> runEach(text, server, answer));
        } catch (SqlException e) {
            return refuse(e, state);
        }
    }

    @Override
    public Preparation prepare(Bytes sql, SessionState state) throws SqlException {
        return new ClientStatement(this, variables(state).statements().decode(sql), state).prepare();
    }

    @Override
    public Decision fieldList(Bytes table, Bytes wildcard, SessionState state) throws SqlException {
        Variables now = variables(state);
        String database = state.database();
        String name = now.statements().decode(table);
        Relation relation = database == null ? null : shared.find(database, name);
        if (database == null || relation == null) {
            return Decision.PASS;
        }
        Pattern wanted = Pattern.compile(
                now.statements()
                        .decode(wildcard)
                        .codePoints()
                        .mapToObj(c -> c == '%' ? ".*" : c == '_' ? "." : Pattern.quote(Character.toString(c)))
                        .collect(Collectors.joining())
                        .replaceAll("(\\.\\*)+", ".*"),
                Pattern.CASE_INSENSITIVE);
        return new Decision.TakeOver((none, server, answer) -> {
            List<Column> columns = Reading.star(new Execution(shared, server, now, "", null), database, name).stream()
                    .filter(column -> wildcard.length() == 0
                            || wanted.matcher(now.results().decode(column.name()))
                                    .matches())
                    .toList();
            if (!columns.isEmpty()) {
                answer.columns(columns);
            }
            answer.end(Outcome.NOTHING);
        });
    }

    @Override
    public void reset(SessionState state) {
        dynamic.clear();
        temporary.clear();
        diagnostics.clear();
    }

    Shared shared() {
        return shared;
    }

    Runner runner() {
        return runner;
    }

    Variables variables(SessionState state) throws SqlException {
        if (variables == null || !reported.equals(state.variables())) {
            variables = Variables.of(state);
            reported = state.variables();
        }
        return variables;
    }

    /** If not, the statement passes, and that is noted. */
    boolean needsLook(String lower, SessionState state) throws SqlException {
        if (diagnostics.mayBeAskedBy(lower)
                || dynamic.mayBeUsedBy(lower)
                || Screen.catches(lower, shared, state.database())) {
            return true;
        }
        diagnostics.passed(lower.contains("select") || lower.contains("show"));
        return false;
    }

    Route route(Request request, Router router, SessionState state) throws SqlException {
        temporary.note(request.source());
        Route route = DynamicSql.isOne(request.source())
                ? dynamic.route(request, state.database())
                : router.route(state.database());
        Task task = diagnostics.answer(request, route);
        if (task == null && route instanceof Route.Pass) {
            diagnostics.passed(Diagnostics.findsRows(request.source()));
        }
        return task == null ? route : new Route.Own(task);
    }

    Decision pass(Route.Pass pass, SessionState state) throws SqlException {
        List<Bytes> files = new ArrayList<>();
        for (String file : pass.files()) {
            files.add(variables(state).statements().encode(file));
        }
        return new Decision.Pass(files);
    }

    Decision refuse(SqlException cause, SessionState state) {
        Encoding results = Encoding.of(state.resultsCharset());
        return new Decision.Refuse(
                diagnostics.failed(cause, new Warnings(), results).error());
    }

    /** The files that a query of several statements loads; null unless each is certain to pass. */
    private @Nullable List<String> passingFiles(String text, SessionState state) {
        List<String> files = new ArrayList<>();
        try {
            for (int start = 0; start >= 0; ) {
                Request request = Request.at(text, start, variables(state));
                start = request.next();
                Source source = request.source();
                temporary.note(source);
                boolean changesState = source.has(0, "USE")
                        || source.has(0, "SET")
                        || source.has(0, "EXECUTE")
                        || source.has(0, "CALL");
                if ((changesState && start >= 0)
                        || dynamic.mayBeUsedBy(source.ownText().toLowerCase(Locale.ROOT))
                        || diagnostics.mayBeAskedBy(source.ownText().toLowerCase(Locale.ROOT))
                        || !(new Router(shared, request).route(state.database()) instanceof Route.Pass pass)) {
                    return null;
                }
                files.addAll(pass.files());
            }
        } catch (SqlException inItsTurn) {
            return null;
        }
        diagnostics.clear();
        return files;
    }

    /** Each statement is read in the state that those before it have left. */
    private void runEach(String text, Server server, Answer answer) throws SqlException, IOException {
        Encoding encoding = variables(server.state()).statements();
        int asciiFrom = text.length();
        while (asciiFrom > 0 && text.charAt(asciiFrom - 1) < 0x80) {
            asciiFrom--;
        }
        for (int start = 0; start >= 0; ) {
            SessionState state = server.state();
            Request request;
            Route route;
            try {
                Encoding now = variables(state).statements();
                if (!now.name().equals(encoding.name()) && start < asciiFrom) {
                    throw Refusal.SETTING.of("the character set of its own query");
                }
                request = Request.at(text, start, variables(state));
                route = route(request, new Router(shared, request), state);
                if (route instanceof Route.Pass pass && !pass.files().isEmpty()) {
                    throw Refusal.STATEMENT.of("LOAD DATA LOCAL in one query with a SET, a USE or a statement");
                }
            } catch (SqlException e) {
                throw new SqlException(((Decision.Refuse) refuse(e, state)).error());
            }
            runner.run(
                    request,
                    route instanceof Route.Own own ? own.task() : new Replay(request.whole()),
                    null,
                    server,
                    answer);
            start = request.next();
        }
    }
}
