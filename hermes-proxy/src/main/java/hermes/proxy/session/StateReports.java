package hermes.proxy.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.Replies;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a new or reset session's database and variables, which the server's settings may have chosen against the
 * client's wish, and has the server report their changes. These are the only statements that this module writes.
 */
final class StateReports {
    private static final List<String> OWN =
            List.of("DATABASE()", "@@session_track_schema + 0", "@@session_track_system_variables");

    /** As binary and with a LIMIT, so that neither character_set_results nor sql_select_limit alters the answer. */
    private static final Bytes QUESTION = Bytes.utf8(
            Stream.concat(OWN.stream(), SessionState.FOLLOWED.stream().map(name -> "@@" + name))
                    .map(value -> "CAST(" + value + " AS BINARY)")
                    .collect(Collectors.joining(", ", "SELECT ", " LIMIT 1")));

    private StateReports() {}

    static void start(Backend backend) throws IOException {
        ServerHandle server = new ServerHandle(backend, Replies.LIMIT);
        try {
            List<@Nullable Bytes> row = server.query(QUESTION).nextRow();
            if (row == null || row.size() != OWN.size() + SessionState.FOLLOWED.size()) {
                throw FatalException.malformed();
            }
            backend.setDatabase(text(row.get(0)));
            for (int i = OWN.size(); i < row.size(); i++) {
                backend.setVariable(SessionState.FOLLOWED.get(i - OWN.size()), text(row.get(i)));
            }
            if (!text(row.get(1)).equals("1")) {
                server.query(Bytes.utf8("SET SESSION session_track_schema = ON"));
            }
            List<String> tracked = List.of(text(row.get(2)).split(" *, *", -1));
            List<String> missing = SessionState.FOLLOWED.stream()
                    .filter(name -> !tracked.contains(name))
                    .toList();
            if (!tracked.contains("*") && !missing.isEmpty()) {
                track(server, missing);
            }
            server.finish();
        } catch (SqlException e) {
            throw new FatalException(e.error());
        }
    }

    /** Then tries it out, since MariaDB accepts the setting and reports nothing if the list was empty at the login. */
    private static void track(Server server, List<String> variables) throws IOException, SqlException {
        server.query(Bytes.utf8("SET SESSION session_track_system_variables = CONCAT_WS(',',"
                + " NULLIF(@@session_track_system_variables, ''), '" + String.join(",", variables) + "')"));
        String variable = variables.get(0);
        Outcome trial = server.query(Bytes.utf8("SET SESSION " + variable + " = @@" + variable))
                .outcome();
        if (!trial.stateChanges().decode(US_ASCII).contains(variable)) {
            throw new FatalException(
                    1105,
                    "08004",
                    "The server does not report changes to " + variable
                            + "; add it to the global session_track_system_variables");
        }
    }

    private static String text(@Nullable Bytes value) {
        return value == null ? "" : value.decode(UTF_8);
    }
}
