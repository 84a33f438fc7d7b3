package hermes.sql.serve;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/**
 * Counts each statement once, by what became of it. A prepared one counts at each execution, and at its prepare only if
 * that fails. The answer to a statement that passed is not looked at, so its error is not counted.
 */
final class Counts implements Handler.Factory {
    /** Most refusals come as this error, from work that has begun. */
    private static final int NOT_SUPPORTED = 1235;

    private final Handler.Factory handlers;
    private final LongAdder logins = new LongAdder();
    private final LongAdder passed = new LongAdder();
    private final LongAdder takenOver = new LongAdder();
    private final LongAdder refused = new LongAdder();
    private final LongAdder errors = new LongAdder();

    private interface Step<T, E extends Exception> {
        T run() throws E, SqlException;
    }

    Counts(Handler.Factory handlers) {
        this.handlers = handlers;
    }

    Map<String, Long> with(long connections) {
        return Map.of(
                "connections", connections,
                "logins", logins.sum(),
                "passed", passed.sum(),
                "taken_over", takenOver.sum(),
                "refused", refused.sum(),
                "errors", errors.sum());
    }

    @Override
    public Handler open(SessionState state) throws SqlException {
        Handler handler = watched(() -> handlers.open(state));
        logins.increment();
        return new Counted(handler);
    }

    private <T, E extends Exception> T watched(Step<T, E> step) throws E, SqlException {
        LongAdder failures = errors;
        boolean failed = true;
        try {
            T result = step.run();
            failed = false;
            return result;
        } catch (SqlException e) {
            failures = e.error().code() == NOT_SUPPORTED ? refused : errors;
            throw e;
        } finally {
            if (failed) {
                failures.increment();
            }
        }
    }

    private Decision counted(Step<Decision, RuntimeException> question) throws SqlException {
        Decision decision = watched(question);
        if (decision instanceof Decision.TakeOver own) {
            return new Decision.TakeOver((parameters, server, answer) -> watched(() -> {
                own.work().run(parameters, server, answer);
                takenOver.increment();
                return answer;
            }));
        }
        (decision instanceof Decision.Pass ? passed : refused).increment();
        return decision;
    }

    private final class Counted implements Handler {
        private final Handler handler;

        Counted(Handler handler) {
            this.handler = handler;
        }

        @Override
        public Decision query(Bytes sql, SessionState state) throws SqlException {
            return counted(() -> handler.query(sql, state));
        }

        @Override
        public Preparation prepare(Bytes sql, SessionState state) throws SqlException {
            Preparation preparation = watched(() -> handler.prepare(sql, state));
            if (preparation instanceof Preparation.Pass pass) {
                return new Preparation.Pass(executions(pass.statement()));
            }
            if (preparation instanceof Preparation.TakeOver own) {
                return new Preparation.TakeOver(
                        server -> watched(() -> own.describer().describe(server)), executions(own.statement()));
            }
            refused.increment();
            return preparation;
        }

        private Preparation.Prepared executions(Preparation.Prepared statement) {
            return state -> counted(() -> statement.execute(state));
        }

        @Override
        public Decision fieldList(Bytes table, Bytes wildcard, SessionState state) throws SqlException {
            return counted(() -> handler.fieldList(table, wildcard, state));
        }

        @Override
        public void reset(SessionState state) {
            handler.reset(state);
        }

        @Override
        public void close() {
            handler.close();
        }
    }
}
