package hermes.proxy.handler;

import java.io.IOException;

/** What becomes of a request to prepare a statement. */
public sealed interface Preparation {
    /** The server prepares it. Each execution is still decided on its own. */
    record Pass(Prepared statement) implements Preparation {}

    /** The client gets the error, and the server nothing. */
    record Refuse(SqlError error) implements Preparation {}

    /** The server does not get it, so its executions can be refused or taken over, but cannot pass. */
    record TakeOver(Describer describer, Prepared statement) implements Preparation {}

    /** Works out what the client is told of a statement, with the server's help if need be. */
    @FunctionalInterface
    interface Describer {
        Signature describe(Server server) throws IOException, SqlException;
    }

    /** The handler's side of a prepared statement. The proxy drops it when the statement is closed. */
    @FunctionalInterface
    interface Prepared {
        /** Asked at each execution, before the server gets any parameter or long data. */
        Decision execute(SessionState state) throws SqlException;
    }
}
