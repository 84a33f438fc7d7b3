package hermes.fuzz;

import com.sun.management.ThreadMXBean;
import hermes.HermesException;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.Supplier;

/** What every reader owes any input: a result or a HermesException, and no more memory than the input explains. */
final class Reading {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    /** One of SEAL's keys, which a few compressed bytes may stand for. */
    private static final long FIXED_BYTES = 16 << 20;

    private static final long BYTES_PER_BYTE = 16;

    private Reading() {}

    static <T> Optional<T> of(int inputBytes, Supplier<T> reader) {
        long allocated = 0;
        // The first reading may also load classes and build the tables of a parameter set.
        for (int attempt = 0; attempt < 2; attempt++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            Optional<T> result = unlessRefused(reader);
            allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
            if (allocated <= FIXED_BYTES + BYTES_PER_BYTE * inputBytes) {
                return result;
            }
        }
        throw new AssertionError("allocated " + allocated + " bytes to read " + inputBytes);
    }

    static <T> Optional<T> unlessRefused(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (HermesException refused) {
            return Optional.empty();
        }
    }
}
