package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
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

    /** Rows for what a switch drops. Fresh ones would be cold, and cost a tenth of its time. */
    private static final ThreadLocal<double[][]> WORK = ThreadLocal.withInitial(() -> new double[0][]);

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
        double[][] work = work(size + 4, keyRing.degree());
        double[] digit = work[size];
        double[] scratch = work[size + 1];
        double[][][] sums = {context.ring().newRows(), context.ring().newRows()};
        double[][] special = {work[size + 2], work[size + 3]};
        for (int i = 0; i < size; i++) {
            kernels.inverse(keyRing.prime(i), x.row(i), work[i]);
        }
        Arrays.fill(special[0], 0);
        Arrays.fill(special[1], 0);
        // The special prime goes first, so that each other row is finished while it is in the cache.
        for (int j = size; j >= 0; j--) {
            Prime prime = keyRing.prime(j);
            for (int i = 0; i < size; i++) {
                if (i != j) {
                    kernels.forward(prime, work[i], digit);
                }
                double[] values = i == j ? x.row(j) : digit;
                kernels.multiplyAdd(prime, values, key.get(i).b().row(j, scratch), j == size ? special[0] : sums[0][j]);
                kernels.multiplyAdd(prime, values, key.get(i).a().row(j, scratch), j == size ? special[1] : sums[1][j]);
            }
            for (int c = 0; c < sums.length; c++) {
                if (j == size) {
                    kernels.inverse(prime, special[c], special[c]);
                } else {
                    context.modulusSwitch.divide(j, sums[c][j], special[c], scratch);
                }
            }
        }
        return sums;
    }

    private static double[][] work(int rows, int degree) {
        if (WORK.get().length != rows || WORK.get()[0].length != degree) {
            WORK.set(new double[rows][degree]);
        }
        return WORK.get();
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
