package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.Noise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Sums chosen slots of a segment into the auxiliary slot by rotations alone. That is slower than a mask but costs
 * little noise. The other slots of the result hold no meaning.
 */
final class Gather {
    /** For each slot that is gathered: one key switch in its window, and at most eight to rotate the window. */
    private static final int SWITCHES_PER_SLOT = 9;

    private Gather() {}

    /** No less than the bound that {@link #sum} will give. */
    static double noise(Noise noise, Pack.Segment segment, int chosen) {
        int terms = Math.min(chosen, segment.used() - chosen) + 1;
        return 1.001 * terms * noise.switched(segment.ciphertext().noise(), SWITCHES_PER_SLOT);
    }

    /** At least one slot must be chosen. */
    static Ciphertext sum(Evaluator evaluator, Pack.Segment segment, BitSet chosen) {
        BitSet others = (BitSet) chosen.clone();
        others.flip(0, segment.used());
        if (others.isEmpty()) {
            return segment.ciphertext();
        }
        Ciphertext ciphertext = segment.ciphertext().dense();
        return chosen.cardinality() <= others.cardinality()
                ? sum(evaluator, ciphertext, chosen)
                : evaluator.subtract(ciphertext, sum(evaluator, ciphertext, others));
    }

    private static Ciphertext sum(Evaluator evaluator, Ciphertext ciphertext, BitSet slots) {
        // In window k, each slot holds the sum of the 2^k slots that start there.
        List<Ciphertext> windows = new ArrayList<>(List.of(ciphertext));
        RotationSum sum = new RotationSum(evaluator);
        for (int slot = slots.nextSetBit(0); slot >= 0; ) {
            int width = Integer.highestOneBit(slots.nextClearBit(slot) - slot);
            while (1 << windows.size() <= width) {
                Ciphertext half = windows.get(windows.size() - 1);
                windows.add(evaluator.add(half, evaluator.rotate(half, 1 << (windows.size() - 1))));
            }
            // Rotating left by slot + 1 brings the slot round to the end of the row.
            sum.add(windows.get(Integer.numberOfTrailingZeros(width)), slot + 1);
            slot = slots.nextSetBit(slot + width);
        }
        return sum.finish();
    }
}
