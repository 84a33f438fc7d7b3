package hermes.server;

import hermes.server.function.Allowance;
import hermes.server.function.Call;
import hermes.server.function.FunctionTable.Kind;
import hermes.server.function.HandleTable;
import hermes.server.function.Result;
import hermes.server.function.Row;
import hermes.server.protocol.Request;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The computation of one request, which the event loop may begin and a worker finish. For one thread at a time. */
final class Work {
    private final Allowance allowance = new Allowance();
    private final Request request;
    private final int bodyBytes;
    private final Kind kind;
    private final Call call;
    private final HandleTable.Lease lease;
    private final Row row;
    private int rowsRead;
    private int rowsAdded;
    private boolean done;
    private @Nullable Result result;

    Work(Request request, ByteBuffer body, Kind kind, Call call, HandleTable.Lease lease) {
        this.request = request;
        this.bodyBytes = body.remaining();
        this.kind = kind;
        this.call = call;
        this.lease = lease;
        this.row = new Row(request.getTypesList(), body, allowance);
    }

    boolean asksForAnswer() {
        return request.getAnswer();
    }

    /** Goes as far as the allowance does, and gives whether that was to the end. */
    boolean tryQuickly() {
        if (kind == Kind.ROW) {
            return false;
        }
        try {
            allowance.spendOnBytes(bodyBytes);
            allowance.spendOnRows(request.getRows());
            advance();
            return true;
        } catch (Allowance.Exceeded slow) {
            return false;
        }
    }

    /** Does what is left, and gives the result if the request asks for one. */
    @Nullable
    Result finish() {
        if (!done) {
            allowance.lift();
            advance();
        }
        return result;
    }

    private void advance() {
        for (; rowsAdded < request.getRows(); rowsAdded++) {
            // The cursor is still on a row that exceeded the allowance.
            if (rowsRead == rowsAdded) {
                row.next();
                rowsRead++;
            }
            call.add(row);
        }
        row.requireEnd();
        lease.resize(call.footprint());
        result = asksForAnswer() ? call.result(allowance) : null;
        done = true;
    }
}
