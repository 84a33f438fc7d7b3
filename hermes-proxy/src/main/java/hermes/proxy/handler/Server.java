package hermes.proxy.handler;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The session's own connection to the server, with its transaction and its privileges. A new call first discards what
 * is unread of the last query, and throws any error that was in it.
 */
public interface Server {
    /** Runs text SQL, in the session's character set, and gives its first result. */
    Result query(Bytes sql) throws IOException, SqlException;

    /**
     * Runs a LOAD DATA LOCAL, whose file the upload writes if the server asks for it. A file cannot be withdrawn: if
     * the upload fails, the server still loads what it has got, and the caller must roll that back.
     */
    Outcome load(Bytes sql, Upload upload) throws IOException, SqlException;

    /** Has the server prepare a statement and close it again, unexecuted. */
    Signature describe(Bytes sql) throws IOException, SqlException;

    /** The state after all that has been read so far. */
    SessionState state();

    /** Asks the server for the state, and turns its reports on again, after a statement that may have upset them. */
    void relearnState() throws IOException, SqlException;

    /** Writes a file's bytes. */
    interface Upload {
        void writeTo(OutputStream file) throws IOException, SqlException;
    }

    /** One result of a query, read from the connection as it is asked for. */
    interface Result {
        /** Empty if the statement gives no rows. */
        List<Column> columns();

        /** The next row's values as text, with null for NULL; null after the last row. */
        @Nullable
        List<@Nullable Bytes> nextRow() throws IOException, SqlException;

        /** Discards the unread rows, and tells how the statement ended. */
        Outcome outcome() throws IOException, SqlException;

        /** Discards the unread rows, and gives the query's next result, if it has one. */
        @Nullable
        Result next() throws IOException, SqlException;
    }
}
