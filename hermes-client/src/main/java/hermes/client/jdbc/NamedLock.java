package hermes.client.jdbc;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.HexFormat;

/** A lock of the server's that guards nothing but those who ask for it. It ends with its session. */
public record NamedLock(Sql sql, String name) {

    /** That of whoever makes, converts or changes a table, whose name is as the server keeps it. */
    public static NamedLock ofTable(Sql sql, String database, String table) {
        return new NamedLock(sql, nameFor(database, table));
    }

    /** The server's name for that lock, for a session that is not JDBC's. */
    public static String serversName(String database, String table) {
        return hash(nameFor(database, table));
    }

    public boolean isHeld() throws SQLException {
        return sql.number("SELECT IS_FREE_LOCK(?)", hash(name)) != 1;
    }

    /**
     * Runs work under the lock.
     *
     * @param busy is run each time that so many seconds have not brought the lock, and may throw to give up
     */
    public <T> T holding(int seconds, Runnable busy, Session.Action<T> work) throws SQLException {
        while (sql.number("SELECT GET_LOCK(?, " + seconds + ")", hash(name)) != 1) {
            busy.run();
        }
        return Transactions.then(work, () -> sql.number("SELECT RELEASE_LOCK(?)", hash(name)));
    }

    private static String nameFor(String database, String table) {
        return "hermes load" + database + "." + table;
    }

    /** A lock's name has at most 64 characters. */
    private static String hash(String name) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(name.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
