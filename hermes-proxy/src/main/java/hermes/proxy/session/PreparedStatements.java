package hermes.proxy.session;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.Signature;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.Execution;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.PrepareOk;
import hermes.proxy.wire.Replies;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A session's prepared statements. Long data waits here until its execution has been decided, since the handler may
 * yet keep that from the server.
 */
final class PreparedStatements {
    /** The server's default for max_prepared_stmt_count. */
    private static final int MOST_OWN = 16382;

    /** In MariaDB, the id of whichever statement was prepared last. */
    private static final int LAST = -1;

    /** What each parameter's buffer is charged beside its bytes, so that empty ones are bounded too. */
    private static final int BUFFER_COST = 128;

    private static final int LONG_DATA_PIECE = 64 << 10;

    private final PacketChannel client;
    private final Backend backend;
    private final Relay relay;
    private final HandlerCalls calls;
    private final CommandMemory.Share memory;
    private final int longDataLimit;
    private final Map<Integer, Entry> byId = new HashMap<>();
    private @Nullable Entry last;
    private int ownCount;

    /** The server counts up from 1, and the proxy's own ids have the top bit set, so neither needs translating. */
    private int nextOwnId = Integer.MIN_VALUE;

    PreparedStatements(
            PacketChannel client,
            Backend backend,
            Relay relay,
            HandlerCalls calls,
            CommandMemory.Share memory,
            int longDataLimit) {
        this.client = client;
        this.backend = backend;
        this.relay = relay;
        this.calls = calls;
        this.memory = memory;
        this.longDataLimit = longDataLimit;
    }

    void prepare(byte[] command, Handler handler) throws IOException, SqlException {
        last = null;
        memory.awaitHandling(command.length);
        Bytes sql = Bytes.of(command, 1, command.length);
        Preparation preparation = HandlerCalls.ask(() -> handler.prepare(sql, backend.state()));
        if (preparation instanceof Preparation.Refuse refuse) {
            throw new SqlException(refuse.error());
        } else if (preparation instanceof Preparation.TakeOver own) {
            prepareOwn(own, command.length);
        } else if (preparation instanceof Preparation.Pass pass) {
            PrepareOk prepared = relay.prepare(command);
            if (prepared != null) {
                if (prepared.id() < 0) {
                    throw FatalException.malformed();
                }
                add(prepared, pass.statement(), 0);
            }
        }
    }

    void execute(byte[] command) throws IOException, SqlException {
        Entry entry = require(command);
        try {
            Execution execution = new Execution(command, entry.parameters, entry.types);
            entry.types = execution.types();
            entry.fetchable = false;
            if (entry.longDataError != null) {
                throw new SqlException(entry.longDataError);
            }
            if (!execution.isTyped()) {
                throw new SqlException(wrongArguments());
            }
            Decision decision = HandlerCalls.ask(() -> entry.statement.execute(backend.state()));
            if (decision instanceof Decision.Refuse refuse) {
                throw new SqlException(refuse.error());
            } else if (decision instanceof Decision.TakeOver own) {
                memory.awaitHandling((int) Math.min(Integer.MAX_VALUE, (long) entry.textBytes + command.length));
                calls.takeOver(own.work(), execution.parameters(entry.longData), ClientAnswer.Form.BINARY);
            } else if (decision instanceof Decision.Pass pass) {
                pass(entry, execution, pass.localFiles());
            }
        } finally {
            dropLongData(entry);
        }
    }

    /** This command has no answer, so an error waits for the execution. */
    void addLongData(byte[] command) throws IOException {
        PayloadReader in = new PayloadReader(command).skip(5);
        int index = in.u16();
        Entry entry = find(command);
        if (entry == null || entry.longDataError != null) {
            return;
        }
        int cost = in.remaining() + (entry.longData.containsKey(index) ? 0 : BUFFER_COST);
        if (index >= entry.parameters) {
            entry.longDataError = wrongArguments();
        } else if ((long) memory.longDataBytes() + cost > longDataLimit) {
            dropLongData(entry);
            entry.longDataError =
                    SqlError.of(1105, "HY000", "Long data passed the proxy's limit of " + longDataLimit + " bytes");
        } else if (!memory.addLongData(cost)) {
            dropLongData(entry);
            entry.longDataError = SqlError.of(1041, "HY000", "The proxy holds too much long data of other sessions");
        } else {
            entry.longData
                    .computeIfAbsent(index, unused -> new ByteArrayOutputStream())
                    .write(command, in.position(), in.remaining());
            entry.longDataBytes += cost;
        }
    }

    void fetch(byte[] command) throws IOException, SqlException {
        if (!require(command).fetchable) {
            throw new SqlException(SqlError.of(1421, "HY000", "The statement has no open cursor"));
        }
        relay.list(command);
    }

