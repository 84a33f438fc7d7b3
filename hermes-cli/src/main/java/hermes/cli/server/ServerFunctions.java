package hermes.cli.server;

import com.mysql.cj.exceptions.MysqlErrorNumbers;
import hermes.HermesException;
import hermes.sandbox.FunctionState;
import hermes.sandbox.Shim;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The Hermes functions of one server: those in its memory, and their rows in mysql.func, which it reads at start. */
final class ServerFunctions {
    private static final int QUIET_LOOKS = 50;
    private static final int LOOK_MILLISECONDS = 20;

    private final AdminSession session;
    private final Map<String, String> definitions = Shim.definitions();

    ServerFunctions(AdminSession session) throws IOException {
        this.session = session;
    }

    int total() {
        return definitions.size();
    }

    List<String> missing() throws SQLException {
        List<String> missing = new ArrayList<>();
        for (String name : definitions.keySet()) {
            if (state(name) != FunctionState.LOADED) {
                missing.add(name);
            }
        }
        return missing;
    }

    boolean areHollow() throws SQLException {
        return state("HERMES_STATUS") == FunctionState.HOLLOW;
    }

    /** Another library's function of the same name, such as the paper's prototype has, would give other answers. */
    void requireNoNamesakes() throws SQLException {
        List<String> namesakes = session.run("SELECT UPPER(name) FROM mysql.func WHERE dl <> ?", Shim.LIBRARY);
        namesakes.retainAll(definitions.keySet());
        if (!namesakes.isEmpty()) {
            throw HermesException.of(
                    "another library provides %s; remove that with DROP FUNCTION first", String.join(", ", namesakes));
        }
    }

    /** Creates the missing functions, and gives their number. Those that exist are not disturbed. */
    int create() throws SQLException {
        List<String> missing = missing();
        for (Map.Entry<String, String> function : definitions.entrySet()) {
            if (missing.contains(function.getKey())) {
                create(function.getKey(), function.getValue());
            }
        }
        return missing.size();
    }

    /** A server that started without the library, or without the function in it, still has its name or its row. */
    private void create(String name, String definition) throws SQLException {
        keepOffReplicas();
        try {
            session.run(definition);
        } catch (SQLException e) {
            switch (e.getErrorCode()) {
                case MysqlErrorNumbers.ER_UDF_EXISTS -> session.run("DROP FUNCTION " + name);
                case MysqlErrorNumbers.ER_ERROR_ON_WRITE -> deleteRow(name);
                default -> throw e;
            }
            session.run(definition);
        }
    }

    /** Drops every function of the library, those of other releases too, and gives their number. */
    int drop() throws SQLException, InterruptedException {
        List<String> names =
                session.run("SELECT name FROM mysql.func WHERE dl = ? AND name REGEXP '^[A-Za-z0-9_]+$'", Shim.LIBRARY);
        boolean fragile = !names.isEmpty() && !session.value("VERSION()").matches("5\\..*|.*MariaDB.*");
        for (int look = 0; fragile && look < QUIET_LOOKS; look++) {
            requireUnused();
            Thread.sleep(LOOK_MILLISECONDS);
        }
        for (String name : names) {
            boolean known = state(name) != FunctionState.ABSENT;
            if (fragile) {
                requireUnused();
            }
            keepOffReplicas();
            if (known) {
                session.run("DROP FUNCTION " + name);
            } else {
                deleteRow(name);
            }
        }
        return names.size();
    }

    /** When MySQL 8 drops a function that a statement is using, its table of functions is unsound until a restart. */
    private void requireUnused() throws SQLException {
        if (session.value("@@performance_schema").equals("0")) {
            throw new HermesException("without the Performance Schema, Hermes cannot tell whether its functions are in"
                    + " use; stop the applications that call them, and run sql/uninstall.sql");
        }
        List<String> used = session.run(
                "SELECT udf_name FROM performance_schema.user_defined_functions"
                        + " WHERE udf_library = ? AND udf_usage_count > 1",
                Shim.LIBRARY);
        if (!used.isEmpty()) {
            throw HermesException.of(
                    "a statement is using %s, and MySQL cannot safely drop it meanwhile; stop the applications that"
                            + " call Hermes, and run this again",
                    String.join(", ", used));
        }
    }

    private void deleteRow(String name) throws SQLException {
        session.run("DELETE FROM mysql.func WHERE name = ? AND dl = ?", name, Shim.LIBRARY);
    }

    /** A replica without the library would stop at these statements. */
    private void keepOffReplicas() throws SQLException {
        session.run("SET sql_log_bin = 0");
    }

    private FunctionState state(String name) throws SQLException {
        return FunctionState.of(name, session::run);
    }
}
