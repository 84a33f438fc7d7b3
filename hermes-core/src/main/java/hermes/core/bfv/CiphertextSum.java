package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Ring;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A running sum of ciphertexts, changed in place. For one thread; after a failure it must be dropped. */
public final class CiphertextSum {
    private final Context context;
    private final Ring ring;
    private final double[][] c0;
    private final double[][] c1;
    private double noise;
    private double @Nullable [] spareRow;

    public CiphertextSum(Context context) {
        this(context, context.ring().newRows(), context.ring().newRows(), 0);
    }

    /** Takes the rows over. */
    CiphertextSum(Context context, double[][] c0, double[][] c1, double noise) {
        this.context = context;
        this.ring = context.ring();
        this.c0 = c0;
        this.c1 = c1;
        this.noise = noise;
    }

    /** Whether the noise budget allows a term with this bound. */
    public boolean hasRoomFor(double termNoise) {
        return context.noise().allows(context.noise().sum(noise, termNoise));
    }

    public CiphertextSum add(Ciphertext term) {
        spend(term.noise());
        for (int i = 0; i < ring.size(); i++) {
            term.c0().addRowTo(i, c0[i]);
            term.c1().addRowTo(i, c1[i]);
        }
        return this;
    }

    public CiphertextSum subtract(Ciphertext term) {
        spend(term.noise());
        double[] scratch = scratch();
        for (int i = 0; i < ring.size(); i++) {
            ring.kernels().subtract(ring.prime(i), c0[i], term.c0().row(i, scratch), c0[i]);
            ring.kernels().subtract(ring.prime(i), c1[i], term.c1().row(i, scratch), c1[i]);
        }
        return this;
    }

    /** Adds the slot-wise product of a ciphertext and a public plaintext. */
    public CiphertextSum addProduct(Ciphertext term, Multiplier multiplier) {
        spend(context.noise().plainProduct(term.noise(), multiplier.norm));
        double[] scratch = scratch();
        for (int i = 0; i < ring.size(); i++) {
            ring.kernels().multiplyAdd(ring.prime(i), term.c0().row(i, scratch), multiplier.rows[i], c0[i]);
            ring.kernels().multiplyAdd(ring.prime(i), term.c1().row(i, scratch), multiplier.rows[i], c1[i]);
        }
        return this;
    }

    /** Makes a fresh encryption of zero one of this plaintext. Its noise bound already covers the rounding. */
    CiphertextSum addMessage(Plaintext plaintext) {
        Lifter.Lifted message = context.lifter.message(plaintext);
        double[] row = scratch();
        for (int i = 0; i < ring.size(); i++) {
            message.residues(i, row);
            ring.kernels().forward(ring.prime(i), row, row);
            ring.kernels().add(ring.prime(i), c0[i], row, c0[i]);
        }
        return this;
    }

    /** A copy of the sum so far. */
    public Ciphertext snapshot() {
        return new Ciphertext(copy(c0), copy(c1), noise);
    }

    /** The sum itself. Nothing may be added afterwards. */
    public Ciphertext finish() {
        return new Ciphertext(new DensePolynomial(ring, c0), new DensePolynomial(ring, c1), noise);
    }

    private double[] scratch() {
        if (spareRow == null) {
            spareRow = ring.newRow();
        }
        return spareRow;
    }

    private void spend(double termNoise) {
        noise = context.noise().require(noise == 0 ? termNoise : context.noise().sum(noise, termNoise));
    }

    private DensePolynomial copy(double[][] rows) {
        return new DensePolynomial(
                ring, Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new));
    }
}
