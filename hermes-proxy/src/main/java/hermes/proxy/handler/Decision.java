package hermes.proxy.handler;

import java.io.IOException;
import java.util.List;

/** What becomes of a query, a field list or one execution of a prepared statement. */
public sealed interface Decision {
    Decision PASS = new Pass(List.of());

    /**
     * The command and its answer go through unchanged.
     *
     * @param localFiles the files that its LOAD DATA LOCAL statements name. The server may ask once for each; a request
     *     for any other ends the session
     */
    record Pass(List<Bytes> localFiles) implements Decision {
        public Pass {
            localFiles = List.copyOf(localFiles);
        }
    }

    /** The client gets the error, and the server nothing. */
    record Refuse(SqlError error) implements Decision {}

    /** The server gets only what the work sends, and the client only what it answers. */
    record TakeOver(Work work) implements Decision {}

    /** Runs in place of a command. The server and the answer are valid only until it returns. */
    @FunctionalInterface
    interface Work {
        /**
         * Gives the client at least one result, or throws.
         *
         * <p>An {@link SqlException} becomes the client's error, even among rows; the work must first undo its own
         * steps. Any other exception also ends the session if the server was used, so that no half-done statement can
         * be committed.
         *
         * @param parameters those of a prepared statement's execution; otherwise none
         */
        void run(List<Parameter> parameters, Server server, Answer answer) throws IOException, SqlException;
    }
}
