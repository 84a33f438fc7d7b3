package hermes.core.bfv;

import hermes.core.ring.Automorphism;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Ring;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Computes on ciphertexts, slot by slot, with public keys only. Safe to share between threads. */
public final class Evaluator {
    private final Context context;
    private final EvaluationKeys keys;
    private final Map<Integer, Automorphism> automorphisms = new ConcurrentHashMap<>();

    public Evaluator(Context context, EvaluationKeys keys) {
        this.context = context;
        this.keys = keys;
    }

    public Context context() {
        return context;
    }

    public Ciphertext add(Ciphertext a, Ciphertext b) {
        return new CiphertextSum(context).add(a).add(b).finish();
    }

    public Ciphertext subtract(Ciphertext a, Ciphertext b) {
        return new CiphertextSum(context).add(a).subtract(b).finish();
    }

    public Ciphertext multiply(Ciphertext a, Plaintext b) {
        return new CiphertextSum(context)
                .addProduct(a, new Multiplier(context, b))
                .finish();
    }

    /** Whether the noise budget allows the product of two ciphertexts. */
    public boolean canMultiply(Ciphertext a, Ciphertext b) {
        return context.noise().allows(context.noise().product(a.noise(), b.noise()));
    }

    /** The product, relinearised. */
    public Ciphertext multiply(Ciphertext a, Ciphertext b) {
        double noise = context.noise().require(context.noise().product(a.noise(), b.noise()));
        DensePolynomial[] product = context.tensorProduct().multiply(a, b);
        double[][][] rows = keys.relinearisation().apply(context, product[2]);
        for (int i = 0; i < context.ring().size(); i++) {
            product[0].addRowTo(i, rows[0][i]);
            product[1].addRowTo(i, rows[1][i]);
        }
        return ciphertext(rows, noise);
    }

    /**
     * Rotates both rows left: slot i of the result is slot i + steps. The steps are taken in non-adjacent form, the
     * fewest signed powers of two, with one key switch for each.
     */
    public Ciphertext rotate(Ciphertext ciphertext, int steps) {
        Ciphertext result = ciphertext;
        int rest = Math.floorMod(steps, context.rowSize());
        for (int power = 1; power < context.rowSize(); power *= 2, rest /= 2) {
            if (rest % 2 == 1) {
                int digit = 2 - rest % 4;
                result = applyGalois(result, EvaluationKeys.element(context, digit * power));
                rest -= digit;
            }
        }
        return result;
    }

    private Ciphertext applyGalois(Ciphertext ciphertext, int element) {
        double noise = context.noise().require(context.noise().switched(ciphertext.noise(), 1));
        Automorphism map = automorphisms.computeIfAbsent(
                element, g -> new Automorphism(context.ring().degree(), g));
        double[][][] rows = keys.rotation(element).apply(context, map.apply(ciphertext.c1()));
        Ring ring = context.ring();
        double[] scratch = ring.newRow();
        double[] moved = ring.newRow();
        for (int i = 0; i < ring.size(); i++) {
            map.apply(ciphertext.c0().row(i, scratch), moved);
            ring.kernels().add(ring.prime(i), rows[0][i], moved, rows[0][i]);
        }
        return ciphertext(rows, noise);
    }

    private Ciphertext ciphertext(double[][][] rows, double noise) {
        return new Ciphertext(
                new DensePolynomial(context.ring(), rows[0]), new DensePolynomial(context.ring(), rows[1]), noise);
    }
}
