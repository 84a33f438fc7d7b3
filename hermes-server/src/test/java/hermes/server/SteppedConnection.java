package hermes.server;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.HermesException;
import hermes.core.pack.Unpacker;
import hermes.server.function.FunctionTable;
import hermes.server.function.HandleTable;
import hermes.server.function.Keyring;
import hermes.server.function.Result;
import hermes.server.protocol.ArgumentType;
import hermes.server.protocol.Reply;
import hermes.server.protocol.Request;
import hermes.server.protocol.Version;
import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledHeapByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;

/** A connection whose event loop is the test's thread, and whose workers run only when the test says so. */
final class SteppedConnection implements AutoCloseable {
    static final int MEMORY_BYTES = 32 << 20;

    int keySearches;
    int headerReads;
    final ReplyBudget replyBudget = new ReplyBudget(MEMORY_BYTES, Duration.ZERO);

    private final Queue<Runnable> workers = new ArrayDeque<>();
    private final FrameBudget budget = new FrameBudget(MEMORY_BYTES);
    private final EmbeddedChannel channel;

    SteppedConnection() {
        HandleTable handles = new HandleTable(MEMORY_BYTES, LocalService.IDLE, () -> 0);
        Keyring keyring = new Keyring(List.of(LocalService.KEYS.publicKeys()), id -> {
            keySearches++;
            return null;
        });
        Unpacker secretKey = new Unpacker(LocalService.KEYS.id(), LocalService.KEYS.secretKey());
        Conversation conversation = new Conversation(new FunctionTable(keyring, handles, List.of(secretKey)), handles);
        Counters counters = new Counters();
        channel = new EmbeddedChannel(
                new FrameReader(budget),
                new Connection(conversation, workers::add, new Replies(replyBudget, counters), counters));
        channel.config().setAllocator(new WatchedFrames());
    }

    /** Sends rows of strings, and lets the event loop do all that it will. */
    void send(String function, List<byte[][]> rows, boolean first, boolean answer) {
        send(function, rows.get(0).length, rows, first, answer);
    }

    /** Starts a sum, and feeds it until the event loop computes its requests. */
    void proveQuick() {
        proveQuick(LocalService.SUM, 1, true);
    }

    /** Sends an aggregate requests without rows, until the event loop computes one. */
    void proveQuick(String function, int arguments, boolean first) {
        int tries = 0;
        do {
            assertThat(tries++).as("empty requests that went to a worker").isLessThan(1000);
            runWorkers();
            send(function, arguments, List.of(), first, false);
        } while (needsWorker());
    }

    boolean needsWorker() {
        return !workers.isEmpty();
    }

    void runWorkers() {
        while (needsWorker()) {
            workers.remove().run();
            channel.runPendingTasks();
        }
    }

    boolean hasReply() {
        return !channel.outboundMessages().isEmpty();
    }

    Result receive() throws IOException {
        ByteBuf frame = channel.readOutbound();
        try {
            byte[] header = new byte[frame.readIntLE()];
            byte[] body = new byte[frame.readIntLE()];
            frame.readBytes(header).readBytes(body);
            Reply reply = Reply.parseFrom(header);
            if (reply.hasError()) {
                throw new HermesException(reply.getError());
            }
            return reply.hasInteger() ? new Result.Bigint(reply.getInteger()) : new Result.Bytes(body);
        } finally {
            frame.release();
        }
    }

    @Override
    public void close() {
        runWorkers();
        channel.finishAndReleaseAll();
        assertThat(budget.used()).isZero();
    }

    private void send(String function, int arguments, List<byte[][]> rows, boolean first, boolean answer) {
        ByteBuf body = Unpooled.buffer();
        for (byte[][] row : rows) {
            for (byte[] cell : row) {
                body.writeIntLE(cell.length).writeBytes(cell);
            }
        }
        Request request = Request.newBuilder()
                .setVersion(Version.VERSION_CURRENT_VALUE)
                .setFunction(function)
                .addAllTypes(Collections.nCopies(arguments, ArgumentType.ARGUMENT_TYPE_STRING))
                .setRows(rows.size())
                .setFirst(first)
                .setAnswer(answer)
                .build();
        channel.writeInbound(Unpooled.wrappedBuffer(Frame.start(request, body.readableBytes())), body);
    }

    /** Counts the views that are taken of the start of a frame, which is its header. */
    private final class WatchedFrames extends AbstractByteBufAllocator {
        @Override
        protected ByteBuf newHeapBuffer(int initialCapacity, int maxCapacity) {
            return new UnpooledHeapByteBuf(this, initialCapacity, maxCapacity) {
                @Override
                public ByteBuffer nioBuffer(int index, int length) {
                    headerReads += index == 0 ? 1 : 0;
                    return super.nioBuffer(index, length);
                }
            };
        }

        @Override
        protected ByteBuf newDirectBuffer(int initialCapacity, int maxCapacity) {
            return Unpooled.buffer(initialCapacity, maxCapacity);
        }

        @Override
        public boolean isDirectBufferPooled() {
            return false;
        }
    }
}
