package hermes.proxy.handler;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the client is told: one result or several, each either {@code end} alone, or {@code columns}, any number of
 * {@code row}s and {@code end}. For an error, throw {@link SqlException}. The calls block while the client is behind.
 */
public interface Answer {
    void columns(List<Column> columns) throws IOException;

    /** Values as the text protocol has them, with null for NULL. The proxy encodes them for a prepared statement. */
    void row(List<@Nullable Bytes> values) throws IOException;

    /**
     * Asks the client for one of its files, in place of a result's columns. The stream must be closed before anything
     * else is answered, which discards what is unread.
     */
    InputStream file(Bytes name) throws IOException;

    /** Ends a result. The proxy itself sets the flags for the transaction and for further results. */
    void end(Outcome outcome) throws IOException;
}
