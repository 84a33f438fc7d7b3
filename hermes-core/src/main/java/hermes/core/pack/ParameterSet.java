package hermes.core.pack;

import hermes.core.bfv.Context;
import hermes.core.bfv.Parameters;
import hermes.core.ring.Kernels;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The parameter sets of stored values: SEAL's {@code BFVDefault(N)} with {@code Batching(N, 60)}. */
@SuppressWarnings("ImmutableEnumChecker") // The context is a cache of constants.
public enum ParameterSet {
    DEFAULT(
            8192,
            1152921504606830593L,
            List.of(8796092858369L, 8796092792833L, 17592186028033L, 17592185438209L, 17592184717313L)),
    LARGE(
            16384,
            1152921504606748673L,
            List.of(
                    281474976546817L,
                    281474976317441L,
                    281474975662081L,
                    562949952798721L,
                    562949952700417L,
                    562949952274433L,
                    562949951979521L,
                    562949951881217L,
                    562949951619073L));

    /** With its slot map, and as base64, a value then fits MySQL's default max_allowed_packet of 64 MiB. */
    private static final int MAX_CIPHERTEXT_BYTES = 32 << 20;

    private final int degree;
    private final long plainModulus;
    private final List<Long> primes;
    private volatile @Nullable Context context;

    ParameterSet(int degree, long plainModulus, List<Long> primes) {
        this.degree = degree;
        this.plainModulus = plainModulus;
        this.primes = primes;
    }

    public Context context() {
        Context known = context;
        return known != null ? known : build();
    }

    private synchronized Context build() {
        if (context == null) {
            context = new Context(new Parameters(degree, primes, plainModulus), Kernels.best());
        }
        return context;
    }

    /** The number of slots in a row, n. */
    public int rowSize() {
        return degree / 2;
    }

    /** The most values in a segment, n - 1. It is also the index of the auxiliary slot. */
    public int capacity() {
        return rowSize() - 1;
    }

    /** The most segments in a pack, or parts in a total. */
    public int maxCiphertexts() {
        return MAX_CIPHERTEXT_BYTES / (2 * context().ring().packedBytes());
    }

    /** The most values in a pack. */
    public int maxValues() {
        return maxCiphertexts() * capacity();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
