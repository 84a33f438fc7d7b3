package hermes.server;

import hermes.HermesException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Assembles frames on the heap, where the kernels can read them in place, and applies back-pressure: it stops reading
 * while the shared budget has no room for the next frame, or this connection is too far ahead of its worker.
 */
final class FrameReader extends ChannelInboundHandlerAdapter {
    private static final int MAX_BACKLOG_BYTES = 2 << 20;
    /** What a frame counts for beside its bytes, so that a flood of empty ones is held back too. */
    private static final int OVERHEAD_BYTES = 512;

    private final FrameBudget budget;
    private final Queue<ByteBuf> unread = new ArrayDeque<>();
    private final ByteBuffer prefix = ByteBuffer.allocate(Frame.PREFIX_BYTES);
    private final AtomicInteger backlog = new AtomicInteger();
    private @Nullable Frame frame;
    private @Nullable ByteBuf contents;
    private boolean stopped;

    /** A whole request. Closing it, on any thread, gives its memory back. */
    final class Arrival implements AutoCloseable {
        private final ChannelHandlerContext context;
        private final Frame sizes;
        private final ByteBuf bytes;

        private Arrival(ChannelHandlerContext context, Frame sizes, ByteBuf bytes) {
            this.context = context;
            this.sizes = sizes;
            this.bytes = bytes;
        }

        ByteBuffer header() {
            return bytes.nioBuffer(0, sizes.headerBytes());
        }

        ByteBuffer body() {
            return bytes.nioBuffer(sizes.headerBytes(), sizes.bodyBytes());
        }

        @Override
        public void close() {
            bytes.release();
            budget.release(cost(sizes));
            int left = backlog.addAndGet(-cost(sizes));
            if (left <= MAX_BACKLOG_BYTES / 2 && left + cost(sizes) > MAX_BACKLOG_BYTES / 2) {
                context.executor().execute(() -> advance(context));
            }
        }
    }

    FrameReader(FrameBudget budget) {
        this.budget = budget;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        unread.add((ByteBuf) bytes);
        advance(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        stop();
        context.fireChannelInactive();
    }

    private static int cost(Frame frame) {
        return frame.size() + OVERHEAD_BYTES;
    }

    private void advance(ChannelHandlerContext context) {
        try {
            boolean moved = true;
            while (moved && !stopped) {
                moved = frame == null ? readPrefix(context) : readContents(context, frame);
            }
        } catch (HermesException | OutOfMemoryError e) {
            stop();
            context.fireExceptionCaught(e);
        }
        if (stopped) {
            stop();
        }
        context.channel().config().setAutoRead(unread.isEmpty());
    }

    private boolean readPrefix(ChannelHandlerContext context) {
        ByteBuf bytes = unread.peek();
        if (bytes == null || backlog.get() > MAX_BACKLOG_BYTES) {
            return false;
        }
        while (prefix.hasRemaining() && bytes.isReadable()) {
            prefix.put(bytes.readByte());
        }
        dropIfRead(bytes);
        if (!prefix.hasRemaining()) {
            Frame next = Frame.parse(prefix.clear());
            frame = next;
            if (budget.acquire(cost(next), () -> context.executor().execute(() -> granted(context, next)))) {
                allocate(context, next);
            }
        }
        return true;
    }

    private void granted(ChannelHandlerContext context, Frame next) {
        if (stopped) {
            budget.release(cost(next));
        } else {
            allocate(context, next);
            advance(context);
        }
    }

    private void allocate(ChannelHandlerContext context, Frame next) {
        try {
            contents = context.alloc().heapBuffer(next.size(), next.size());
        } catch (OutOfMemoryError e) {
            budget.release(cost(next));
            stop();
            context.fireExceptionCaught(e);
        }
    }

    private boolean readContents(ChannelHandlerContext context, Frame current) {
        ByteBuf target = contents;
        if (target == null) {
            return false;
        }
        if (!target.isWritable()) {
            frame = null;
            contents = null;
            backlog.addAndGet(cost(current));
            context.fireChannelRead(new Arrival(context, current, target));
            return true;
        }
        ByteBuf bytes = unread.peek();
        if (bytes != null) {
            target.writeBytes(bytes, Math.min(bytes.readableBytes(), target.writableBytes()));
            dropIfRead(bytes);
        }
        return bytes != null;
    }

    private void dropIfRead(ByteBuf bytes) {
        if (!bytes.isReadable()) {
            unread.remove().release();
        }
    }

    /** Frees all that is held. What arrives later is dropped, so that the peer can still read an error. */
    private void stop() {
        stopped = true;
        while (!unread.isEmpty()) {
            unread.remove().release();
        }
        if (contents != null && frame != null) {
            contents.release();
            budget.release(cost(frame));
        }
        contents = null;
    }
}
