package hermes.core.bfv;

import hermes.core.ring.Automorphism;
import hermes.core.ring.DensePolynomial;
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
        return keys.relinearisation().applyAndAdd(context, product[2], product[0], product[1], noise);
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
        return keys.rotation(element)
                .applyAndAdd(context, map.apply(ciphertext.c1()), map.apply(ciphertext.c0()), null, noise);
    }
}
