package hermes.core.bfv;

import hermes.HermesException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The public keys that products and rotations need.
 *
 * @param rotations by Galois element: one for each power of two, left and right, as in SEAL's default Galois keys
 */
public record EvaluationKeys(SwitchingKey relinearisation, SortedMap<Integer, SwitchingKey> rotations) {
    public EvaluationKeys {
        rotations = Collections.unmodifiableSortedMap(new TreeMap<>(rotations));
    }

    /** The Galois elements that {@link #rotations} must have. */
    public static SortedSet<Integer> elements(Context context) {
        SortedSet<Integer> elements = new TreeSet<>();
        for (int steps = 1; steps < context.rowSize(); steps *= 2) {
            elements.add(element(context, steps));
            elements.add(element(context, -steps));
        }
        return elements;
    }

    /** The Galois element that rotates both rows left by {@code steps}. */
    static int element(Context context, int steps) {
        return BigInteger.valueOf(Encoder.GENERATOR)
                .modPow(BigInteger.valueOf(steps), BigInteger.valueOf(4L * context.rowSize()))
                .intValue();
    }

    SwitchingKey rotation(int element) {
        SwitchingKey key = rotations.get(element);
        if (key == null) {
            throw HermesException.of("the evaluation keys lack the Galois element %d", element);
        }
        return key;
    }
}
