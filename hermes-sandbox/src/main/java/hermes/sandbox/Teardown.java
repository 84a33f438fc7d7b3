package hermes.sandbox;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Steps that undo a start, last first. They also run when the JVM is stopped, so that no server outlives it. A start
 * that is under way is interrupted and waited for, or it could launch a server after the step that stops it.
 */
final class Teardown implements Closeable {
    private final Deque<Closeable> steps = new ArrayDeque<>();
    private volatile @Nullable Thread starter;
    private volatile boolean closing;

    /** Pushes the step that undoes each thing that it does. */
    interface Start<T> {
        T run(Teardown undo) throws IOException, SQLException;
    }

    Teardown() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
    }

    /** Runs a start, and undoes it if it fails. */
    synchronized <T> T guard(Start<T> start) throws IOException, SQLException {
        starter = Thread.currentThread();
        try {
            if (closing) {
                throw new InterruptedIOException("stopped before the start");
            }
            return start.run(this);
        } catch (IOException | SQLException | RuntimeException e) {
            Closeable undo = this::runSteps;
            try (undo) {
                throw e;
            }
        } finally {
            starter = null;
        }
    }

    synchronized void push(Closeable step) {
        steps.push(step);
    }

    @Override
    public void close() throws IOException {
        closing = true;
        Thread starting = starter;
        if (starting != null) {
            starting.interrupt();
        }
        runSteps();
    }

    private synchronized void runSteps() throws IOException {
        if (!steps.isEmpty()) {
            try {
                steps.pop().close();
            } finally {
                runSteps();
            }
        }
    }
}
