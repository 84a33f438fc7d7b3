package hermes.proxy.settings;

import hermes.HermesException;
import java.time.Duration;

/**
 * What a client may cost.
 *
 * @param packetBytes the largest command; also the most long data that a session may have waiting, and the largest row
 *     that a handler may read
 * @param connections those that are still logging in count too
 * @param loginTime for a whole login or change of user, on both sides
 * @param stopTime how long a stop waits for running commands
 */
public record Limits(int packetBytes, int connections, Duration loginTime, Duration stopTime, Budget budget) {
    /** The largest packet before a login: the 64 KB of attributes that a server accepts, and the rest. */
    public static final int LOGIN_PACKET_BYTES = 68 << 10;

    public static final Limits DEFAULT = new Limits(64 << 20, 256, Duration.ofSeconds(10), Duration.ofSeconds(5));

    public Limits {
        if (packetBytes < 1 << 10 || packetBytes > 1 << 30) {
            throw HermesException.of("the limit on packets must be from 1 KB to 1 GB, not %d bytes", packetBytes);
        }
        if (connections < 1 || loginTime.toMillis() < 1 || stopTime.isNegative()) {
            throw new HermesException("the limits on connections and on time must be positive");
        }
    }

    /** With the budget that fits this process's heap. */
    public Limits(int packetBytes, int connections, Duration loginTime, Duration stopTime) {
        this(
                packetBytes,
                connections,
                loginTime,
                stopTime,
                Budget.forHeap(Runtime.getRuntime().maxMemory()));
    }
}
