package hermes.proxy.session;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.FilePackets;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.Replies;
import hermes.proxy.wire.Rows;
import hermes.proxy.wire.Status;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a handler's answer to the client. A result's last packet says whether another follows, so it is held until
 * that is known.
 */
final class ClientAnswer implements Answer {
    /** The flags that only the proxy can know, whatever the server said of the handler's own statements. */
    private static final int OWN_FLAGS = Status.OF_SESSION
            | Status.MORE_RESULTS
            | Status.CURSOR_EXISTS
            | Status.LAST_ROW_SENT
            | Status.STATE_CHANGED;

    private final PacketChannel client;
    private final Backend backend;
    private final Form form;

    /** Those of the open or held result; none if it has no rows. */
    private List<Column> columns = List.of();

    private @Nullable Outcome held;
    private boolean finished;

    ClientAnswer(PacketChannel client, Backend backend, Form form) {
        this.client = client;
        this.backend = backend;
        this.form = form;
    }

    @Override
    public void columns(List<Column> definitions) throws IOException {
        require(!isOpen() && !definitions.isEmpty(), "a result has one list of columns, which is not empty");
        startResult();
        columns = List.copyOf(definitions);
        if (form == Form.FIELD_LIST) {
            for (Column column : columns) {
                // Each is followed by its default, which is given as NULL.
                client.write(Replies.column(column, backend.capabilities()).string(null));
            }
        } else {
            client.write(new PayloadWriter().number(columns.size()));
            writeDefinitions(client, backend, columns);
        }
    }

    @Override
    public void row(List<@Nullable Bytes> values) throws IOException {
        require(isOpen() && form != Form.FIELD_LIST && values.size() == columns.size(), "a row must fit its columns");
        client.write(form == Form.BINARY ? Rows.binary(columns, values) : Rows.text(values));
    }

    @Override
    public InputStream file(Bytes name) throws IOException {
        require(!isOpen(), "a file comes in place of a result's columns");
        if (!Capability.has(backend.capabilities(), Capability.LOCAL_FILES)) {
            throw Relay.unexpectedFileRequest();
        }
        startResult();
        client.write(new PayloadWriter().u8(Replies.LOCAL_FILE).bytes(name));
        return FilePackets.from(client);
    }

    @Override
    public void end(Outcome outcome) throws IOException {
        if (!isOpen()) {
            startResult();
        }
        held = outcome;
    }

    void requireComplete() {
        require(held != null, "the answer has no result, or its last has no end");
    }

    /** Ends an answer that went well. */
    void finish() throws IOException {
        release(0);
    }

    /** The work's own error after a result is that of a later statement, so the result stands. */
    void keepEndedResult() throws IOException {
        if (takesSeveralResults()) {
            release(Status.MORE_RESULTS);
        }
    }

    /** A result that is still held is dropped: an error takes the place of its last packet. */
    void close() {
        finished = true;
    }

    /** No cursor is ever announced here. That declines one: the client then reads the rows at once. */
    static void writeDefinitions(PacketChannel client, Backend backend, List<Column> definitions) throws IOException {
        for (Column column : definitions) {
            client.write(Replies.column(column, backend.capabilities()));
        }
        if (!definitions.isEmpty()) {
            client.write(Replies.eof(0, backend.status()));
        }
    }

    private boolean isOpen() {
        return !finished && held == null && !columns.isEmpty();
    }

    private boolean takesSeveralResults() {
        return form != Form.FIELD_LIST
                && (backend.capabilities() & (Capability.MULTI_RESULTS | Capability.MULTI_STATEMENTS)) != 0;
    }

    private void startResult() throws IOException {
        require(!finished, "the command has ended");
        require(held == null || takesSeveralResults(), "this client takes only one result");
        release(Status.MORE_RESULTS);
    }

    private void release(int more) throws IOException {
        Outcome outcome = held;
        if (outcome != null) {
            int status = (outcome.status() & ~OWN_FLAGS) | backend.status() | more;
            client.write(
                    columns.isEmpty() && form != Form.FIELD_LIST
                            ? Replies.ok(outcome, status, backend.capabilities())
                            : Replies.eof(outcome.warnings(), status));
            held = null;
            columns = List.of();
        }
    }

    private static void require(boolean condition, String rule) {
        if (!condition) {
            throw new IllegalStateException(rule);
        }
    }

    /** The command that is answered: a query, an execution, or a field list. */
    enum Form {
        TEXT,
        BINARY,
        FIELD_LIST
    }
}
