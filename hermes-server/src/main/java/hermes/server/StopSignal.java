package hermes.server;

import java.util.concurrent.CountDownLatch;

/**
 * Turns SIGINT and SIGTERM into something that a command waits for, and keeps the JVM alive until the command has
 * cleaned up and closed this. A process that stops in this way has succeeded, so its exit status is 0.
 */
public final class StopSignal implements AutoCloseable {
    private final CountDownLatch raised = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::stop);

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public boolean isRaised() {
        return raised.getCount() == 0;
    }

    public void await() throws InterruptedException {
        raised.await();
    }

    private void stop() {
        raised.countDown();
        try {
            closed.await();
            Runtime.getRuntime().halt(0);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and ends the process.
        }
    }
}
