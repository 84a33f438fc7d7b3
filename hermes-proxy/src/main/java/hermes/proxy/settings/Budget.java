package hermes.proxy.settings;

import hermes.HermesException;
import java.time.Duration;

/**
 * The bytes of large commands that all sessions together may have. A command past a bound waits its turn, and one that
 * is larger than the bound runs alone.
 *
 * @param heldBytes of commands that are arriving or running; and as much again of long data that waits
 * @param handledBytes of those among them that a handler is reading or running
 * @param waitTime for a turn, and then for the command to arrive; past it the session ends
 */
public record Budget(int heldBytes, int handledBytes, Duration waitTime) {
    /** A command of up to this size never waits, so that a COMMIT or a KILL can free whatever others wait for. */
    public static final int FREE_BYTES = 16 << 10;

    /** A command is held in a few copies, and the collector may round each up to twice its size. */
    private static final int HELD_SHARE = 32;

    /** An INSERT of many short rows takes over 60 times its size once it is parsed and planned. */
    private static final int HANDLED_SHARE = 256;

    /** Longer than InnoDB's usual wait for a lock, which ends a standoff between a turn and a row more gently. */
    private static final Duration WAIT = Duration.ofMinutes(2);

    public Budget {
        if (heldBytes < 1 || handledBytes < 1 || waitTime.toMillis() < 1) {
            throw new HermesException("the budget for commands must be positive");
        }
    }

    public static Budget forHeap(long bytes) {
        return new Budget(share(bytes, HELD_SHARE), share(bytes, HANDLED_SHARE), WAIT);
    }

    private static int share(long heap, int parts) {
        return (int) Math.min(Integer.MAX_VALUE, heap / parts);
    }
}
