package hermes.proxy;

import hermes.proxy.handler.Handler;
import hermes.proxy.handler.SqlError;
import hermes.proxy.login.Accounts;
import hermes.proxy.session.CommandMemory;
import hermes.proxy.session.Session;
import hermes.proxy.session.SessionContext;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A running proxy: it accepts clients, and gives each a thread and a connection to the server. */
public final class ProxyServer implements Closeable {
    private static final System.Logger LOG = System.getLogger("hermes.proxy");
    private static final Duration ACCEPT_PAUSE = Duration.ofMillis(100);
    private static final Duration ABORT_WAIT = Duration.ofSeconds(1);

    private final ScheduledThreadPoolExecutor timer;
    private final SessionContext context;
    private final ListeningSocket socket;
    private final Thread acceptor;
    private final Map<Session, Thread> sessions = new ConcurrentHashMap<>();

    private ProxyServer(
            Listener listener, Upstream upstream, Accounts accounts, Limits limits, Handler.Factory handlers)
            throws IOException {
        socket = new ListeningSocket(listener.address());
        timer = new ScheduledThreadPoolExecutor(1, task -> daemon("hermes-proxy-timer", task));
        timer.setRemoveOnCancelPolicy(true);
        context = new SessionContext(listener, upstream, accounts, limits, new CommandMemory(limits), handlers, timer);
        acceptor = daemon("hermes-proxy-accept", this::acceptAll);
    }

    /** Returns once clients can connect. The server is first contacted when one does. */
    public static ProxyServer start(
            Listener listener, Upstream upstream, List<Account> accounts, Limits limits, Handler.Factory handlers)
            throws IOException {
        ProxyServer proxy = new ProxyServer(listener, upstream, new Accounts(accounts), limits, handlers);
        proxy.acceptor.start();
        return proxy;
    }

    /** Where it listens, with the port that was chosen for 0. */
    public SocketAddress address() {
        return socket.address();
    }

    /** The clients that are connected, logged in or not. */
    public int connections() {
        return sessions.size();
    }

    /** Stops accepting, ends idle sessions, gives running commands the stop time, and then cuts them off. */
    @Override
    public synchronized void close() throws IOException {
        if (timer.isShutdown()) {
            return;
        }
        try {
            socket.close();
        } finally {
            join(List.of(acceptor), ABORT_WAIT);
            sessions.keySet().forEach(Session::stop);
            join(sessions.values(), context.limits().stopTime());
            sessions.keySet().forEach(Session::abort);
            // For a handler that waits on something other than the connections.
            sessions.values().forEach(Thread::interrupt);
            join(sessions.values(), ABORT_WAIT);
            timer.shutdownNow();
        }
    }

    private void acceptAll() {
        while (socket.isOpen()) {
            try {
                admit(socket.accept());
            } catch (IOException | OutOfMemoryError e) {
                if (socket.isOpen()) {
                    // Out of files or threads, most likely. To try again at once would spin.
                    LOG.log(System.Logger.Level.WARNING, "Could not accept a connection: " + e);
                    LockSupport.parkNanos(ACCEPT_PAUSE.toNanos());
                }
            }
        }
    }

    private void admit(SocketChannel client) throws IOException {
        if (sessions.size() >= context.limits().connections()) {
            Session.turnAway(client, SqlError.of(1040, "08004", "Too many connections"));
            return;
        }
        Session session = null;
        try {
            session = new Session(client, context);
            serve(session);
        } catch (IOException | OutOfMemoryError e) {
            if (session != null) {
                sessions.remove(session);
                session.abort();
            }
            client.close();
            throw e;
        }
    }

    private void serve(Session session) {
        Thread thread = daemon("hermes-proxy-session", () -> {
            try {
                session.run();
            } finally {
                sessions.remove(session);
            }
        });
        sessions.put(session, thread);
        thread.start();
    }

    private static void join(Iterable<Thread> threads, Duration time) {
        long deadline = System.nanoTime() + time.toNanos();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
