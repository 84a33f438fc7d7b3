package hermes.core.bfv;

import hermes.HermesException;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import hermes.core.ring.SeededPolynomial;

/** The ternary secret s. It never prints itself, and equals only itself. */
public final class SecretKey {
    final Context context;
    /** In the key ring. */
    final DensePolynomial s;

    private SecretKey(Context context, double[] coefficients) {
        this.context = context;
        this.s = context.keyRing().fromCoefficients(coefficients);
    }

    static SecretKey sample(Context context, Sampler sampler) {
        double[] coefficients = context.ring().newRow();
        sampler.ternary(coefficients);
        return new SecretKey(context, coefficients);
    }

    /** The key with these N coefficients, each -1, 0 or 1. */
    public static SecretKey of(Context context, byte[] coefficients) {
        double[] row = context.ring().newRow();
        int outside = coefficients.length == row.length ? 0 : -1;
        for (int i = 0; i < Math.min(row.length, coefficients.length); i++) {
            row[i] = coefficients[i];
            outside |= (1 - coefficients[i]) | (1 + coefficients[i]);
        }
        if (outside < 0) {
            throw new HermesException("the secret key is damaged: it is no ternary polynomial of the right degree");
        }
        return new SecretKey(context, row);
    }

    /** The coefficients, for writing the key to a file. */
    public byte[] reveal() {
        Ring ring = context.ring();
        double[] row = ring.newRow();
        ring.kernels().inverse(ring.prime(0), s.row(0), row);
        byte[] coefficients = new byte[row.length];
        for (int i = 0; i < row.length; i++) {
            coefficients[i] = (byte) row[i];
        }
        return coefficients;
    }

    /** Turns row {@code index} of a small polynomial e, given as coefficients, into that of e - as in NTT form. */
    void hide(int index, double[] small, SeededPolynomial a, double[] out, double[] scratch) {
        Ring ring = context.keyRing();
        Kernels kernels = ring.kernels();
        kernels.forward(ring.prime(index), small, out);
        kernels.multiply(ring.prime(index), a.row(index, scratch), s.row(index), scratch);
        kernels.subtract(ring.prime(index), out, scratch, out);
    }

    @Override
    public String toString() {
        return "SecretKey[redacted]";
    }
}
