package hermes.server.function;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import com.github.benmanes.caffeine.cache.Ticker;
import hermes.HermesException;
import hermes.core.ring.RandomStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the service keeps between requests, within one limit in bytes: values that users hold, which expire when idle,
 * and running aggregates. When it is full it refuses more, rather than drop what somebody relies on.
 */
public final class HandleTable {
    private static final String PREFIX = "hermes:";
    private static final int ID_BYTES = 16;
    private static final Pattern HANDLE = Pattern.compile(PREFIX + "[0-9a-f]{" + 2 * ID_BYTES + "}");
    private static final ByteBuffer PREFIX_BYTES = StandardCharsets.US_ASCII.encode(PREFIX);
    /** About what an entry takes beside its bytes, so that tiny values cannot fill the heap. */
    private static final int ENTRY_BYTES = 256;

    private final long limit;
    private final Duration idle;
    private final Cache<String, byte[]> held;
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong running = new AtomicLong();

    /** The table's use at one moment. */
    public record Usage(long held, long running, long bytes, long limit) {}

    public HandleTable(long limit, Duration idle, Ticker clock) {
        this.limit = limit;
        this.idle = idle;
        this.held = Caffeine.newBuilder()
                .expireAfterAccess(idle)
                .ticker(clock)
                .scheduler(Scheduler.systemScheduler())
                .executor(Runnable::run)
                .removalListener((@Nullable String handle, byte @Nullable [] value, RemovalCause cause) ->
                        bytes.addAndGet(value == null ? 0 : -(value.length + ENTRY_BYTES)))
                .build();
    }

    /** The share of the table that one running aggregate has. For one thread at a time. */
    public final class Lease implements AutoCloseable {
        private long leased;

        private Lease() {}

        public void resize(long size) {
            if (size != leased) {
                reserve(size - leased);
                running.addAndGet(Long.signum(size) - Long.signum(leased));
                leased = size;
            }
        }

        @Override
        public void close() {
            resize(0);
        }
    }

    public Lease lease() {
        return new Lease();
    }

    public Usage usage() {
        held.cleanUp();
        return new Usage(held.estimatedSize(), running.get(), bytes.get(), limit);
    }

    static boolean isHandle(ByteBuffer cell) {
        return cell.remaining() >= PREFIX.length()
                && cell.slice(cell.position(), PREFIX.length()).equals(PREFIX_BYTES);
    }

    String hold(ByteBuffer value) {
        held.cleanUp();
        byte[] copy = new byte[value.remaining()];
        value.duplicate().get(copy);
        reserve(copy.length + ENTRY_BYTES);
        String handle = PREFIX + HexFormat.of().formatHex(RandomStream.newKey(), 0, ID_BYTES);
        held.put(handle, copy);
        return handle;
    }

    /** The held bytes, which must not be changed. */
    byte[] fetch(ByteBuffer handle) {
        byte[] value = held.getIfPresent(name(handle));
        if (value == null) {
            throw HermesException.of(
                    "the handle has expired: it was released, idle for %d s, or made before the service restarted;"
                            + " store ciphertexts, not handles",
                    idle.toSeconds());
        }
        return value;
    }

    /** Whether the handle was still there. */
    boolean release(ByteBuffer handle) {
        return held.asMap().remove(name(handle)) != null;
    }

    private static String name(ByteBuffer handle) {
        String name = handle.remaining() > 100
                ? ""
                : StandardCharsets.US_ASCII.decode(handle.duplicate()).toString();
        if (!HANDLE.matcher(name).matches()) {
            throw new HermesException("the argument is no handle, or a damaged one; HERMES_HOLD gives one");
        }
        return name;
    }

    private void reserve(long more) {
        if (bytes.addAndGet(more) > limit && more > 0) {
            bytes.addAndGet(-more);
            throw HermesException.of(
                    "the handle table is full: held values and running aggregates may take %d MiB;"
                            + " release handles, try again, or raise --handle-memory",
                    limit >> 20);
        }
    }
}
