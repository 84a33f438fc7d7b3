package hermes.server;

import hermes.HermesException;
import hermes.server.function.Result;
import hermes.server.protocol.Reply;
import hermes.server.protocol.Version;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import java.nio.ByteBuffer;
import java.util.logging.Logger;

/** Writes results and errors as frames, within the budget for replies. */
final class Replies {
    private static final Logger LOG = Logger.getLogger("hermes");
    private static final int MAX_ERROR_CHARACTERS = 440;
    private static final byte[] NO_BODY = {};

    private final ReplyBudget budget;
    private final Counters counters;

    Replies(ReplyBudget budget, Counters counters) {
        this.budget = budget;
        this.counters = counters;
    }

    /** Sends an error, which is short and a connection's last frame. The peer hangs up when it has read it. */
    static ChannelFuture sendError(Channel channel, String message) {
        String text = message.substring(0, Math.min(message.length(), MAX_ERROR_CHARACTERS));
        Reply.Builder header = Reply.newBuilder().setError(text.replaceAll("[^ -~]", "?"));
        return channel.writeAndFlush(Unpooled.wrappedBuffer(start(header, 0)));
    }

    boolean hasRoom() {
        return budget.hasRoom();
    }

    /** For an event loop that has seen {@link #hasRoom}. */
    void answerAtOnce(Channel channel, Result result) {
        answer(channel, result, false);
    }

    /** For a worker, which may have to wait. */
    void answerInTurn(Channel channel, Result result) {
        answer(channel, result, true);
    }

    private void answer(Channel channel, Result result, boolean inTurn) {
        if (!channel.isWritable()) {
            throw new HermesException("the peer asks for answers without reading them");
        }
        byte[] body = result instanceof Result.Bytes bytes ? bytes.bytes() : NO_BODY;
        Runnable dropPeer = () -> drop(channel);
        // Replies without a body need no turn: the check above keeps them to some kilobytes for a connection.
        ReplyBudget.Share share =
                inTurn && body.length > 0 ? budget.await(body.length, dropPeer) : budget.take(body.length, dropPeer);
        counters.answers().increment();
        try {
            // A write that fails can leave the channel open and the peer waiting.
            send(channel, header(result), body)
                    .addListener(written -> share.close())
                    .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        } catch (RuntimeException | Error e) {
            share.close();
            throw e;
        }
    }

    /** No error can be sent: the peer is in the middle of a frame. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void drop(Channel channel) {
        channel.close();
        counters.errors().increment();
        LOG.warning("dropped a connection: it left a reply unread while others waited for that memory");
    }

    private static Reply.Builder header(Result result) {
        if (result instanceof Result.Bytes) {
            return Reply.newBuilder().setInBody(true);
        }
        if (result instanceof Result.Bigint number) {
            return Reply.newBuilder().setInteger(number.value());
        }
        return Reply.newBuilder().setIsNull(true);
    }

    private static ByteBuffer start(Reply.Builder header, int bodyBytes) {
        return Frame.start(header.setVersion(Version.VERSION_CURRENT_VALUE).build(), bodyBytes);
    }

    private static ChannelFuture send(Channel channel, Reply.Builder header, byte[] body) {
        ByteBuffer start = start(header, body.length);
        // Netty would copy a heap buffer, on the event loop and however large it is.
        ByteBuf frame = channel.alloc().directBuffer(start.remaining() + body.length);
        return channel.writeAndFlush(frame.writeBytes(start).writeBytes(body));
    }
}
