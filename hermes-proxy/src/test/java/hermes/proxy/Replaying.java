package hermes.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** A handler that takes every statement over and runs it as text, so that clients should see no difference. */
final class Replaying implements Handler {
    @Override
    public Decision query(Bytes sql, SessionState state) {
        return new Decision.TakeOver((parameters, server, answer) -> replay(server.query(sql), answer));
    }

    @Override
    public Preparation prepare(Bytes sql, SessionState state) {
        return new Preparation.TakeOver(
                server -> server.describe(sql),
                now -> new Decision.TakeOver(
                        (parameters, server, answer) -> replay(server.query(bind(sql, parameters)), answer)));
    }

    @Override
    public Decision fieldList(Bytes table, Bytes wildcard, SessionState state) {
        return query(Bytes.utf8("SELECT * FROM " + table.decode(UTF_8) + " LIMIT 0"), state);
    }

    static void replay(Server.Result first, Answer answer) throws IOException, SqlException {
        for (Server.Result result = first; result != null; result = result.next()) {
            if (!result.columns().isEmpty()) {
                answer.columns(result.columns());
            }
            for (List<Bytes> row = result.nextRow(); row != null; row = result.nextRow()) {
                answer.row(row);
            }
            answer.end(result.outcome());
        }
    }

    private static Bytes bind(Bytes sql, List<Parameter> parameters) {
        String[] pieces = sql.decode(UTF_8).split("\\?", -1);
        StringBuilder text = new StringBuilder(pieces[0]);
        for (int i = 0; i < parameters.size(); i++) {
            text.append(literal(parameters.get(i))).append(pieces[i + 1]);
        }
        return Bytes.utf8(text.toString());
    }

    private static String literal(Parameter parameter) {
        if (parameter instanceof Parameter.Whole whole) {
            return whole.value().toString();
        } else if (parameter instanceof Parameter.Decimal decimal) {
            return decimal.value().toPlainString();
        } else if (parameter instanceof Parameter.Real real) {
            return String.format(Locale.ROOT, "%.17e", real.value());
        } else if (parameter instanceof Parameter.Temporal temporal) {
            return "'" + temporal.text() + "'";
        } else if (parameter instanceof Parameter.Text text) {
            return "_utf8mb4 x'" + HexFormat.of().formatHex(text.value().toArray()) + "'";
        } else if (parameter instanceof Parameter.Binary binary) {
            return "_binary x'" + HexFormat.of().formatHex(binary.value().toArray()) + "'";
        }
        return "NULL";
    }
}
