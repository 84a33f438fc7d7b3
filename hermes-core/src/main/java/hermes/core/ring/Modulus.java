package hermes.core.ring;

import java.math.BigInteger;

/** Arithmetic on centred residues modulo an odd prime under 2^60. Only the set-up methods branch on their operands. */
public final class Modulus {
    private final long value;
    private final long half;
    private final BigInteger big;
    private final long inverseModWord;
    private final Constant one;
    private final Constant word;

    /** A centred multiplier w with Shoup's quotient round(w * 2^64 / q). */
    public record Constant(long value, long quotient) {}

    public Modulus(long value) {
        this.value = value;
        this.half = value / 2;
        this.big = BigInteger.valueOf(value);
        BigInteger twoTo64 = BigInteger.ONE.shiftLeft(Long.SIZE);
        this.inverseModWord = big.modInverse(twoTo64).longValue();
        this.one = constant(1);
        this.word = constant(reduce(twoTo64));
    }

    public long value() {
        return value;
    }

    public int bits() {
        return big.bitLength();
    }

    /** Set-up: prepares a centred residue as a multiplier. */
    public Constant constant(long w) {
        // w * 2^64 - r is a multiple of q, and an exact quotient is a product with q's inverse modulo 2^64.
        long remainder = reduce(BigInteger.valueOf(w).shiftLeft(Long.SIZE));
        return new Constant(w, -remainder * inverseModWord);
    }

    /** Set-up: the centred residue of any integer. */
    public long reduce(BigInteger x) {
        return centre(x.mod(big).longValue());
    }

    /** Set-up: the inverse of an integer that q does not divide. */
    public long invert(BigInteger x) {
        return reduce(x.modInverse(big));
    }

    /** Set-up: a power. */
    public long power(long base, long exponent) {
        return reduce(BigInteger.valueOf(base).modPow(BigInteger.valueOf(exponent), big));
    }

    /** The centred residue of any long. */
    public long reduce(long x) {
        return multiply(x, one);
    }

    /** The centred residue of x, for |x| &lt; 3q/2. */
    public long centre(long x) {
        return x - (value & ((half - x) >> 63)) + (value & ((x + half) >> 63));
    }

    /** The residue in [0, q) of a centred one. */
    public long lift(long x) {
        return x + (value & (x >> 63));
    }

    /** The centred product of any long and a constant. */
    public long multiply(long x, Constant w) {
        return centre(multiplyLazily(x, w.value, w.quotient));
    }

    /** The centred product of two centred residues, by Montgomery's reduction and a product that undoes its 2^-64. */
    public long multiply(long a, long b) {
        long high = Math.multiplyHigh(a, b) - Math.multiplyHigh(a * b * inverseModWord, value);
        return multiply(high, word);
    }

    /** Shoup's product: congruent to x * w, and in (-q/4, 5q/4) for any long x. */
    long multiplyLazily(long x, long w, long quotient) {
        return x * w - Math.multiplyHigh(x, quotient) * value;
    }

    /** Shoup's quotient for a table of multipliers, without the cost of {@link #constant}. */
    long quotient(long w) {
        return -multiply(w, word) * inverseModWord;
    }
}
