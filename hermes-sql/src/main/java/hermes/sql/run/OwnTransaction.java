package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import java.io.IOException;

/** Makes the steps of one statement all or nothing, inside the client's transaction or without one. */
final class OwnTransaction {
    private static final String SAVEPOINT = "SAVEPOINT hermes_statement";
    private static final String TRIAL = "SAVEPOINT hermes_trial";

    private final Server server;
    private boolean begun;
    private boolean saved;

    OwnTransaction(Server server) {
        this.server = server;
    }

    /** So that locks last until the statement ends. START TRANSACTION would end the client's LOCK TABLES. */
    void keepLocks() throws SqlException, IOException {
        SessionState state = server.state();
        if (!begun && state.autocommit() && !state.inTransaction()) {
            begun = true;
            run("SET autocommit = 0");
        }
    }

    /** Before the first of several writes. */
    void save() throws SqlException, IOException {
        if (!begun && !saved) {
            run(SAVEPOINT);
            saved = true;
        }
    }

    /** Before a write that may be taken back and made again. */
    void mark() throws SqlException, IOException {
        save();
        run(TRIAL);
    }

    /** Takes that write back, and keeps its locks. Gives the number of warnings, which are of the whole transaction. */
    int rewind() throws SqlException, IOException {
        return server.query(Bytes.utf8("ROLLBACK TO " + TRIAL)).outcome().warnings();
    }

    boolean isOwn() {
        return begun;
    }

    void commit() throws SqlException, IOException {
        if (begun) {
            run("SET autocommit = 1");
        } else if (saved) {
            run("RELEASE " + SAVEPOINT);
        }
        begun = false;
        saved = false;
    }

    /** If this fails too, the session must end, so that the server rolls back. */
    void undo() throws IOException {
        if (!begun && !saved) {
            return;
        }
        try {
            run("DO 0");
        } catch (SqlException late) {
            // An error among the rows that were not read, or a KILL QUERY that came between two steps.
        }
        try {
            if (begun) {
                run("ROLLBACK AND NO CHAIN NO RELEASE");
                run("SET autocommit = 1");
            } else if (server.state().inTransaction()) {
                run("ROLLBACK TO " + SAVEPOINT);
                run("RELEASE " + SAVEPOINT);
            }
        } catch (SqlException e) {
            throw new IllegalStateException("a failed statement could not be undone", e);
        }
    }

    private void run(String sql) throws SqlException, IOException {
        server.query(Bytes.utf8(sql)).outcome();
    }
}
