package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
import hermes.core.ring.Polynomial;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a polynomial that is to be multiplied by another secret s' into a ciphertext under s: hybrid key switching
 * with one special prime P, as in SEAL. Digit i encrypts P s' modulo prime i, and zero modulo the others.
 */
public final class SwitchingKey {
    /** A key up to this size is kept as doubles once it is used. A larger one is unpacked row by row each time. */
    private static final long MAX_DENSE_BYTES = 4 << 20;

    private final List<PublicKey> digits;
    private @Nullable List<PublicKey> ready;

    public SwitchingKey(List<PublicKey> digits) {
        this.digits = List.copyOf(digits);
    }

    public List<PublicKey> digits() {
        return digits;
    }

    /** The pair (c0, c1) with c0 + c1 s close to x s', as rows that the caller may change. */
    double[][][] apply(Context context, DensePolynomial x) {
        Ring keyRing = context.keyRing();
        Kernels kernels = keyRing.kernels();
        int size = context.ring().size();
        List<PublicKey> key = ready(keyRing);
        double[][] coefficients = context.ring().coefficients(x);
        double[][][] sums = {keyRing.newRows(), keyRing.newRows()};
        double[] digit = keyRing.newRow();
        double[] scratch = keyRing.newRow();
        // The special prime goes first, so that each other row is finished while it is in the cache.
        for (int j = size; j >= 0; j--) {
            Prime prime = keyRing.prime(j);
            for (int i = 0; i < size; i++) {
                if (i != j) {
                    kernels.forward(prime, coefficients[i], digit);
                }
                double[] values = i == j ? x.row(j) : digit;
                kernels.multiplyAdd(prime, values, key.get(i).b().row(j, scratch), sums[0][j]);
                kernels.multiplyAdd(prime, values, key.get(i).a().row(j, scratch), sums[1][j]);
            }
            for (double[][] sum : sums) {
                if (j == size) {
                    kernels.inverse(prime, sum[size], sum[size]);
                } else {
                    context.modulusSwitch.divide(j, sum[j], sum[size], scratch);
                }
            }
        }
        return new double[][][] {Arrays.copyOf(sums[0], size), Arrays.copyOf(sums[1], size)};
    }

    /** Switches x, and adds the result to (c0, c1). */
    Ciphertext applyAndAdd(Context context, DensePolynomial x, Polynomial c0, @Nullable Polynomial c1, double noise) {
        Ring ring = context.ring();
        double[][][] rows = apply(context, x);
        for (int i = 0; i < ring.size(); i++) {
            c0.addRowTo(i, rows[0][i]);
            if (c1 != null) {
                c1.addRowTo(i, rows[1][i]);
            }
        }
        return new Ciphertext(new DensePolynomial(ring, rows[0]), new DensePolynomial(ring, rows[1]), noise);
    }

    private synchronized List<PublicKey> ready(Ring keyRing) {
        if (ready == null) {
            long denseBytes = 2L * digits.size() * keyRing.size() * keyRing.degree() * Double.BYTES;
            ready = denseBytes > MAX_DENSE_BYTES
                    ? digits
                    : digits.stream().map(PublicKey::dense).toList();
        }
        return ready;
    }
}
