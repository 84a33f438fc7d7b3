package hermes.core.ring;

import static hermes.core.ring.VectorKernels.LANES;

/**
 * What the two vector transforms share: a work row, the growth of lazy residues, and the regrouping of narrow stages.
 *
 * <p>A stage is narrow when its gap g is under the vector width, so that a butterfly's two inputs lie in one vector.
 * Two neighbouring vectors A and B are then regrouped: U takes the lanes of A whose bit g is clear, and between them
 * the same lanes of B; V takes the rest. Loads that are offset by g, and a blend, do that without a shuffle. Regrouping
 * twice changes nothing, and after the gaps 4, 2, 1 U holds the even outputs and V the odd ones.
 */
final class VectorStages {
    static final int LOG_LANES = Integer.numberOfTrailingZeros(LANES);

    /** Entry s has the lanes whose bit 2^s is set. */
    static final boolean[][] UPPER_LANES = {
        {false, true, false, true, false, true, false, true},
        {false, false, true, true, false, false, true, true},
        {false, false, false, false, true, true, true, true}
    };

    private static final ThreadLocal<double[]> WORK = ThreadLocal.withInitial(() -> new double[0]);

    private VectorStages() {}

    static double[] work(int degree) {
        if (WORK.get().length != degree) {
            WORK.set(new double[degree]);
        }
        return WORK.get();
    }

    /** A bound on the lazy product of a number under {@code bound} and a twiddle. */
    static double product(Prime prime, double bound) {
        return prime.q * (0.501 + bound * 0x1.01p-53);
    }

    /** Whether a number under {@code bound} is too large to be multiplied or reduced exactly. */
    static boolean overflows(double bound) {
        return bound >= 0x1.fp51;
    }

    /** Reduces a row in place, and gives its new bound. */
    static double reduce(Prime prime, double[] row) {
        VectorKernels.addMultiple(prime, row, 0, row, row);
        return prime.q / 2;
    }
}
