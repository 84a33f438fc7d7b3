package hermes.sandbox;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Steps that undo a start, last first. They also run when the JVM is stopped, so that no server outlives it. */
final class Teardown implements Closeable {
    private final Deque<Closeable> steps = new ConcurrentLinkedDeque<>();

    Teardown() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
    }

    void push(Closeable step) {
        steps.push(step);
    }

    @Override
    public synchronized void close() throws IOException {
        if (!steps.isEmpty()) {
            try {
                steps.pop().close();
            } finally {
                close();
            }
        }
    }
}
