package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import java.util.List;

/** The result of a sum: the sum of its parts, each of which is decrypted on its own. */
public record Total(KeyId keyId, int scale, long count, List<Part> parts) implements Value {
    /** Where a part's number is. */
    public enum Reading {
        /** In the auxiliary slot. The other slots hold no meaning. */
        AUXILIARY,
        /** It is the sum of all payload slots. */
        PAYLOAD,
        /** As in a factor. */
        FACTOR
    }

    /** What ciphertexts must have in common to be added. The degree is 1 but for factors. */
    public record Shape(Reading reading, int scale, int degree) {
        long maxWeight() {
            return reading == Reading.FACTOR ? Residues.maxWeight(degree) : Slots.MAX_WEIGHT;
        }
    }

    /** A ciphertext whose number is a sum of at most {@code weight} amounts, or products. */
    public record Part(Shape shape, long weight, Ciphertext ciphertext) {}

    public Total {
        parts = List.copyOf(parts);
        requireRoom(keyId, parts.size());
        long weights = 0;
        for (Part part : parts) {
            Shape shape = part.shape();
            int maxDegree = shape.reading() == Reading.FACTOR ? Residues.MAX_DEGREE : 1;
            if (shape.degree() < 1 || shape.degree() > maxDegree || shape.scale() > scale) {
                throw new HermesException("the total is damaged: a part has an impossible shape");
            }
            if (part.weight() < 1 || part.weight() > shape.maxWeight()) {
                throw new HermesException("the total is damaged: a part holds more than can be exact");
            }
            weights += part.weight();
        }
        if (scale < 0 || scale > Amount.MAX_SCALE * Residues.MAX_DEGREE || count < parts.size() || count > weights) {
            throw new HermesException("the total is damaged: its count or scale does not fit its parts");
        }
    }

    static void requireRoom(KeyId keyId, int parts) {
        int limit = keyId.parameters().maxCiphertexts();
        if (parts > limit) {
            throw HermesException.of(
                    "the total would have more than %d parts; sum in groups and add the decrypted sums,"
                            + " or encrypt anew the terms whose noise budget is low",
                    limit);
        }
    }

    @Override
    public List<Ciphertext> ciphertexts() {
        return parts.stream().map(Part::ciphertext).toList();
    }
}
