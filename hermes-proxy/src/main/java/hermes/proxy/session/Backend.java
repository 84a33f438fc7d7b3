package hermes.proxy.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SessionState;
import hermes.proxy.login.Login;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.Replies;
import hermes.proxy.wire.Status;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's connection to the server, and what the server's replies have said of the session's state. */
final class Backend {
    private static final int VARIABLE_CHANGED = 0;
    private static final int DATABASE_CHANGED = 1;

    private final PacketChannel channel;
    private final long capabilities;
    private final String serverVersion;
    private String user;
    private @Nullable String database;
    private Map<String, String> variables = Map.of();
    private int status;
    private boolean multiStatements;

    Backend(PacketChannel channel, Login.Admission admission) {
        this.channel = channel;
        capabilities = admission.capabilities();
        serverVersion = admission.serverVersion();
        user = admission.user();
        multiStatements = Capability.has(capabilities, Capability.MULTI_STATEMENTS);
    }

    PacketChannel channel() {
        return channel;
    }

    /** The client's capabilities. The server has the same, and always tracks the session's state. */
    long capabilities() {
        return capabilities;
    }

    int status() {
        return status;
    }

    SessionState state() {
        boolean foundRows = Capability.has(capabilities, Capability.FOUND_ROWS);
        return new SessionState(user, serverVersion, database, variables, status, multiStatements, foundRows);
    }

    void setUser(String name) {
        user = name;
    }

    void setMultiStatements(boolean allowed) {
        multiStatements = allowed;
    }

    void setDatabase(String name) {
        database = name.isEmpty() ? null : name;
    }

    void setVariable(String name, String value) {
        if (SessionState.FOLLOWED.contains(name)) {
            Map<String, String> changed = new HashMap<>(variables);
            changed.put(name, value);
            variables = Map.copyOf(changed);
        }
    }

    void send(byte[] command) throws IOException {
        channel.startCommand();
        channel.write(command);
    }

    void send(PayloadWriter command) throws IOException {
        send(command.toArray());
    }

    byte[] reply() throws IOException {
        return channel.read(Replies.LIMIT);
    }

    Outcome noteEof(byte[] packet) throws FatalException {
        Outcome outcome = Replies.readEof(packet);
        status = outcome.status() & Status.OF_SESSION;
        return outcome;
    }

    Outcome noteOk(byte[] packet) throws FatalException {
        Outcome outcome = Replies.readOk(packet);
        status = outcome.status() & Status.OF_SESSION;
        PayloadReader changes = new PayloadReader(outcome.stateChanges().toArray());
        while (changes.remaining() > 0) {
            int kind = changes.u8();
            PayloadReader change = new PayloadReader(changes.string().toArray());
            if (kind == VARIABLE_CHANGED) {
                setVariable(change.string().decode(UTF_8), change.string().decode(UTF_8));
            } else if (kind == DATABASE_CHANGED) {
                setDatabase(change.string().decode(UTF_8));
            }
        }
        return outcome;
    }

    /**
     * An error carries no status, yet may have ended the transaction, as a deadlock does. A ping fetches the status and
     * leaves the error for SHOW WARNINGS.
     */
    void noteError() throws IOException {
        send(new PayloadWriter().u8(Command.PING));
        if (channel.peek() == Replies.ERROR) {
            // A KILL QUERY that comes late can strike the ping.
            reply();
            send(new PayloadWriter().u8(Command.PING));
        }
        noteOk(reply());
    }
}