    void reset(byte[] command) throws IOException, SqlException {
        Entry entry = require(command);
        dropLongData(entry);
        if (entry.isOwn()) {
            client.write(Replies.ok(Outcome.NOTHING, backend.status(), backend.capabilities()));
        } else {
            relay.simple(command);
        }
    }

    void close(byte[] command) throws IOException {
        Entry entry = find(command);
        if (entry == null) {
            return;
        }
        dropLongData(entry);
        byId.remove(entry.id);
        if (entry.equals(last)) {
            last = null;
        }
        if (entry.isOwn()) {
            ownCount--;
        } else {
            backend.send(command);
        }
    }

    /** Forgets every statement, as the server does at a reset or a change of user. */
    void clear() {
        byId.clear();
        last = null;
        ownCount = 0;
        memory.dropLongData(memory.longDataBytes());
    }

    private void prepareOwn(Preparation.TakeOver own, int textBytes) throws IOException, SqlException {
        if (ownCount == MOST_OWN) {
            throw new SqlException(SqlError.of(
                    1461, "42000", "The proxy holds at most " + MOST_OWN + " prepared statements for a session"));
        }
        Signature signature = calls.describe(own.describer());
        int id;
        do {
            id = nextOwnId++ | Integer.MIN_VALUE;
        } while (id == LAST || byId.containsKey(id));
        PrepareOk prepared = new PrepareOk(
                id, signature.columns().size(), signature.parameters().size());
        client.write(prepared.write());
        ClientAnswer.writeDefinitions(client, backend, signature.parameters());
        ClientAnswer.writeDefinitions(client, backend, signature.columns());
        add(prepared, own.statement(), textBytes);
        ownCount++;
    }

    private void add(PrepareOk prepared, Preparation.Prepared statement, int textBytes) {
        last = new Entry(prepared.id(), prepared.parameters(), statement, textBytes);
        byId.put(prepared.id(), last);
    }

    private void pass(Entry entry, Execution execution, List<Bytes> localFiles) throws IOException, SqlException {
        if (entry.isOwn()) {
            throw new SqlException(SqlError.of(1615, "HY000", "Prepared statement needs to be re-prepared"));
        }
        for (Map.Entry<Integer, ByteArrayOutputStream> parameter : entry.longData.entrySet()) {
            byte[] data = parameter.getValue().toByteArray();
            int from = 0;
            do {
                int to = Math.min(data.length, from + LONG_DATA_PIECE);
                PayloadWriter piece =
                        new PayloadWriter().u8(Command.STMT_SEND_LONG_DATA).fixed(entry.id, 4);
                backend.send(piece.u16(parameter.getKey()).bytes(data, from, to));
                from = to;
            } while (from < data.length);
        }
        byte[] packet = execution.packetAfter(entry.typesOnServer);
        entry.typesOnServer = execution.types();
        entry.fetchable = true;
        relay.results(packet, localFiles, execution.asksForCursor());
    }

    private @Nullable Entry find(byte[] command) throws FatalException {
        int id = (int) new PayloadReader(command).skip(1).fixed(4);
        Entry entry = id == LAST ? last : byId.get(id);
        if (entry != null && id == LAST) {
            // The server's last statement may be another: one that a handler had it describe.
            System.arraycopy(new PayloadWriter().fixed(entry.id, 4).toArray(), 0, command, 1, 4);
        }
        return entry;
    }

    private Entry require(byte[] command) throws FatalException, SqlException {
        Entry entry = find(command);
        if (entry == null) {
            throw new SqlException(SqlError.of(1243, "HY000", "Unknown prepared statement handler"));
        }
        return entry;
    }

    private void dropLongData(Entry entry) {
        memory.dropLongData(entry.longDataBytes);
        entry.longDataBytes = 0;
        entry.longData.clear();
        entry.longDataError = null;
    }

    private static SqlError wrongArguments() {
        return SqlError.of(1210, "HY000", "Incorrect arguments to a prepared statement");
    }

    private static final class Entry {
        final int id;
        final int parameters;
        final Preparation.Prepared statement;

        /** Of a statement that was taken over, which each execution plans anew. */
        final int textBytes;

        final Map<Integer, ByteArrayOutputStream> longData = new TreeMap<>();
        int longDataBytes;

        @Nullable
        SqlError longDataError;

        // A client sends types only when they change, and that execution may never have reached the server.
        Bytes types = Bytes.EMPTY;
        Bytes typesOnServer = Bytes.EMPTY;

        /** Whether the last execution passed. If not, a cursor on the server is an earlier execution's. */
        boolean fetchable;

        Entry(int id, int parameters, Preparation.Prepared statement, int textBytes) {
            this.id = id;
            this.parameters = parameters;
            this.statement = statement;
            this.textBytes = textBytes;
        }

        boolean isOwn() {
            return id < 0;
        }
    }
}
