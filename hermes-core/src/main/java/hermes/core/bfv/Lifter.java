package hermes.core.bfv;

import hermes.core.ring.Modulus;
import hermes.core.ring.Ring;
import java.math.BigInteger;

/** Carries a plaintext from modulo t into the ciphertext ring, as a multiplier or as a message. */
final class Lifter {
    /** A 60-bit coefficient does not fit a double, so it crosses as two halves. */
    private static final int HALF_BITS = 30;

    private final Ring ring;
    private final Modulus plainModulus;
    private final Modulus.Constant modulusModT;
    private final long[][] asMultiplier;
    private final long[][] asMessage;

    Lifter(Ring ring, Modulus plainModulus) {
        this.ring = ring;
        this.plainModulus = plainModulus;
        this.modulusModT = plainModulus.constant(plainModulus.reduce(ring.product(ring.size())));
        this.asMultiplier = new long[ring.size()][];
        this.asMessage = new long[ring.size()][];
        for (int i = 0; i < ring.size(); i++) {
            Modulus q = ring.prime(i).modulus();
            long shift = q.reduce(1L << HALF_BITS);
            long minusInverseT = -q.invert(BigInteger.valueOf(plainModulus.value()));
            asMultiplier[i] = new long[] {shift, 1};
            asMessage[i] = new long[] {q.multiply(shift, minusInverseT), minusInverseT};
        }
    }

    /** The coefficients of a plaintext in the ciphertext ring, one prime at a time. */
    final class Lifted {
        private final double[] high = ring.newRow();
        private final double[] low;
        private final long[][] weights;

        private Lifted(long[][] weights, double[] low) {
            this.low = low;
            this.weights = weights;
        }

        private void set(int index, long coefficient) {
            high[index] = (int) (coefficient >> HALF_BITS);
            low[index] = (int) coefficient & ((1 << HALF_BITS) - 1);
        }

        void residues(int prime, double[] out) {
            ring.kernels().combine(ring.prime(prime), weights[prime][0], high, weights[prime][1], low, out);
        }
    }

    /** The plaintext m itself, in NTT form. */
    double[][] multiplier(Plaintext plaintext) {
        double[][] rows = ring.newRows();
        // The last row holds the low halves until its own turn.
        Lifted lifted = new Lifted(asMultiplier, rows[rows.length - 1]);
        for (int i = 0; i < plaintext.coefficients.length; i++) {
            lifted.set(i, plaintext.coefficients[i]);
        }
        for (int i = 0; i < rows.length; i++) {
            lifted.residues(i, rows[i]);
            ring.kernels().forward(ring.prime(i), rows[i], rows[i]);
        }
        return rows;
    }

    /** round(Qm/t). With r the centred residue of Qm modulo t, that is (Qm - r)/t, which is -r/t modulo Q. */
    Lifted message(Plaintext plaintext) {
        Lifted lifted = new Lifted(asMessage, ring.newRow());
        for (int i = 0; i < plaintext.coefficients.length; i++) {
            lifted.set(i, plainModulus.multiply(plaintext.coefficients[i], modulusModT));
        }
        return lifted;
    }
}
