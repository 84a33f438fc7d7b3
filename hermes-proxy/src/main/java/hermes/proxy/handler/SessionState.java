package hermes.proxy.handler;

import org.jspecify.annotations.Nullable;

/**
 * A session as the server last reported it.
 *
 * @param clientCharset MySQL's name for the character set of statements, such as utf8mb4
 * @param resultsCharset that of results, or null if they are not converted
 * @param status the server's status flags that outlast a statement
 * @param multiStatements whether a query may hold several statements
 */
public record SessionState(
        String user,
        String serverVersion,
        @Nullable String database,
        String clientCharset,
        @Nullable String resultsCharset,
        int status,
        boolean multiStatements) {
    public boolean inTransaction() {
        return (status & 0x1) != 0;
    }

    public boolean autocommit() {
        return (status & 0x2) != 0;
    }

    public boolean noBackslashEscapes() {
        return (status & 0x200) != 0;
    }
}
