package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import java.util.List;

/**
 * One number that can be multiplied, laid out as {@link Residues} says: a sum of at most {@code weight} products of at
 * most {@code degree} amounts each.
 */
public record Factor(KeyId keyId, int scale, int degree, long weight, Ciphertext ciphertext) implements Value {
    public Factor {
        requireExact(degree, weight);
        if (scale < 0 || scale > Amount.MAX_SCALE * degree) {
            throw new HermesException("the factor is damaged: its scale is out of range");
        }
    }

    static void requireExact(int degree, long weight) {
        if (degree < 1 || degree > Residues.MAX_DEGREE) {
            throw HermesException.of(
                    "the product is too deep: it has %d factors, and at most %d are exact",
                    degree, Residues.MAX_DEGREE);
        }
        if (weight < 1 || weight > Residues.maxWeight(degree)) {
            throw HermesException.of(
                    "the result might not be exact: a factor holds a sum of at most %d products of %d values;"
                            + " HERMES_PACK_GLOBAL_SUM adds more",
                    Residues.maxWeight(degree), degree);
        }
    }

    @Override
    public long count() {
        return 1;
    }

    @Override
    public List<Ciphertext> ciphertexts() {
        return List.of(ciphertext);
    }
}
