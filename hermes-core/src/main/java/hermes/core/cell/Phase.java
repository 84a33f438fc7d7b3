package hermes.core.cell;

import hermes.core.bfv.Ciphertext;
import hermes.core.pack.Amount;
import hermes.core.ring.Modulus;
import hermes.core.ring.Ring;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Reads the integer V from the residues of a phase 2^57 V + E, and checks V and E against their bounds. */
final class Phase {
    private static final long HALF = 1L << (CellScheme.NOISE_BITS - 1);

    private final Modulus q0;
    private final Modulus q1;
    private final Modulus q2;
    private final Modulus.Constant over0In1;
    private final Modulus.Constant over0In2;
    private final Modulus.Constant over1In2;
    private final BigInteger modulus;

    /** Entry i is 1 modulo prime i, and 0 modulo the others. */
    private final List<BigInteger> basis = new ArrayList<>();

    Phase(Ring ring) {
        q0 = ring.prime(0).modulus();
        q1 = ring.prime(1).modulus();
        q2 = ring.prime(2).modulus();
        over0In1 = inverse(q0, q1);
        over0In2 = inverse(q0, q2);
        over1In2 = inverse(q1, q2);
        modulus = ring.product(ring.size());
        for (int i = 0; i < ring.size(); i++) {
            BigInteger prime = BigInteger.valueOf(ring.prime(i).modulus().value());
            BigInteger others = modulus.divide(prime);
            basis.add(others.multiply(others.modInverse(prime)));
        }
    }

    /** For one cell, whose phase is under 2^122 in size: three primes settle it, by Garner's algorithm in two words. */
    Amount amount(long r0, long r1, long r2, int scale) {
        long d0 = q0.reduce(r0);
        long d1 = q1.multiply(r1 - d0, over0In1);
        long d2 = q2.multiply(q2.multiply(r2 - d0, over0In2) - d1, over1In2);
        // The phase plus half a step, d0 + HALF + q0 (d1 + q1 d2), in two's complement.
        long innerLow = q1.value() * d2 + d1;
        long innerHigh = Math.multiplyHigh(q1.value(), d2) + carry(innerLow, d1);
        long low = q0.value() * innerLow + (d0 + HALF);
        long high = q0.value() * innerHigh
                + Math.multiplyHigh(q0.value(), innerLow)
                + (q0.value() & (innerLow >> 63))
                + carry(low, d0 + HALF);
        long bits = high << (Long.SIZE - CellScheme.NOISE_BITS) | low >>> CellScheme.NOISE_BITS;
        long sign = high >> CellScheme.NOISE_BITS;
        long noise = (low & (2 * HALF - 1)) - HALF;
        if (Math.abs(noise) > CellScheme.NOISE_BOUND || (sign != 0 && (sign != -1 || bits >= 0))) {
            throw Ciphertext.undecryptable();
        }
        return new Amount(bits, sign != 0, scale);
    }

    /** For cells whose weights' sizes add up to {@code weight}. */
    BigInteger sum(long[] residues, long weight) {
        BigInteger phase = BigInteger.ZERO;
        for (int i = 0; i < residues.length; i++) {
            phase = phase.add(basis.get(i).multiply(BigInteger.valueOf(residues[i])));
        }
        BigInteger halfModulus = modulus.shiftRight(1);
        phase = phase.add(halfModulus).mod(modulus).subtract(halfModulus);
        BigInteger value = phase.add(BigInteger.valueOf(HALF)).shiftRight(CellScheme.NOISE_BITS);
        long noise = phase.subtract(value.shiftLeft(CellScheme.NOISE_BITS)).longValue();
        if (Math.abs(noise) > CellScheme.NOISE_BOUND * weight
                || value.abs().compareTo(BigInteger.valueOf(weight).shiftLeft(Long.SIZE)) > 0) {
            throw Ciphertext.undecryptable();
        }
        return value;
    }

    /** What the upper word gains when a signed addend makes the lower word {@code sum}. */
    private static long carry(long sum, long addend) {
        long augend = sum - addend;
        return (((augend & addend) | ((augend | addend) & ~sum)) >>> 63) + (addend >> 63);
    }

    private static Modulus.Constant inverse(Modulus of, Modulus in) {
        return in.constant(in.invert(BigInteger.valueOf(of.value())));
    }
}
