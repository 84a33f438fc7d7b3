package hermes.proxy.session;

import hermes.proxy.handler.SqlError;
import hermes.proxy.login.Login;
import hermes.proxy.settings.Budget;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.Replies;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One client's connection and its own connection to the server, from the greeting to the end, on one thread. Other
 * threads may only stop or abort it.
 */
public final class Session {
    private static final System.Logger LOG = System.getLogger("hermes.proxy");

    private final SessionContext context;
    private final SocketChannel clientSocket;
    private final SocketChannel serverSocket;
    private final PacketChannel client;
    private final PacketChannel server;
    private final CommandMemory.Share memory;
    private volatile boolean stopping;
    private boolean greeted;
    private @Nullable Commands commands;

    public Session(SocketChannel clientSocket, SessionContext context) throws IOException {
        this.context = context;
        this.clientSocket = clientSocket;
        serverSocket = context.upstream().address() instanceof UnixDomainSocketAddress
                ? SocketChannel.open(StandardProtocolFamily.UNIX)
                : SocketChannel.open();
        client = PacketChannel.toClient(clientSocket);
        server = PacketChannel.toServer(serverSocket);
        client.pairWith(server);
        memory = context.memory().new Share();
    }

    /** Tells a client that it gets no session. The packet fits any socket's buffer, so this does not block. */
    public static void turnAway(SocketChannel socket, SqlError error) {
        try (socket) {
            PacketChannel client = PacketChannel.toClient(socket);
            client.write(Replies.earlyError(error));
            client.flush();
        } catch (IOException hungUp) {
            LOG.log(System.Logger.Level.DEBUG, "A client left before it was turned away");
        }
    }

    /** Returns when the session has ended, with both connections closed. */
    public void run() {
        try {
            converse();
        } catch (FatalException e) {
            sayLast(e.error());
        } catch (IOException hungUp) {
            // Either side may leave at any time, and the other learns of it as it would without a proxy.
            LOG.log(
                    System.Logger.Level.DEBUG,
                    "A connection was lost: " + hungUp.getClass().getName());
        } catch (RuntimeException | Error e) {
            Faults.report(e);
        } finally {
            abort();
            memory.endCommand();
            closeHandler();
        }
    }

    /** Ends the session once its running command is answered. */
    public void stop() {
        stopping = true;
        try {
            clientSocket.shutdownInput();
        } catch (IOException alreadyClosed) {
            abort();
        }
    }

    /** Closes both connections, which wakes the session's thread. */
    public void abort() {
        close(serverSocket);
        close(clientSocket);
    }

    private void converse() throws IOException {
        Future<?> deadline = startDeadline();
        Login login;
        Backend backend;
        Commands current;
        try {
            login = connect();
            greeted = true;
            Login.Admission admission = login.logIn();
            backend = new Backend(server, admission);
            current = admit(backend, admission);
        } finally {
            deadline.cancel(false);
        }
        while (current != null && awaitCommand()) {
            current = serve(readCommand(), current, login, backend);
            memory.endCommand();
        }
        // Without this, the server counts and logs an aborted connection.
        backend.send(new PayloadWriter().u8(Command.QUIT));
        server.flush();
        client.flush();
    }

    /**
     * A method of its own, so that no variable keeps the command while the session is idle.
     *
     * @return what runs the next command; null if the client has quit
     */
    private @Nullable Commands serve(byte[] command, Commands current, Login login, Backend backend)
            throws IOException {
        int kind = command.length == 0 ? -1 : command[0] & 0xFF;
        if (kind == Command.QUIT) {
            return null;
        }
        if (kind == Command.CHANGE_USER) {
            return changeUser(login, backend, command);
        }
        current.run(kind, command);
        return current;
    }

    private Login connect() throws IOException {
        try {
            serverSocket.connect(context.upstream().address());
        } catch (IOException | UnresolvedAddressException e) {
            throw new FatalException(1105, "08004", "The proxy cannot reach the server");
        }
        for (SocketChannel socket : List.of(clientSocket, serverSocket)) {
            if (socket.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
                socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
                socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
            }
        }
        return new Login(client, server, context.listener(), context.upstream(), context.accounts());
    }

    /** A change that fails ends the session, so that a connection gets one guess at a password. */
    private Commands changeUser(Login login, Backend backend, byte[] command) throws IOException {
        Future<?> deadline = startDeadline();
        try {
            Login.Admission admission = login.changeUser(command);
            closeHandler();
            backend.setUser(admission.user());
            return admit(backend, admission);
        } finally {
            deadline.cancel(false);
        }
    }

    private Commands admit(Backend backend, Login.Admission admission) throws IOException {
        Commands opened = Commands.open(
                client, backend, context.handlers(), memory, context.limits().packetBytes());
        commands = opened;
        client.write(Replies.ok(admission.ok(), admission.ok().status(), admission.capabilities()));
        return opened;
    }

    private boolean awaitCommand() throws IOException {
        client.startCommand();
        try {
            client.peekLength();
            return !stopping;
        } catch (EOFException left) {
            return false;
        }
    }

    private byte[] readCommand() throws IOException {
        int limit = context.limits().packetBytes();
        int size = client.peekSize(limit);
        if (size <= Budget.FREE_BYTES) {
            return client.read(limit);
        }
        memory.awaitRoom(size);
        // A client that stalls must not keep the room from others.
        Future<?> deadline = abortAfter(context.limits().budget().waitTime());
        try {
            return client.read(limit);
        } finally {
            deadline.cancel(false);
        }
    }

    private Future<?> startDeadline() {
        return abortAfter(context.limits().loginTime());
    }

    private Future<?> abortAfter(Duration time) {
        return context.timer().schedule(this::abort, time.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void sayLast(SqlError error) {
        // First, so that a client that does not read holds no locks.
        close(serverSocket);
        memory.endCommand();
        Future<?> deadline = startDeadline();
        try {
            client.write(greeted ? Replies.error(error) : Replies.earlyError(error));
            client.flush();
        } catch (IOException hungUp) {
            abort();
        } finally {
            deadline.cancel(false);
        }
    }

    private void closeHandler() {
        if (commands != null) {
            commands.close();
            commands = null;
        }
    }

    private static void close(SocketChannel socket) {
        try {
            socket.close();
        } catch (IOException e) {
            Faults.report(e);
        }
    }
}
