package hermes.proxy.session;

import hermes.proxy.settings.Budget;
import hermes.proxy.settings.Limits;
import hermes.proxy.wire.FatalException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Holds all sessions to the {@link Budget}. Each takes all that it needs of a pool at once, and of the pools in one
 * order, so two never wait for each other here.
 */
public final class CommandMemory {
    private final Budget budget;
    private final Semaphore held;
    private final Semaphore handled;
    private final Semaphore longData;

    public CommandMemory(Limits limits) {
        budget = limits.budget();
        held = new Semaphore(budget.heldBytes(), true);
        handled = new Semaphore(budget.handledBytes(), true);
        longData = new Semaphore(Math.max(budget.heldBytes(), limits.packetBytes()));
    }

    /** One session's part. Only that session's thread uses it. */
    final class Share {
        private int heldBytes;
        private int handledBytes;
        private int longDataBytes;

        /** Before a command is read, so that one that waits stays in the client's socket. */
        void awaitRoom(int bytes) throws IOException {
            heldBytes = take(held, bytes, budget.heldBytes());
        }

        /** Before a handler sees it. */
        void awaitHandling(int bytes) throws IOException {
            handledBytes = take(handled, bytes, budget.handledBytes());
        }

        /** The command passes, so the handler has no more of it while the server works. */
        void endHandling() {
            if (handledBytes > 0) {
                handled.release(handledBytes);
                handledBytes = 0;
            }
        }

        void endCommand() {
            endHandling();
            if (heldBytes > 0) {
                held.release(heldBytes);
                heldBytes = 0;
            }
        }

        /** This never waits: long data stays for as long as its client likes. */
        boolean addLongData(int bytes) {
            boolean fits = longData.tryAcquire(bytes);
            if (fits) {
                longDataBytes += bytes;
            }
            return fits;
        }

        void dropLongData(int bytes) {
            longDataBytes -= bytes;
            longData.release(bytes);
        }

        int longDataBytes() {
            return longDataBytes;
        }
    }

    private int take(Semaphore pool, int bytes, int whole) throws IOException {
        if (bytes <= Budget.FREE_BYTES) {
            return 0;
        }
        int wanted = Math.min(bytes, whole);
        try {
            if (pool.tryAcquire(wanted, budget.waitTime().toMillis(), TimeUnit.MILLISECONDS)) {
                return wanted;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the proxy is stopping");
        }
        throw new FatalException(
                1041, "HY000", "Other sessions' commands kept the proxy's memory for too long; raise its heap");
    }
}
