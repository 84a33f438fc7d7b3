package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Plaintext;
import java.math.BigInteger;

/**
 * The slots of a factor: v modulo t in slot 0, and in the next slots its centred residues modulo small primes. Those
 * are so small that products and sums of them never wrap, so the result is known modulo t times all the primes.
 */
final class Residues {
    static final int MAX_DEGREE = 4;

    /** The sixteen largest primes under 2^14. With t their product passes 2^283. */
    private static final int[] PRIMES = {
        16381, 16369, 16363, 16361, 16349, 16339, 16333, 16319, 16301, 16273, 16267, 16253, 16249, 16231, 16229, 16223
    };

    private static final int RESIDUE_BITS = 13;
    /** Slots up to 2^58 in size do not wrap modulo t. */
    private static final int SLOT_BITS = 58;

    private Residues() {}

    /** The most products of {@code degree} amounts in an exact sum. The slots run out before the range does. */
    static long maxWeight(int degree) {
        return 1L << (SLOT_BITS - RESIDUE_BITS * degree);
    }

    static Plaintext encode(Context context, BigInteger value) {
        long[] slots = new long[2 * context.rowSize()];
        slots[0] = context.plainModulus().reduce(value);
        for (int i = 0; i < PRIMES.length; i++) {
            int half = PRIMES[i] / 2;
            slots[1 + i] = value.add(BigInteger.valueOf(half))
                            .mod(BigInteger.valueOf(PRIMES[i]))
                            .longValue()
                    - half;
        }
        return context.encoder().encode(slots);
    }

    /** The integer in the slots, which must be one that {@code weight} products of {@code degree} amounts can make. */
    static BigInteger decode(Context context, long[] slots, int degree, long weight) {
        BigInteger value = BigInteger.valueOf(slots[0]);
        BigInteger modulus = BigInteger.valueOf(context.plainModulus().value());
        for (int i = 0; i < PRIMES.length; i++) {
            BigInteger prime = BigInteger.valueOf(PRIMES[i]);
            BigInteger digit = BigInteger.valueOf(slots[1 + i])
                    .subtract(value)
                    .multiply(modulus.modInverse(prime))
                    .mod(prime);
            value = value.add(modulus.multiply(digit.intValue() > PRIMES[i] / 2 ? digit.subtract(prime) : digit));
            modulus = modulus.multiply(prime);
        }
        if (value.abs().compareTo(BigInteger.valueOf(weight).shiftLeft(Long.SIZE * degree)) >= 0) {
            throw Ciphertext.undecryptable();
        }
        return value;
    }
}
