package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Plaintext;
import hermes.core.ring.Modulus;
import java.math.BigInteger;

/**
 * The slots of one plaintext, holding exact integers. An integer v takes the same slot in both rows: v modulo t in row
 * 0, and the signed low 32 bits of v in row 1. Sums wrap in row 0 but never in row 1, so they are known modulo both t
 * and 2^32, and the Chinese remainder theorem gives them back.
 */
public final class Slots {
    /** A sum of this many amounts is under 2^90 in size, and its row 1 under 2^57: half and a quarter of what fits. */
    public static final long MAX_WEIGHT = 1L << 26;

    private final Context context;
    private final Modulus t;
    private final int rowSize;
    private final long[] slots;

    Slots(Context context) {
        this(context, new long[2 * context.rowSize()]);
    }

    Slots(Context context, long[] slots) {
        this.context = context;
        this.t = context.plainModulus();
        this.rowSize = context.rowSize();
        this.slots = slots;
    }

    int auxiliary() {
        return rowSize - 1;
    }

    Plaintext encode() {
        return context.encoder().encode(slots);
    }

    /** Puts an amount in an empty slot. */
    Slots put(int slot, Amount amount) {
        // The amount is 2h + its lowest bit, where h always fits a signed long.
        long half = t.reduce(amount.bits() >>> 1 | (amount.negative() ? Long.MIN_VALUE : 0));
        slots[slot] = t.centre(2 * half + (amount.bits() & 1));
        slots[rowSize + slot] = (int) amount.bits();
        return this;
    }

    /** Puts a sum of at most {@link #MAX_WEIGHT} amounts in an empty slot. */
    Slots put(int slot, BigInteger sum) {
        slots[slot] = t.reduce(sum);
        slots[rowSize + slot] = sum.intValue();
        return this;
    }

    /** Sets the auxiliary slot to the sum of the payload slots. */
    Slots sumIntoAuxiliary() {
        slots[auxiliary()] = payloadSum(0);
        slots[rowSize + auxiliary()] = payloadSum(rowSize);
        return this;
    }

    boolean auxiliaryHoldsSum() {
        return ((slots[auxiliary()] ^ payloadSum(0)) | (slots[rowSize + auxiliary()] ^ payloadSum(rowSize))) == 0;
    }

    boolean isZero(int from, int to) {
        long any = 0;
        for (int slot = from; slot < to; slot++) {
            any |= slots[slot] | slots[rowSize + slot];
        }
        return any == 0;
    }

    /**
     * The integer in a slot, which must be one that a sum of {@code weight} amounts can be. A fixed range would hide no
     * more from a server, which can add a constant to reach any edge, and would pass rows that do not belong together.
     */
    BigInteger get(int slot, long weight) {
        long low = slots[rowSize + slot];
        int multiple = (int) (low - slots[slot]) * inverseModInt((int) t.value());
        BigInteger value = BigInteger.valueOf(t.value())
                .multiply(BigInteger.valueOf(multiple))
                .add(BigInteger.valueOf(slots[slot]));
        if (Math.abs(low) > weight << (Integer.SIZE - 1)
                || value.abs().shiftRight(Long.SIZE).longValue() >= weight) {
            throw Ciphertext.undecryptable();
        }
        return value;
    }

    private long payloadSum(int rowStart) {
        long sum = 0;
        for (int slot = 0; slot < auxiliary(); slot++) {
            sum = t.centre(sum + slots[rowStart + slot]);
        }
        return sum;
    }

    /** Newton's iteration: an odd number is its own inverse to 3 bits, and each step doubles them. */
    private static int inverseModInt(int odd) {
        int inverse = odd;
        for (int bits = 3; bits < Integer.SIZE; bits *= 2) {
            inverse *= 2 - odd * inverse;
        }
        return inverse;
    }
}
