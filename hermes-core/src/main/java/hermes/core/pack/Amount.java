package hermes.core.pack;

import hermes.HermesException;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A number that can be encrypted: an unscaled integer from -2^63 to 2^64 - 1, and a public scale.
 *
 * @param bits the unscaled integer modulo 2^64
 */
public record Amount(long bits, boolean negative, int scale) {
    /** As for MySQL's DECIMAL. */
    public static final int MAX_SCALE = 30;

    private static final int MAX_DIGITS = 20;
    private static final BigInteger TWO_TO_64 = BigInteger.ONE.shiftLeft(Long.SIZE);

    public Amount {
        requireScale(scale);
        if (negative && bits >= 0) {
            throw new IllegalArgumentException("a negative amount is at least -2^63");
        }
    }

    public static Amount of(long unscaled, int scale) {
        return new Amount(unscaled, unscaled < 0, scale);
    }

    /** The number at its own scale, or at scale 0 if that is negative. */
    public static Amount of(BigDecimal number) {
        return of(number, Math.max(0, number.scale()));
    }

    /** The number at the given scale, unless that would lose digits. */
    public static Amount of(BigDecimal number, int scale) {
        requireScale(scale);
        if (number.scale() == scale && number.precision() < MAX_DIGITS - 1) {
            return of(number.scaleByPowerOfTen(scale).longValue(), scale);
        }
        if (Decimals.digits(number, scale) > MAX_DIGITS) {
            throw tooLarge(scale);
        }
        BigInteger unscaled = Decimals.rescaled(number, scale)
                .orElseThrow(() ->
                        HermesException.of("a value would lose digits: it has more decimals than the scale, %d", scale))
                .unscaledValue();
        if (unscaled.bitLength() > (unscaled.signum() < 0 ? Long.SIZE - 1 : Long.SIZE)) {
            throw tooLarge(scale);
        }
        return new Amount(unscaled.longValue(), unscaled.signum() < 0, scale);
    }

    public static int requireScale(long scale) {
        if (scale < 0 || scale > MAX_SCALE) {
            throw HermesException.of("the scale must be from 0 to %d", MAX_SCALE);
        }
        return (int) scale;
    }

    /** The same number at another scale, unless that would lose digits. */
    public Amount atScale(int target) {
        return target == scale ? this : of(toBigDecimal(), target);
    }

    public BigInteger unscaled() {
        BigInteger signed = BigInteger.valueOf(bits);
        return bits < 0 && !negative ? signed.add(TWO_TO_64) : signed;
    }

    public BigDecimal toBigDecimal() {
        return new BigDecimal(unscaled(), scale);
    }

    @Override
    public String toString() {
        return "Amount[redacted]";
    }

    private static HermesException tooLarge(int scale) {
        return HermesException.of("a value is too large: at scale %d its digits do not fit 64 bits", scale);
    }
}
