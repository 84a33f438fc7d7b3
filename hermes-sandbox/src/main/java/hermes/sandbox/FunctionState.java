package hermes.sandbox;

import com.mysql.cj.exceptions.MysqlErrorNumbers;
import java.sql.SQLException;
import java.util.Set;

/** What a server has of one of the shim's functions. */
public enum FunctionState {
    LOADED,
    /** MySQL could not open the library at its start, and knows the name without any code. */
    HOLLOW,
    ABSENT;

    /** Runs a statement on the server. */
    public interface Runner {
        void run(String sql) throws SQLException;
    }

    /**
     * No function takes four arguments, so the shim refuses these without the service. LIMIT 0 keeps the server from
     * calling a hollow function, which would crash it.
     */
    public static FunctionState of(String name, Runner server) throws SQLException {
        try {
            server.run("SELECT " + name + "(0, 0, 0, 0) LIMIT 0");
            return HOLLOW;
        } catch (SQLException e) {
            if (Set.of(
                            MysqlErrorNumbers.ER_SP_DOES_NOT_EXIST,
                            MysqlErrorNumbers.ER_NO_DB_ERROR,
                            MysqlErrorNumbers.ER_PROCACCESS_DENIED_ERROR,
                            MysqlErrorNumbers.ER_SP_WRONG_NO_OF_ARGS)
                    .contains(e.getErrorCode())) {
                return ABSENT;
            }
            if (String.valueOf(e.getMessage()).contains(name)) {
                return LOADED;
            }
            throw e;
        }
    }
}
