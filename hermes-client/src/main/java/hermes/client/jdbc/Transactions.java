package hermes.client.jdbc;

import hermes.HermesException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Runs work as a whole or not at all: in a transaction of its own, or inside the one that the caller has open. */
public record Transactions(DataSource source, @Nullable Connection callers) {
    private static final int DEADLOCK = 1213;
    private static final int IN_TRANSACTION = 1568;
    private static final int ATTEMPTS = 20;
    private static final String UNKNOWN_TRANSACTION =
            "the connection is in a transaction that JDBC does not know of; begin it with setAutoCommit(false)";

    /** Statements that belong together. */
    public interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    /** A step in cleaning up. */
    public interface Step {
        void run() throws SQLException;
    }

    /** Work that opens no transaction. */
    public <T> T direct(Work<T> work) throws SQLException {
        if (callers != null) {
            return inSession(callers, work);
        }
        try (Connection connection = source.getConnection()) {
            return inSession(connection, work);
        }
    }

    /** Work on one connection, on which each statement commits whatever a pool has set. */
    public <T> T stepwise(Work<T> work) throws SQLException {
        return direct(sql -> {
            boolean autoCommit = sql.connection().getAutoCommit();
            sql.connection().setAutoCommit(true);
            return then(() -> work.run(sql), () -> sql.connection().setAutoCommit(autoCommit));
        });
    }

    /** Work that changes nothing, and in a transaction of its own sees one snapshot. */
    public <T> T read(Work<T> work) throws SQLException {
        return direct(sql -> joins() ? work.run(sql) : once(sql, work));
    }

    /** As {@link #read}, for work that would be wrong in a caller's transaction that has no one snapshot. */
    public <T> T readSnapshot(Work<T> work) throws SQLException {
        return read(sql -> {
            if (joins()) {
                String level = sql.session().found("transaction_isolation")
                        + sql.session().found("tx_isolation");
                if (level.contains("COMMITTED")) {
                    throw new HermesException(
                            "the transaction's isolation level is too low: rows and their packs could be read"
                                    + " from different moments; use REPEATABLE READ");
                }
                sql.session().noteRead();
            }
            return work.run(sql);
        });
    }

    /** Work that locks what it reads. In a transaction of its own it is repeated after a deadlock. */
    public <T> T write(Work<T> work) throws SQLException {
        return direct(sql -> joins() ? underSavepoint(sql, work) : repeated(() -> once(sql, work)));
    }

    /** For work that a deadlock undoes as a whole. */
    static <T> T repeated(Session.Action<T> work) throws SQLException {
        for (int attempt = 1; ; attempt++) {
            try {
                return work.run();
            } catch (SQLException e) {
                if (e.getErrorCode() != DEADLOCK || attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** For work that commits by itself, and would end the caller's transaction. */
    public void requireOwn(String work) throws SQLException {
        if (joins()) {
            throw HermesException.of("%s commits as it goes, so it cannot join a transaction", work);
        }
    }

    /** Work in a transaction of its own, tried once. The connection is left as it was found. */
    public static <T> T once(Sql sql, Work<T> work) throws SQLException {
        Connection connection = sql.connection();
        boolean autoCommit = connection.getAutoCommit();
        // A pool may hand out connections with auto-commit off. Turning it on ends what an earlier read began.
        connection.setAutoCommit(true);
        try {
            sql.executeDirectly("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
        } catch (SQLException e) {
            if (e.getErrorCode() == IN_TRANSACTION) {
                throw new HermesException(UNKNOWN_TRANSACTION, e);
            }
            throw e;
        }
        connection.setAutoCommit(false);
        try {
            T result = work.run(sql);
            connection.commit();
            connection.setAutoCommit(autoCommit);
            return result;
        } catch (SQLException | RuntimeException | Error e) {
            cleanUp(e, () -> {
                connection.rollback();
                connection.setAutoCommit(autoCommit);
            });
            throw e;
        }
    }

    /** Runs a step after a failure, without hiding that failure. */
    public static void cleanUp(Throwable failure, Step step) {
        try {
            step.run();
        } catch (SQLException | RuntimeException e) {
            failure.addSuppressed(e);
        }
    }

    /** Runs an action, and then a step whether or not that failed. */
    public static <T> T then(Session.Action<T> action, Step step) throws SQLException {
        T result;
        try {
            result = action.run();
        } catch (SQLException | RuntimeException | Error e) {
            cleanUp(e, step);
            throw e;
        }
        step.run();
        return result;
    }

    public boolean joins() throws SQLException {
        return callers != null && !callers.getAutoCommit();
    }

    private <T> T inSession(Connection connection, Work<T> work) throws SQLException {
        try (Session session = new Session(connection, joins())) {
            if (callers != null && joins() != session.found("autocommit").equals("0")) {
                throw new HermesException(
                        joins()
                                ? "the server commits each statement, though JDBC has auto-commit off; do"
                                        + " not SET autocommit"
                                : UNKNOWN_TRANSACTION);
            }
            session.begin();
            return work.run(new Sql(connection, session, ""));
        }
    }

    private static <T> T underSavepoint(Sql sql, Work<T> work) throws SQLException {
        Savepoint savepoint = sql.connection().setSavepoint("hermes_edit");
        try {
            return work.run(sql);
        } catch (SQLException | RuntimeException | Error e) {
            cleanUp(e, () -> sql.connection().rollback(savepoint));
            throw e;
        }
    }
}
