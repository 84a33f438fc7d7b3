package hermes.server;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import hermes.server.function.FunctionTable;
import hermes.server.function.HandleTable;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import jdk.net.ExtendedSocketOptions;
import jdk.net.UnixDomainPrincipal;
import org.jspecify.annotations.Nullable;

/** The listening socket, and who may use it. */
final class Service implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger("hermes");
    private static final ChannelOption<UnixDomainPrincipal> PEER =
            NioChannelOption.of(ExtendedSocketOptions.SO_PEERCRED);
    private static final Duration DRAIN = Duration.ofSeconds(5);
    private static final Duration QUIET = Duration.ofMillis(500);
    private static final Duration UNREAD = Duration.ofSeconds(5);
    private static final int READ_BYTES = 256 << 10;

    final Counters counters = new Counters();
    final FrameBudget budget;
    final ReplyBudget replyBudget;
    private final Replies replies;
    private final Settings settings;
    private final FunctionTable functions;
    private final HandleTable handles;
    private final UserPrincipal ownUser;
    private final SocketFile socketFile;
    private final EventLoopGroup loops;
    private final ExecutorService workers;
    private final Channel listener;

    /**
     * @param otherUsers who may connect beside the service's own user
     * @param frameBytes the memory for requests; replies have as much again
     */
    record Settings(Path socket, Set<UserPrincipal> otherUsers, int maxConnections, long frameBytes) {}

    Service(Settings settings, FunctionTable functions, HandleTable handles) throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        this.settings = settings;
        this.functions = functions;
        this.handles = handles;
        this.budget = new FrameBudget(settings.frameBytes());
        this.replyBudget = new ReplyBudget(settings.frameBytes(), UNREAD);
        this.replies = new Replies(replyBudget, counters);
        this.ownUser = SocketFile.ownUser();
        this.socketFile = new SocketFile(settings.socket());
        this.loops = new MultiThreadIoEventLoopGroup(Math.max(2, cores), NioIoHandler.newFactory());
        this.workers = Executors.newFixedThreadPool(Math.max(2, cores));
        ChannelFuture bound =
                bootstrap().bind(UnixDomainSocketAddress.of(settings.socket())).awaitUninterruptibly();
        this.listener = bound.channel();
        if (!bound.isSuccess()) {
            close();
            String reason = bound.cause() instanceof IOException e ? KeyFile.reason(e) : String.valueOf(bound.cause());
            throw new HermesException("cannot listen on " + settings.socket() + ": " + reason, bound.cause());
        }
        socketFile.setPermissions(!settings.otherUsers().isEmpty());
    }

    private ServerBootstrap bootstrap() {
        return new ServerBootstrap()
                .group(loops)
                .channel(NioServerDomainSocketChannel.class)
                .option(ChannelOption.SO_BACKLOG, settings.maxConnections())
                .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
                .childOption(ChannelOption.SO_SNDBUF, 1 << 20)
                .childOption(
                        ChannelOption.RECVBUF_ALLOCATOR, new AdaptiveRecvByteBufAllocator(8192, READ_BYTES, READ_BYTES))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        accept(channel);
                    }
                });
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void accept(Channel channel) {
        String refusal = refusal(
                channel.config().getOption(PEER).user(), counters.connections().incrementAndGet());
        channel.closeFuture().addListener(closed -> counters.connections().decrementAndGet());
        if (refusal == null) {
            Conversation conversation = new Conversation(functions, handles);
            channel.pipeline()
                    .addLast(new FrameReader(budget), new Connection(conversation, workers, replies, counters));
        } else {
            LOG.warning("refused a connection: " + refusal);
            counters.refusals().increment();
            Replies.sendError(channel, refusal).addListener(ChannelFutureListener.CLOSE);
        }
    }

    /** Why this user may not have the connection of this number, if there is a reason. */
    @Nullable
    String refusal(UserPrincipal peer, int connections) {
        if (!peer.equals(ownUser) && !settings.otherUsers().contains(peer)) {
            return "the user " + peer.getName() + " may not use the service; start it with --allow-user "
                    + peer.getName();
        }
        if (connections > settings.maxConnections()) {
            return "the service has its limit of " + settings.maxConnections()
                    + " connections; try again, or raise --max-connections";
        }
        return null;
    }

    /** Takes no new statement, gives those that are running a few seconds to end, and stops. */
    @Override
    public void close() throws IOException {
        listener.close().awaitUninterruptibly();
        try (socketFile) {
            drain();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
            workers.shutdown();
        }
    }

    /** A connection that is merely open is no running statement: the shim keeps a few. */
    private void drain() throws InterruptedException {
        long start = System.nanoTime();
        long lastWork = start;
        long answers = counters.answers().sum();
        while (counters.connections().get() > 0
                && System.nanoTime() - start < DRAIN.toNanos()
                && System.nanoTime() - lastWork < QUIET.toNanos()) {
            Thread.sleep(10);
            long before = answers;
            answers = counters.answers().sum();
            if (answers != before || budget.used() > 0 || handles.usage().running() > 0) {
                lastWork = System.nanoTime();
            }
        }
    }
}
