package hermes.server;

import hermes.HermesException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** The memory for requests that have arrived, shared by all connections. Those that find none wait their turn. */
final class FrameBudget {
    private final long limit;
    private final Queue<Waiter> waiting = new ArrayDeque<>();
    private long used;

    private record Waiter(int bytes, Runnable granted) {}

    FrameBudget(long limit) {
        this.limit = limit;
    }

    /** Takes the bytes now and gives true, or takes them later and then runs {@code granted}. */
    synchronized boolean acquire(int bytes, Runnable granted) {
        if (bytes > limit) {
            throw HermesException.of(
                    "the request is too large: the service's memory allows %d MiB; give it a larger heap", limit >> 20);
        }
        if (waiting.isEmpty() && used + bytes <= limit) {
            used += bytes;
            return true;
        }
        waiting.add(new Waiter(bytes, granted));
        return false;
    }

    void release(int bytes) {
        List<Waiter> served = new ArrayList<>();
        synchronized (this) {
            used -= bytes;
            while (!waiting.isEmpty() && used + waiting.element().bytes() <= limit) {
                used += waiting.element().bytes();
                served.add(waiting.remove());
            }
        }
        served.forEach(waiter -> waiter.granted().run());
    }

    synchronized long used() {
        return used;
    }
}
