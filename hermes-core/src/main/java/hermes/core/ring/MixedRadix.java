package hermes.core.ring;

import java.math.BigInteger;
import java.util.List;

/**
 * Garner's algorithm, which reads residues as one integer without rounding. An integer x with |x| &lt; Q/2 has centred
 * digits d with x = d[0] + d[1] q[0] + d[2] q[0] q[1] + ..., and from them follows its residue modulo anything.
 */
public final class MixedRadix {
    private final Ring ring;
    /** Entry [i][j] is the inverse of prime j modulo prime i, for j &lt; i. */
    private final long[][] inverses;

    public MixedRadix(Ring ring) {
        this.ring = ring;
        this.inverses = new long[ring.size()][ring.size()];
        for (int i = 0; i < ring.size(); i++) {
            for (int j = 0; j < i; j++) {
                inverses[i][j] = ring.prime(i)
                        .modulus
                        .invert(BigInteger.valueOf(ring.prime(j).modulus.value()));
            }
        }
    }

    /** Turns the rows of residues into rows of digits. */
    public void toDigits(double[][] rows) {
        for (int i = 1; i < ring.size(); i++) {
            for (int j = 0; j < i; j++) {
                ring.kernels().combine(ring.prime(i), inverses[i][j], rows[i], -inverses[i][j], rows[j], rows[i]);
            }
        }
    }

    /** The weight of each digit modulo {@code target}, times {@code factor}. */
    public long[] weights(Modulus target, BigInteger factor) {
        long[] weights = new long[ring.size()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = target.reduce(ring.product(i).multiply(factor));
        }
        return weights;
    }

    /** The {@link #weights} for each of several primes. */
    public long[][] weights(List<Prime> targets, BigInteger factor) {
        return targets.stream().map(prime -> weights(prime.modulus, factor)).toArray(long[][]::new);
    }

    /** out = the weighted sum of the digits, modulo {@code target}. */
    public void evaluate(double[][] digits, Prime target, long[] weights, double[] out) {
        int second = Math.min(1, weights.length - 1);
        ring.kernels().combine(target, weights[0], digits[0], second * weights[second], digits[second], out);
        for (int i = 2; i < weights.length; i++) {
            ring.kernels().combine(target, 1, out, weights[i], digits[i], out);
        }
    }

    /** The size of the largest of the integers, to a relative error under 2^-40. Overwrites the last row of digits. */
    public double largest(double[][] digits) {
        double[] values = digits[digits.length - 1];
        for (int i = digits.length - 2; i >= 0; i--) {
            double q = ring.prime(i).q;
            double[] digit = digits[i];
            for (int k = 0; k < values.length; k++) {
                values[k] = values[k] * q + digit[k];
            }
        }
        // Doubles that are not negative are ordered as their bits are.
        long largest = 0;
        for (double value : values) {
            long excess = (Double.doubleToRawLongBits(value) & Long.MAX_VALUE) - largest;
            largest += excess & ~(excess >> 63);
        }
        return Double.longBitsToDouble(largest);
    }
}
