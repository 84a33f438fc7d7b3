package hermes.proxy.handler;

/**
 * Decides what becomes of one session's statements. It is asked before any byte of a command goes to the server, and
 * only ever on the session's own thread. If it throws, the client gets an error and the command is not sent.
 */
public interface Handler {
    /** A text query, which may hold several statements if the state allows that. */
    Decision query(Bytes sql, SessionState state) throws SqlException;

    Preparation prepare(Bytes sql, SessionState state) throws SqlException;

    /** A request for a table's columns. Work that takes it over answers with columns and no rows. */
    Decision fieldList(Bytes table, Bytes wildcard, SessionState state) throws SqlException;

    /** The client has reset the session: its transaction, variables, temporary tables and statements are gone. */
    default void reset(SessionState state) {}

    /** The session has ended, or has changed to another account, which gets a new handler. */
    default void close() {}

    /** Opens a handler after each login. Sessions call it at the same time. */
    @FunctionalInterface
    interface Factory {
        /** An exception refuses the login. */
        Handler open(SessionState state) throws SqlException;
    }
}
