package hermes.core.cell;

import hermes.HermesException;
import hermes.core.ring.Polynomial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A weighted sum of cells. Its number is the sum of its parts' numbers. */
public record CellTotal(int scale, long count, List<Part> parts) implements CellValue {
    /** With a polynomial each, they stay under the 64 MiB of an argument. */
    public static final int MAX_PARTS = 128;

    /** The most positions that a part lists. With small weights they take less room than a polynomial. */
    public static final int MAX_LISTED = 1 << 15;

    /** The most seeds that all parts list. Each costs its reader a transform; a summation has no room for more. */
    public static final int MAX_SEEDS = 1 << 17;

    public static final int MAX_SCALE = 120;
    public static final int MAX_SHIFT = 1024;

    /** What the terms of one part have in common. Its number is the integer in it, times 2^shift, over 10^scale. */
    public record Shape(KeyTag key, int scale, int shift) {}

    /**
     * A ciphertext of one integer.
     *
     * @param weight the sum of the sizes of its cells' weights
     * @param body the weighted sum of their bodies, as centred residues
     * @param listed the positions of some of the cells
     * @param folded for the others, the sum over seeds of a(X) times the sum of w X^-j
     */
    public record Part(
            Shape shape,
            long weight,
            List<Long> body,
            List<Positions> listed,
            @Nullable Polynomial folded) {
        public Part {
            body = List.copyOf(body);
            listed = List.copyOf(listed);
            long room = weight;
            for (Positions positions : listed) {
                for (int i = 0; i < positions.size() && room >= 0; i++) {
                    room -= Math.abs(positions.weight(i));
                }
            }
            if (room < 0 || weight > CellScheme.MAX_WEIGHT) {
                throw new HermesException("the total is damaged: its weights do not add up");
            }
        }
    }

    public CellTotal {
        parts = List.copyOf(parts);
        for (Part part : parts) {
            if (part.shape().scale() > scale) {
                throw new HermesException("the total is damaged: a part has more decimals than the whole");
            }
        }
    }
}
