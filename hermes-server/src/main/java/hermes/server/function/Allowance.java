package hermes.server.function;

import hermes.core.bfv.Noise;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;

/**
 * How much work a request may still do on the event loop, judged beforehand from what is public. A call spends for a
 * step before it changes any state, so that after {@link Exceeded} a worker can take the same row, or result, anew.
 *
 * <p>The unit is the work of adding one byte of ciphertext to a sum. The prices need only be of the right order.
 */
public final class Allowance {
    /** About a dozen segments at the default parameters: a few milliseconds. */
    private static final long QUICK = 4 << 20;

    private static final int ROW = 50;
    private static final int SORTED_KEY = 100;
    private static final int BIG_DECIMAL = 2000;
    private static final int KEY_SET_BYTE = 10;
    /** A mask or an encryption, for each byte of the ciphertext. */
    private static final int TRANSFORMED_BYTE = 4;

    private long left = QUICK;
    private boolean lifted;

    /** The next step is too slow for the event loop. It is no failure. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Exceeded() {
            super(null, null, false, false);
        }
    }

    /** From now on any work is allowed. */
    public void lift() {
        lifted = true;
    }

    /** For work that is always slow, or whose cost is not known. */
    void requireWorker() {
        if (!lifted) {
            throw new Exceeded();
        }
    }

    public void spendOnRows(int count) {
        spend((long) count * ROW);
    }

    /** For bytes that are checked, added or copied. */
    public void spendOnBytes(long count) {
        spend(count);
    }

    void spendOnSorting(int keys) {
        spend((long) keys * SORTED_KEY);
    }

    void spendOnBigDecimals(int count) {
        spend((long) count * BIG_DECIMAL);
    }

    void spendOnKeySet(int bytes) {
        spend((long) bytes * KEY_SET_BYTE);
    }

    void spendOnEncryption(ParameterSet parameters) {
        spendOnTransforms(parameters, 1);
    }

    /** For folding seeds of cells into a polynomial, which takes a transform each. */
    void spendOnFolding(int seeds) {
        if (seeds > 0) {
            spendOnTransforms(ParameterSet.DEFAULT, seeds);
        }
    }

    /** For summing only some slots of so many segments: a mask each, or rotations where the noise allows no mask. */
    void spendOnChoosingSlots(Pack pack, int segments) {
        if (segments == 0) {
            return;
        }
        ParameterSet parameters = pack.keyId().parameters();
        Noise noise = parameters.context().noise();
        for (Pack.Segment segment : pack.segments()) {
            if (!noise.allows(noise.anyPlainProduct(segment.ciphertext().noise()))) {
                requireWorker();
            }
        }
        spendOnTransforms(parameters, segments);
    }

    private void spendOnTransforms(ParameterSet parameters, int ciphertexts) {
        spend(2L * ciphertexts * parameters.context().ring().packedBytes() * TRANSFORMED_BYTE);
    }

    private void spend(long work) {
        left -= work;
        if (left < 0) {
            requireWorker();
        }
    }
}
