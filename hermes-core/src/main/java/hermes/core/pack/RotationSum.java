package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Evaluator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sum of ciphertexts that are each rotated by their own number of steps, by Horner's rule: only the difference
 * between one term's steps and the next is ever rotated, and when terms come sorted that is a key switch or two.
 */
final class RotationSum {
    private final Evaluator evaluator;
    private @Nullable Ciphertext sum;
    private int pendingSteps;

    RotationSum(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    /** Adds {@code term} rotated left by {@code steps}. */
    void add(Ciphertext term, int steps) {
        sum = sum == null ? term : evaluator.add(evaluator.rotate(sum, pendingSteps - steps), term);
        pendingSteps = steps;
    }

    /** There must have been a term. */
    Ciphertext finish() {
        return evaluator.rotate(Objects.requireNonNull(sum), pendingSteps);
    }
}
