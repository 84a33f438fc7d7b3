package hermes.client.catalogue;

import hermes.client.jdbc.LockWaits;
import java.time.Duration;

/** For how long a proxy may go by an entry that it has read, and the wait that outlasts that. */
public final class Lease {
    public static final Duration LENGTH = Duration.ofSeconds(1);

    /** The second length is for a statement that was planned at the end of the first. */
    private static final Duration OUTLASTING = LENGTH.multipliedBy(2).plusMillis(200);

    private static volatile Duration wait = OUTLASTING;

    private final long start = System.nanoTime();

    private Lease() {}

    /** The last lease on what the catalogue said before a change that has just been committed. */
    public static Lease startingNow() {
        return new Lease();
    }

    /** Only for tests, and only while they run no proxy: one that runs would send values in the clear. */
    public static void assumeNoProxy(boolean none) {
        wait = none ? Duration.ZERO : OUTLASTING;
    }

    public void outlast() {
        LockWaits.pause(wait.minusNanos(System.nanoTime() - start));
    }
}
