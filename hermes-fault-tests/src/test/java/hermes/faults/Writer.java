package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ConnectException;
import java.sql.SQLException;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Edits data that it alone owns, keeps a model of it, and holds every outcome against the model. */
abstract class Writer<M> {
    private static final int HERMES_ERROR = 1105;

    final AtomicInteger acknowledged = new AtomicInteger();
    final AtomicInteger failed = new AtomicInteger();
    /** Of those that failed or are in doubt, the edits that had reached a server when it was killed. */
    final AtomicInteger inFlight = new AtomicInteger();

    final AtomicInteger inDoubt = new AtomicInteger();
    final Random random;
    M model;

    /** A statement, and the model once it has happened. */
    record Edit<M>(M after, Statement statement) {}

    interface Statement {
        void run() throws SQLException;
    }

    Writer(long seed, M model) {
        this.random = new Random(seed);
        this.model = model;
    }

    abstract Edit<M> nextEdit();

    /** All values, decrypted. */
    abstract M read() throws SQLException;

    /** As the server computes it. */
    abstract long sum() throws SQLException;

    abstract long modelSum();

    /** Past 2^32, yet small enough for the model's sums to fit a long. */
    long nextValue() {
        return random.nextLong() >> 16;
    }

    void runWhile(BooleanSupplier going) throws Exception {
        while (going.getAsBoolean()) {
            apply(nextEdit());
            if (random.nextInt(3) == 0) {
                assertThat(persist(this::sum)).isEqualTo(modelSum());
            }
        }
        assertThat(persist(this::read)).isEqualTo(model);
        assertThat(persist(this::sum)).isEqualTo(modelSum());
    }

    /** A failed edit has changed nothing, unless the connection broke: then it has happened whole or not at all. */
    private void apply(Edit<M> edit) throws Exception {
        try {
            edit.statement().run();
            model = edit.after();
            acknowledged.incrementAndGet();
        } catch (SQLException e) {
            requireClean(e);
            if (!e.getMessage().contains("cannot reach the service") && !(rootCause(e) instanceof ConnectException)) {
                inFlight.incrementAndGet();
            }
            M found = persist(this::read);
            if (lostConnection(e)) {
                inDoubt.incrementAndGet();
                model = found.equals(edit.after()) ? found : model;
            } else {
                failed.incrementAndGet();
            }
            assertThat(found).as("after %s", e).isEqualTo(model);
            Thread.sleep(200);
        }
    }

    private static <T> T persist(Callable<T> query) throws Exception {
        for (int tries = 0; tries < 3000; tries++) {
            try {
                return query.call();
            } catch (SQLException e) {
                requireClean(e);
                Thread.sleep(100);
            }
        }
        throw new AssertionError("the servers did not come back");
    }

    private static void requireClean(SQLException e) throws SQLException {
        boolean serviceIsDown =
                e.getErrorCode() == HERMES_ERROR && e.getMessage().contains("`hermes serve` running?");
        if (!serviceIsDown && !lostConnection(e)) {
            throw e;
        }
    }

    private static boolean lostConnection(SQLException e) {
        return String.valueOf(e.getSQLState()).startsWith("08");
    }

    private static Throwable rootCause(Throwable e) {
        return e.getCause() == null ? e : rootCause(e.getCause());
    }
}
