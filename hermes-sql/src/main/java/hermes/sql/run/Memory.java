package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What one statement holds, counted against its own limit and the process's. Nothing spills to disk. */
public final class Memory implements AutoCloseable {
    private static final int STEP = 1 << 18;

    /** A row's or a value's header, its reference, and its share of a list or a table. */
    private static final int OVERHEAD = 64;

    private static final int NUMBER = 48;

    private final Pool pool;
    private final @Nullable Memory whole;
    private long used;
    private long reserved;

    /** The limits, in bytes, and what all statements hold. */
    public record Pool(long forStatement, long forAll, AtomicLong held) {
        /** A quarter of the heap for a statement, and a half for all. */
        public static Pool ofHeap() {
            long heap = Runtime.getRuntime().maxMemory();
            return new Pool(heap / 4, heap / 2, new AtomicLong());
        }
    }

    Memory(Pool pool) {
        this(pool, null);
    }

    private Memory(Pool pool, @Nullable Memory whole) {
        this.pool = pool;
        this.whole = whole;
    }

    /** A share that counts as this one's, until it is closed. It can be used again after that. */
    public Memory part() {
        return new Memory(pool, this);
    }

    public static long sizeOf(List<? extends @Nullable Object> values) {
        long bytes = OVERHEAD;
        for (Object value : values) {
            bytes += Long.BYTES;
            if (value instanceof Bytes text) {
                bytes += NUMBER + text.length();
            } else if (value instanceof String text) {
                bytes += NUMBER + 2L * text.length();
            } else if (value != null) {
                bytes += value instanceof BigDecimal number && number.precision() > 18 ? 3 * NUMBER : NUMBER;
            }
        }
        return bytes;
    }

    public void hold(long bytes) throws SqlException {
        used += bytes;
        if (whole != null) {
            whole.hold(bytes);
            return;
        } else if (used <= reserved) {
            return;
        }
        long more = used - reserved + STEP;
        reserved += more;
        boolean crowded = pool.held().addAndGet(more) > pool.forAll();
        if (crowded || used > pool.forStatement()) {
            long limit = (crowded ? pool.forAll() : pool.forStatement()) >> 20;
            throw Errors.of(
                    1038,
                    "HY001",
                    "Hermes cannot hold more than " + limit + " MB of rows for "
                            + (crowded ? "all running statements" : "one statement")
                            + "; narrow the statement, or give the proxy a larger heap");
        }
    }

    public void release(long bytes) {
        used -= bytes;
        if (whole != null) {
            whole.release(bytes);
        }
    }

    @Override
    public void close() {
        release(used);
        pool.held().addAndGet(-reserved);
        reserved = 0;
    }
}
