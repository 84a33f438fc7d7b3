package hermes.client.jdbc;

import hermes.HermesException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Statements that need a table for themselves. While one waits, every later statement on that table waits behind it,
 * so it gives up soon, lets them pass, and tries again.
 *
 * @param waiting is run after each attempt that failed, and may throw to end them
 */
public record LockWaits(Sql sql, String table, Runnable waiting) {
    private static final Set<Integer> BUSY = Set.of(Sql.LOCK_TIMEOUT, 1213);
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final long LONGEST_PAUSE_MILLIS = 4000;

    /** Runs work that can be repeated until it gets its locks. */
    public <T> T patiently(Session.Action<T> work) throws SQLException {
        long start = System.nanoTime();
        List<Setting> brief = List.of(Setting.fixed(Setting.TABLE_WAIT, "1"), Setting.fixed(Setting.ROW_WAIT, "1"));
        for (long pause = 250; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                return sql.session().with(brief, work);
            } catch (SQLException e) {
                if (!BUSY.contains(e.getErrorCode())) {
                    throw e;
                }
                if (System.nanoTime() - start > PATIENCE.toNanos()) {
                    throw new HermesException(
                            "other transactions have kept " + table + " busy for " + PATIENCE.toMinutes()
                                    + " minutes; end them, and run the same command again",
                            e);
                }
            }
            waiting.run();
            pause(Duration.ofMillis(pause));
        }
    }

    public void execute(Dialect dialect, String statement) throws SQLException {
        patiently(() -> {
            sql.executeIn(dialect, statement);
            return true;
        });
    }

    /** Runs work that can be repeated, while nobody else reads or writes the table. */
    public <T> T alone(Session.Action<T> work) throws SQLException {
        return locked("WRITE", work);
    }

    /** Returns once every transaction that had written to the table has ended. */
    public void drainWriters() throws SQLException {
        locked("READ", () -> true);
    }

    public static void pause(Duration time) {
        try {
            TimeUnit.NANOSECONDS.sleep(time.toNanos());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HermesException("interrupted", e);
        }
    }

    private <T> T locked(String kind, Session.Action<T> work) throws SQLException {
        return patiently(() -> {
            sql.executeDirectly("LOCK TABLES " + Sql.quote(table) + " " + kind);
            return Transactions.then(work, () -> sql.executeDirectly("UNLOCK TABLES"));
        });
    }
}
