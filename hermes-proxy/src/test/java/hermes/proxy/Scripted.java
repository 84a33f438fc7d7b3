package hermes.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlError;

/** A handler that decides queries, field lists and executions by their text. The server prepares every statement. */
interface Scripted extends Handler {
    Scripted PASSING = (sql, state) -> Decision.PASS;
    SqlError REFUSAL = SqlError.of(1235, "42000", "refused by the test");

    Decision decide(String sql, SessionState state);

    @Override
    default Decision query(Bytes sql, SessionState state) {
        return decide(sql.decode(UTF_8), state);
    }

    @Override
    default Preparation prepare(Bytes sql, SessionState state) {
        return new Preparation.Pass(now -> query(sql, now));
    }

    @Override
    default Decision fieldList(Bytes table, Bytes wildcard, SessionState state) {
        return query(table, state);
    }
}
