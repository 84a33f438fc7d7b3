package hermes.cli.console;

import hermes.HermesException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Shows how many rows are done: in place on a terminal, else on a new line now and then. After SIGINT or SIGTERM it
 * fails the work at its next report, and holds the JVM until that work has cleaned up.
 */
public final class Progress implements LongConsumer, AutoCloseable {
    private static final long INTERVAL =
            Duration.ofMillis(Output.isTerminal() ? 200 : 5000).toNanos();
    private static final int CLEAN_UP_SECONDS = 60;

    private final PrintWriter err;
    private final String label;
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile boolean interrupted;
    private long shownAt = System.nanoTime();
    private long looked;

    public Progress(PrintWriter err, String label) {
        this.err = err;
        this.label = label;
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(this::interrupt));
        } catch (IllegalStateException stopping) {
            // The signal came first. Nothing would hold the JVM for a clean-up, so the work must not begin.
            throw new HermesException("interrupted", stopping);
        }
    }

    @Override
    public void accept(long rows) {
        if (interrupted) {
            throw new HermesException("interrupted");
        }
        if (rows - looked < 1000 && rows >= looked) {
            return;
        }
        looked = rows;
        if (System.nanoTime() - shownAt > INTERVAL) {
            shownAt = System.nanoTime();
            err.printf(Locale.ROOT, Output.isTerminal() ? "%s: %,d rows\033[K\r" : "%s: %,d rows%n", label, rows);
        }
    }

    @Override
    public void close() {
        if (Output.isTerminal()) {
            err.printf("\033[K");
        }
        closed.countDown();
    }

    private void interrupt() {
        interrupted = true;
        try {
            if (!closed.await(CLEAN_UP_SECONDS, TimeUnit.SECONDS)) {
                err.println("Stopped without waiting for the server, which rolls the work back.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
