package hermes.server;

import com.google.protobuf.InvalidProtocolBufferException;
import hermes.HermesException;
import hermes.server.function.Call;
import hermes.server.function.FunctionTable;
import hermes.server.function.FunctionTable.SqlFunction;
import hermes.server.function.HandleTable;
import hermes.server.protocol.Request;
import hermes.server.protocol.Version;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The requests of one connection, in order: which function they call, and its state. Knows nothing of sockets. */
final class Conversation implements AutoCloseable {
    private final FunctionTable functions;
    private final HandleTable.Lease lease;
    private @Nullable SqlFunction function;
    private @Nullable Call call;

    Conversation(FunctionTable functions, HandleTable handles) {
        this.functions = functions;
        this.lease = handles.lease();
    }

    /** The name of the function that was last called, for logs. */
    String functionName() {
        return function == null ? "(no function)" : function.name();
    }

    /** Takes a request. It must be finished before the next is taken, and its body must last until then. */
    Work receive(ByteBuffer header, ByteBuffer body) {
        Request request = parse(header);
        SqlFunction requested = functions.find(request.getFunction(), request.getTypesCount());
        if (request.getFirst()) {
            function = requested;
            call = requested.calls().get();
        }
        boolean oneRow = request.getFirst() && request.getAnswer() && request.getRows() == 1;
        Call current = call;
        if (current == null
                || !requested.equals(function)
                || request.getRows() < 0
                || !(requested.aggregate() || oneRow)) {
            throw new HermesException("the request is malformed: it does not follow from the one before");
        }
        if (!requested.aggregate()) {
            call = null;
        }
        return new Work(request, body, requested.kind(), current, lease);
    }

    @Override
    public void close() {
        call = null;
        lease.close();
    }

    private static Request parse(ByteBuffer header) {
        Request request;
        try {
            request = Request.parseFrom(header);
        } catch (InvalidProtocolBufferException e) {
            throw new HermesException("the request is malformed: its header is no protobuf message");
        }
        if (request.getVersion() != Version.VERSION_CURRENT_VALUE) {
            throw HermesException.of(
                    "the shim speaks protocol version %d and the service version %d; install both from one release",
                    request.getVersion(), Version.VERSION_CURRENT_VALUE);
        }
        return request;
    }
}
