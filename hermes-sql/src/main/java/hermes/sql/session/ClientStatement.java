package hermes.sql.session;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.Signature;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Token;
import hermes.sql.route.Request;
import hermes.sql.route.Route;
import hermes.sql.route.Router;
import hermes.sql.route.Screen;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.run.Variables;
import hermes.sql.text.Errors;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A statement that a client has prepared. It is routed again at each execution, and parsed once. */
final class ClientStatement implements Preparation.Prepared {
    private static final Column PARAMETER =
            Column.computed(Bytes.utf8("?"), Column.BINARY_COLLATION, 0, FieldType.VAR_STRING, 0x80, 0);

    private final SqlSession session;
    private final String text;
    private final String lower;
    private final SessionState prepared;
    private final Variables variables;
    private @Nullable Request request;
    private @Nullable Router router;
    private @Nullable List<Column> announced;

    ClientStatement(SqlSession session, String text, SessionState prepared) throws SqlException {
        this.session = session;
        this.text = text;
        this.lower = text.toLowerCase(Locale.ROOT);
        this.prepared = prepared;
        this.variables = session.variables(prepared);
    }

    Preparation prepare() {
        try {
            if (!Screen.catches(lower, session.shared(), prepared.database())
                    || !(router().route(prepared.database()) instanceof Route.Own own)) {
                return new Preparation.Pass(this);
            }
            long parameters = request().whole().tokens().stream()
                    .filter(token -> token.kind() == Token.Kind.PARAMETER)
                    .count();
            if (parameters > 0xFFFF) {
                throw Errors.of(1390, "HY000", "Prepared statement contains too many placeholders");
            }
            return new Preparation.TakeOver(
                    server -> {
                        announced = session.runner().describe(request(), own.task(), server);
                        return new Signature(Collections.nCopies((int) parameters, PARAMETER), announced);
                    },
                    this);
        } catch (SqlException e) {
            return new Preparation.Refuse(((Decision.Refuse) session.refuse(e, prepared)).error());
        }
    }

    @Override
    public Decision execute(SessionState state) {
        try {
            if (announced == null && !session.needsLook(lower, prepared)) {
                return Decision.PASS;
            }
            Route route = session.route(request(), router(), prepared);
            if (announced == null && route instanceof Route.Pass pass) {
                return session.pass(pass, state);
            }
            Request now = request().again(prepared.database(), session.variables(state), state.database());
            Task task = route instanceof Route.Own own ? own.task() : router().standIn();
            return new Decision.TakeOver((parameters, server, answer) ->
                    session.runner().run(now, task, new Execution.Binding(parameters, announced), server, answer));
        } catch (SqlException e) {
            return session.refuse(e, state);
        }
    }

    private Request request() throws SqlException {
        if (request == null) {
            Request first = Request.first(text, variables);
            if (first.next() >= 0) {
                throw Errors.syntax("only one statement can be prepared");
            }
            request = first;
        }
        return request;
    }

    private Router router() throws SqlException {
        if (router == null) {
            router = new Router(session.shared(), request());
        }
        return router;
    }
}
