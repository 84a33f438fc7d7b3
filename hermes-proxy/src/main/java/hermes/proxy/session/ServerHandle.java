package hermes.proxy.session;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.Signature;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.FilePackets;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.PrepareOk;
import hermes.proxy.wire.Replies;
import hermes.proxy.wire.Rows;
import hermes.proxy.wire.Status;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The server as a handler sees it, for the length of one command. */
final class ServerHandle implements Server {
    private static final int MOST_COLUMNS = 0xFFFF;

    private final Backend backend;
    private final PacketChannel channel;
    private final int rowLimit;
    private @Nullable Streamed current;
    private @Nullable IOException failure;
    private boolean used;
    private boolean finished;

    ServerHandle(Backend backend, int rowLimit) {
        this.backend = backend;
        this.channel = backend.channel();
        this.rowLimit = rowLimit;
    }

    @Override
    public Result query(Bytes sql) throws IOException, SqlException {
        return guarded(() -> {
            send(Command.QUERY, sql);
            return readResult();
        });
    }

    @Override
    public Outcome load(Bytes sql, Upload upload) throws IOException, SqlException {
        return guarded(() -> {
            send(Command.QUERY, sql);
            if (channel.peek() != Replies.LOCAL_FILE) {
                return readResult().outcome();
            }
            backend.reply();
            try (OutputStream file = FilePackets.to(channel)) {
                upload.writeTo(file);
            } catch (SqlException e) {
                try {
                    readResult();
                } catch (SqlException servers) {
                    e.addSuppressed(servers);
                }
                throw e;
            }
            return readResult().outcome();
        });
    }

    @Override
    public Signature describe(Bytes sql) throws IOException, SqlException {
        return guarded(() -> {
            send(Command.STMT_PREPARE, sql);
            throwIfError();
            PrepareOk prepared = PrepareOk.read(backend.reply());
            Signature signature = new Signature(readColumns(prepared.parameters()), readColumns(prepared.columns()));
            backend.send(new PayloadWriter().u8(Command.STMT_CLOSE).fixed(prepared.id(), 4));
            return signature;
        });
    }

    @Override
    public SessionState state() {
        return backend.state();
    }

    @Override
    public void relearnState() throws IOException, SqlException {
        guarded(() -> {
            discardUnread();
            used = true;
            StateReports.start(backend);
            return true;
        });
    }

    boolean wasUsed() {
        return used;
    }

    /** Leaves the connection ready for the next command, or throws if it is broken. */
    void finish() throws IOException, SqlException {
        try {
            discardUnread();
        } finally {
            finished = true;
        }
    }

    private void send(int command, Bytes sql) throws IOException, SqlException {
        discardUnread();
        used = true;
        backend.send(new PayloadWriter().u8(command).bytes(sql));
    }

    private void discardUnread() throws IOException, SqlException {
        checkUsable();
        while (current != null) {
            current.next();
        }
    }

    private Result readResult() throws IOException, SqlException {
        throwIfError();
        int first = channel.peek();
        byte[] packet = backend.reply();
        if (first == Replies.LOCAL_FILE) {
            throw Relay.unexpectedFileRequest();
        }
        Streamed result = first == Replies.OK
                ? new Streamed(List.of(), backend.noteOk(packet))
                : new Streamed(readColumns(new PayloadReader(packet).number()), null);
        current = result;
        return result;
    }

    private List<Column> readColumns(long count) throws IOException, SqlException {
        if (count < 0 || count > MOST_COLUMNS) {
            throw FatalException.malformed();
        }
        List<Column> columns = new ArrayList<>();
        long bytes = 0;
        while (columns.size() < count) {
            throwIfError();
            byte[] packet = backend.reply();
            bytes += packet.length;
            if (bytes > Math.max(rowLimit, Replies.LIMIT)) {
                throw FatalException.malformed();
            }
            columns.add(Replies.readColumn(packet, backend.capabilities()));
        }
        if (count > 0) {
            throwIfError();
            backend.noteEof(backend.reply());
        }
        return List.copyOf(columns);
    }

    private void throwIfError() throws IOException, SqlException {
        if (channel.peek() == Replies.ERROR) {
            current = null;
            SqlError error = Replies.readError(backend.reply());
            try {
                backend.noteError();
            } catch (IOException hungUp) {
                throw new FatalException(error);
            }
            throw new SqlException(error);
        }
    }

    private void checkUsable() throws IOException {
        if (finished) {
            throw new IllegalStateException("the command has ended");
        }
        if (failure != null) {
            throw failure;
        }
    }

    /** After a failure the place in the stream is lost, so the failure stays even if the handler swallows it. */
    private <T> T guarded(Step<T> step) throws IOException, SqlException {
        checkUsable();
        try {
            return step.run();
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }

    private interface Step<T> {
        T run() throws IOException, SqlException;
    }

    private final class Streamed implements Result {
        private final List<Column> columns;
        private @Nullable Outcome outcome;
        private boolean rowsDiscarded;

        Streamed(List<Column> columns, @Nullable Outcome outcome) {
            this.columns = columns;
            this.outcome = outcome;
        }

        @Override
        public List<Column> columns() {
            return columns;
        }

        @Override
        public @Nullable List<@Nullable Bytes> nextRow() throws IOException, SqlException {
            if (rowsDiscarded) {
                // To give null here would pass off part of a result as the whole.
                throw new IllegalStateException("the rest of these rows was discarded");
            }
            return hasRow() ? guarded(() -> Rows.readText(channel.read(rowLimit), columns.size())) : null;
        }

        @Override
        public Outcome outcome() throws IOException, SqlException {
            while (hasRow()) {
                rowsDiscarded = true;
                guarded(() -> channel.read(rowLimit));
            }
            return Objects.requireNonNull(outcome);
        }

        @Override
        public @Nullable Result next() throws IOException, SqlException {
            if ((outcome().status() & Status.MORE_RESULTS) != 0) {
                checkCurrent();
                return guarded(ServerHandle.this::readResult);
            }
            if (equals(current)) {
                current = null;
            }
            return null;
        }

        private boolean hasRow() throws IOException, SqlException {
            if (outcome != null) {
                return false;
            }
            checkCurrent();
            return guarded(() -> {
                throwIfError();
                if (Replies.atEof(channel)) {
                    outcome = backend.noteEof(backend.reply());
                }
                return outcome == null;
            });
        }

        private void checkCurrent() {
            if (!equals(current)) {
                throw new IllegalStateException("this result has failed, or a later one has been read");
            }
        }
    }
}
