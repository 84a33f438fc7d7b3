package hermes.server;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The memory for replies that their peers have yet to read, shared by all connections. A worker whose reply finds no
 * room waits, and so computes no further one.
 *
 * <p>No wait is endless. Room comes back on the event loops, which never wait, and does not depend on the memory for
 * requests; and a peer that keeps a waiting reply out for too long is dropped.
 */
final class ReplyBudget {
    private final long limit;
    private final Duration patience;
    /** Those who wait line up here, so that a large reply is not passed for ever by smaller ones. */
    private final Lock turn = new ReentrantLock(true);
    /** Oldest first. */
    private final Set<Share> unread = new LinkedHashSet<>();

    private long used;
    private boolean wanted;

    /** The room of one reply. Closing it, on any thread and any number of times, gives that back. */
    final class Share implements AutoCloseable {
        private final int bytes;
        private final Runnable dropPeer;
        private final long since = System.nanoTime();

        private Share(int bytes, Runnable dropPeer) {
            this.bytes = bytes;
            this.dropPeer = dropPeer;
        }

        @Override
        public void close() {
            release(this);
        }
    }

    /** @param patience how long a reply may lie unread before its room goes to one that waits */
    ReplyBudget(long limit, Duration patience) {
        this.limit = limit;
        this.patience = patience;
    }

    /** Whether an event loop may compute a reply, and {@link #take} room for it. */
    synchronized boolean hasRoom() {
        return !wanted && used < limit;
    }

    /** Takes the bytes at once, even past the limit. */
    synchronized Share take(int bytes, Runnable dropPeer) {
        Share share = new Share(bytes, dropPeer);
        unread.add(share);
        used += bytes;
        return share;
    }

    /** Takes the bytes when they fit. A reply that is larger than the limit goes when it is the only one. */
    Share await(int bytes, Runnable dropPeer) {
        turn.lock();
        try {
            for (Share stale = awaitRoom(bytes); stale != null; stale = awaitRoom(bytes)) {
                stale.dropPeer.run();
                stale.close();
            }
            return take(bytes, dropPeer);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("a worker was interrupted", e);
        } finally {
            turn.unlock();
        }
    }

    synchronized long used() {
        return used;
    }

    /** Gives null when there is room, or else the oldest share when the patience with it ends. */
    private synchronized @Nullable Share awaitRoom(int bytes) throws InterruptedException {
        wanted = true;
        try {
            while (!unread.isEmpty() && used + bytes > limit) {
                Share oldest = unread.iterator().next();
                long left = patience.toNanos() - (System.nanoTime() - oldest.since);
                if (left <= 0) {
                    return oldest;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            return null;
        } finally {
            wanted = false;
        }
    }

    private synchronized void release(Share share) {
        if (unread.remove(share)) {
            used -= share.bytes;
            notifyAll();
        }
    }
}
