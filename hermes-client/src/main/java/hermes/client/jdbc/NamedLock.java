package hermes.client.jdbc;

import java.sql.SQLException;

/** A lock of the server's that guards nothing but those who ask for it. It ends with its session. */
public record NamedLock(Sql sql, String name) {
    private static final String HASH = "SHA2(?, 256)";

    /**
     * Runs work under the lock.
     *
     * @param busy is run each time that so many seconds have not brought the lock, and may throw to give up
     */
    public <T> T holding(int seconds, Runnable busy, Session.Action<T> work) throws SQLException {
        while (sql.number("SELECT GET_LOCK(" + HASH + ", " + seconds + ")", name) != 1) {
            busy.run();
        }
        return Transactions.then(work, () -> sql.number("SELECT RELEASE_LOCK(" + HASH + ")", name));
    }
}
