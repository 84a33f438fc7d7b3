package hermes.proxy.session;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PrepareOk;
import hermes.proxy.wire.Replies;
import hermes.proxy.wire.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a command to the server and its answer to the client, reading only enough to know where the answer ends. */
final class Relay {
    private final PacketChannel client;
    private final PacketChannel server;
    private final Backend backend;

    Relay(PacketChannel client, Backend backend) {
        this.client = client;
        this.server = backend.channel();
        this.backend = backend;
    }

    /** A command that is answered with an OK, an EOF or an error; false for the error. */
    boolean simple(byte[] command) throws IOException {
        backend.send(command);
        if (passedError()) {
            return false;
        }
        if (Replies.atEof(server)) {
            eof();
        } else {
            ok();
        }
        return true;
    }

    /** A command that is answered with one packet of free text. */
    void text(byte[] command) throws IOException {
        backend.send(command);
        server.forwardTo(client);
    }

    /** A command that is answered with packets up to an EOF: a field list, or a fetch. */
    void list(byte[] command) throws IOException {
        backend.send(command);
        untilEof();
    }

    /** A query or an execution, with all its results. */
    void results(byte[] command, List<Bytes> localFiles, boolean cursorAsked) throws IOException {
        backend.send(command);
        List<Bytes> unsent = new ArrayList<>(localFiles);
        boolean more = true;
        while (more && !passedError()) {
            if (server.peek() == Replies.LOCAL_FILE) {
                file(unsent);
            } else {
                Outcome outcome = server.peek() == Replies.OK ? ok() : resultSet(cursorAsked);
                more = outcome != null && (outcome.status() & Status.MORE_RESULTS) != 0;
            }
        }
    }

    /** A prepare; null if the server refused it. */
    @Nullable
    PrepareOk prepare(byte[] command) throws IOException {
        backend.send(command);
        if (passedError()) {
            return null;
        }
        byte[] packet = backend.reply();
        PrepareOk prepared = PrepareOk.read(packet);
        client.write(packet);
        boolean whole =
                (prepared.parameters() == 0 || untilEof() != null) && (prepared.columns() == 0 || untilEof() != null);
        return whole ? prepared : null;
    }

    static FatalException unexpectedFileRequest() {
        return new FatalException(
                1148, "42000", "The server asked for a local file that the proxy did not allow for this statement");
    }

    private @Nullable Outcome resultSet(boolean cursorAsked) throws IOException {
        // The count of columns, and their definitions.
        server.forwardTo(client);
        Outcome head = untilEof();
        if (head == null || (cursorAsked && (head.status() & Status.CURSOR_EXISTS) != 0)) {
            return head;
        }
        if ((head.status() & Status.OUT_PARAMETERS) == 0) {
            return untilEof();
        }
        // The last EOF should say that this was a procedure's output and that an OK follows. MySQL says so only under
        // DEPRECATE_EOF, and a client that counts on it, having been denied that here, would lose its place.
        if (!passedUpToEof()) {
            return null;
        }
        Outcome end = backend.noteEof(backend.reply());
        byte[] mended = Replies.eof(end.warnings(), end.status() | Status.OUT_PARAMETERS | Status.MORE_RESULTS)
                .toArray();
        client.write(mended);
        return Replies.readEof(mended);
    }

    /** Null if an error came in place of the EOF. */
    private @Nullable Outcome untilEof() throws IOException {
        return passedUpToEof() ? eof() : null;
    }

    private boolean passedUpToEof() throws IOException {
        while (!Replies.atEof(server)) {
            if (passedError()) {
                return false;
            }
            server.forwardTo(client);
        }
        return true;
    }

    /** To decline, this hangs up: the only other way is an empty file, with which the statement would succeed. */
    private void file(List<Bytes> unsent) throws IOException {
        byte[] request = backend.reply();
        if (!Capability.has(backend.capabilities(), Capability.LOCAL_FILES)
                || !unsent.remove(Bytes.of(request, 1, request.length))) {
            throw unexpectedFileRequest();
        }
        client.write(request);
        boolean last;
        do {
            last = client.peekLength() == 0;
            client.forwardTo(server);
        } while (!last);
    }

    private Outcome ok() throws IOException {
        byte[] packet = backend.reply();
        Outcome outcome = backend.noteOk(packet);
        if (Capability.has(backend.capabilities(), Capability.SESSION_TRACK)) {
            client.write(packet);
        } else {
            client.write(Replies.ok(outcome, outcome.status(), backend.capabilities()));
        }
        return outcome;
    }

    private Outcome eof() throws IOException {
        byte[] packet = backend.reply();
        Outcome outcome = backend.noteEof(packet);
        client.write(packet);
        return outcome;
    }

    private boolean passedError() throws IOException {
        if (server.peek() != Replies.ERROR) {
            return false;
        }
        server.forwardTo(client);
        // It may be the server's last word.
        client.flush();
        backend.noteError();
        return true;
    }
}
