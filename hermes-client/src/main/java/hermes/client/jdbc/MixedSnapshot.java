package hermes.client.jdbc;

import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;

/**
 * Remembers that the caller's transaction no longer sees one moment. A transaction sees the newest version of each stored
 * row that it has changed. If that row holds the values of many, it then sees others' later edits of those too.
 *
 * <p>The mark is a savepoint, which ends exactly when that change does. A variable spares most calls the look for it.
 */
public record MixedSnapshot(Session session) {
    static final String VARIABLE = "@hermes_mixed";

    private static final String SAVEPOINT = "SAVEPOINT hermes_mixed";
    private static final int NO_SUCH_SAVEPOINT = 1305;

    public void mark() throws SQLException {
        session.execute(SAVEPOINT);
        session.execute("SET " + VARIABLE + " = 1");
    }

    /** Finding the mark also releases the savepoints that were set after it. SQL has no gentler way to ask. */
    public boolean isMarked() throws SQLException {
        if (!session.joins() || !session.found(VARIABLE).equals("1")) {
            return false;
        }
        try {
            session.execute("RELEASE " + SAVEPOINT);
        } catch (SQLException e) {
            if (e.getErrorCode() != NO_SUCH_SAVEPOINT) {
                throw e;
            }
            session.execute("SET " + VARIABLE + " = NULL");
            return false;
        }
        session.execute(SAVEPOINT);
        return true;
    }

    /** For a read of many rows. */
    public void refuse() throws SQLException {
        if (isMarked()) {
            throw new SQLTransactionRollbackException(
                    "this transaction has edited a pack that others had changed since its snapshot, so a read would mix"
                            + " two moments; read before the edit or after the commit, or repeat the transaction",
                    "40001");
        }
    }
}
