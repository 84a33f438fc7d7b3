package hermes.server;

import hermes.HermesException;
import hermes.server.function.Result;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * One connection: computes its requests, one at a time and in order, and sends the replies. That is the workers' job.
 * But the event loop does as much of a request as is sure to be quick: to hand a pack over costs as much as to add it,
 * since a thread must wake and the bytes must move to another core's cache.
 */
final class Connection extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = Logger.getLogger("hermes");
    private static final long QUICK_NANOS = 10_000_000;

    private final Conversation conversation;
    private final Executor worker;
    private final Replies replies;
    private final Counters counters;
    /** Set once it has failed, or the peer has hung up: no more is computed. */
    private volatile boolean over;
    /** The tasks that the workers have not reported done. This and the next field belong to the event loop. */
    private int withWorkers;

    /** Whether the last request took little time. Prices tell nothing of kernels that the JIT has not compiled. */
    private boolean quick;

    Connection(Conversation conversation, Executor workers, Replies replies, Counters counters) {
        this.conversation = conversation;
        this.worker = new SerialExecutor(workers);
        this.replies = replies;
        this.counters = counters;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        FrameReader.Arrival arrival = (FrameReader.Arrival) message;
        if (withWorkers == 0 && quick && !over) {
            computeHere(context, arrival);
        } else {
            handOver(context, arrival, () -> conversation.receive(arrival.header(), arrival.body()));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            context.channel().close().addListener(closed -> LOG.log(Level.FINE, "a connection broke", cause));
        } else {
            handOver(context, () -> fail(context.channel(), cause));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        over = true;
        worker.execute(conversation::close);
    }

    private void computeHere(ChannelHandlerContext context, FrameReader.Arrival arrival) {
        long start = System.nanoTime();
        try {
            Work work = conversation.receive(arrival.header(), arrival.body());
            if ((work.asksForAnswer() && !replies.hasRoom()) || !work.tryQuickly()) {
                handOver(context, arrival, () -> work);
                return;
            }
            Result result = work.finish();
            if (result != null) {
                replies.answerAtOnce(context.channel(), result);
            }
        } catch (RuntimeException | Error e) {
            over = true;
            arrival.close();
            // Writing the log may block.
            worker.execute(() -> report(context.channel(), e));
            return;
        }
        arrival.close();
        quick = System.nanoTime() - start < QUICK_NANOS;
    }

    private void handOver(ChannelHandlerContext context, FrameReader.Arrival arrival, Supplier<Work> work) {
        handOver(context, () -> {
            try (arrival) {
                Result result = over ? null : work.get().finish();
                if (result != null) {
                    replies.answerInTurn(context.channel(), result);
                }
            } catch (RuntimeException | Error e) {
                fail(context.channel(), e);
            }
        });
    }

    /** The report follows the task's reply in the event loop's queue, so no later reply can overtake that. */
    private void handOver(ChannelHandlerContext context, Runnable task) {
        withWorkers++;
        worker.execute(() -> {
            long start = System.nanoTime();
            task.run();
            boolean wasQuick = System.nanoTime() - start < QUICK_NANOS;
            if (!over) {
                context.executor().execute(() -> {
                    withWorkers--;
                    quick = wasQuick;
                });
            }
        });
    }

    /** Whatever the cause, rows may be lost, and a later answer would be a wrong number. */
    private void fail(Channel channel, Throwable cause) {
        if (!over) {
            over = true;
            report(channel, cause);
        }
    }

    private void report(Channel channel, Throwable cause) {
        conversation.close();
        counters.errors().increment();
        String message;
        if (cause instanceof HermesException) {
            message = String.valueOf(cause.getMessage());
            LOG.info(conversation.functionName() + ": " + message);
        } else if (cause instanceof OutOfMemoryError) {
            message = "the service is out of memory; try again, or give it a larger heap";
            LOG.warning(conversation.functionName() + ": " + message);
        } else {
            message = "an internal error in the service; its log has the details";
            LOG.log(Level.SEVERE, conversation.functionName() + ": an internal error", cause);
        }
        Replies.sendError(channel, message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }
}
