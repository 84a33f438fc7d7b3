package hermes.sql.run.packs;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Lock;
import hermes.sql.parse.Dialect;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a read without locks sees rows and packs of one moment. It does not under READ UNCOMMITTED. Nor does it
 * once the transaction has written a pack that another had changed since the snapshot: it then sees the newest version
 * of that pack, with the other's values, and everything else as it was. The same goes for a row that it has written.
 *
 * <p>SQL gives a transaction no name, so the note of such a write holds the number of statements that have begun or
 * ended one. An implicit commit leaves it stale, which costs only locks.
 */
public record Moment(Execution execution) {
    private static final String NOTE = "@hermes_mixed";
    /**
     * Set once a transaction has had a level of its own: to the count before it if that was READ UNCOMMITTED, and else
     * to {@link #OTHER_LEVEL}. It stays, since COMMIT AND CHAIN hands a level on.
     */
    private static final String OWN_LEVEL = "@hermes_level";

    private static final int MARIADB_RENAMED = 110_101;
    private static final int COUNTERS = 4;
    private static final long UNKNOWN = -1;
    private static final long OTHER_LEVEL = -2;

    boolean needsLocks() throws SqlException, IOException {
        Dialect dialect = execution.dialect();
        String level =
                dialect.mariadb() && dialect.version() < MARIADB_RENAMED ? "@@tx_isolation" : "@@transaction_isolation";
        List<@Nullable Bytes> row = Digits.onlyRow(execution.query("SELECT CAST(" + level + " AS BINARY), CAST(" + NOTE
                + " AS BINARY), CAST(" + OWN_LEVEL + " AS BINARY) LIMIT 1"));
        Bytes note = row.get(1);
        Bytes ownLevel = row.get(2);
        if (Bytes.utf8("READ-UNCOMMITTED").equals(row.get(0)) || (ownLevel != null && mayBeUncommitted(ownLevel))) {
            return true;
        } else if (note == null
                || (ownLevel == null && Bytes.utf8("READ-COMMITTED").equals(row.get(0)))) {
            // Under READ COMMITTED each statement has a new snapshot.
            return false;
        } else if (execution.server().state().inTransaction() && isCurrent(note)) {
            return true;
        }
        execution.send("SET " + NOTE + " = NULL");
        return false;
    }

    public void noteMixed() throws SqlException, IOException {
        execution.send("SET " + NOTE + " = " + transaction());
    }

    /** Before a statement after which a transaction may have another level than its session. */
    public void noteOwnLevel(boolean uncommitted) throws SqlException, IOException {
        execution.send("SET " + OWN_LEVEL + " = " + (uncommitted ? transaction() : OTHER_LEVEL));
    }

    /** One BEGIN may lie between the note and its transaction. */
    private boolean mayBeUncommitted(Bytes ownLevel) throws SqlException, IOException {
        long noted = Digits.of(ownLevel);
        SessionState state = execution.server().state();
        return noted != OTHER_LEVEL
                && (state.inTransaction() || !state.autocommit())
                && (noted == UNKNOWN || transaction() <= noted + 1);
    }

    /** Notes that if a query gives other rows under locks than it does of the snapshot. */
    void noteIfStale(String query) throws SqlException, IOException {
        if (!Arrays.equals(digest(query + Lock.SHARED.clause()), digest(query))) {
            noteMixed();
        }
    }

    /** The rows may be large, so they are not held. */
    private byte[] digest(String query) throws SqlException, IOException {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        Cursor rows = execution.query(query);
        for (List<@Nullable Bytes> row = rows.next(); row != null; row = rows.next()) {
            for (Bytes value : row) {
                digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(0, value == null ? -1 : value.length()));
                digest.update(Objects.requireNonNullElse(value, Bytes.EMPTY).toArray());
            }
        }
        return digest.digest();
    }

    private boolean isCurrent(Bytes note) throws SqlException, IOException {
        long now = transaction();
        return now == UNKNOWN || note.equals(Bytes.utf8("" + UNKNOWN)) || note.equals(Bytes.utf8("" + now));
    }

    /** Unknown if {@code sql_select_limit} has cut the list short. */
    private long transaction() throws SqlException, IOException {
        Cursor counters = execution.query("SHOW SESSION STATUS WHERE Variable_name IN ('Com_begin', 'Com_commit',"
                + " 'Com_rollback', 'Com_xa_start')");
        long statements = 0;
        int counted = 0;
        for (List<@Nullable Bytes> row = counters.next(); row != null; row = counters.next()) {
            Bytes value = row.get(1);
            String digits = value == null ? "" : execution.results().decode(value);
            if (!digits.matches("\\d{1,18}")) {
                throw Errors.failure("the server gave no number for its count of transactions");
            }
            statements += Long.parseLong(digits);
            counted++;
        }
        return counted == COUNTERS ? statements : UNKNOWN;
    }
}
