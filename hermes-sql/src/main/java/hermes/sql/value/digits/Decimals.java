package hermes.sql.value.digits;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * The servers' decimal arithmetic, in nine words of nine digits. A value's scale is the number of digits that it
 * carries, which may exceed its type's and decides how many a later quotient gets. Null stands for an overflow.
 */
public final class Decimals {
    private static final int WORD = 9;
    private static final int WORDS = 9;

    private Decimals() {}

    public static @Nullable BigDecimal add(BigDecimal a, BigDecimal b) {
        BigDecimal sum = a.add(b);
        return sum.signum() == 0 && a.signum() != 0 ? BigDecimal.ZERO : fit(sum);
    }

    public static @Nullable BigDecimal subtract(BigDecimal a, BigDecimal b) {
        BigDecimal difference = a.subtract(b);
        return difference.signum() == 0 ? BigDecimal.ZERO : fit(difference);
    }

    public static @Nullable BigDecimal multiply(BigDecimal a, BigDecimal b) {
        return fit(a.multiply(b));
    }

    /** The quotient is cut, not rounded, after whole words. The divisor is not zero. */
    public static @Nullable BigDecimal divide(BigDecimal a, BigDecimal b, int increment) {
        if (a.signum() == 0) {
            return BigDecimal.ZERO;
        }
        int words = Math.max(words(a.scale()) + words(b.scale()), words(a.scale() + b.scale() + increment));
        return fit(a.divide(b, words * WORD, RoundingMode.DOWN));
    }

    public static BigDecimal remainder(BigDecimal a, BigDecimal b) {
        return a.signum() == 0
                ? BigDecimal.ZERO
                : a.subtract(a.divide(b, 0, RoundingMode.DOWN).multiply(b));
    }

    /** All nines. */
    public static BigDecimal largest(int precision, int scale) {
        return BigDecimal.ONE.movePointRight(precision).subtract(BigDecimal.ONE).movePointLeft(scale);
    }

    /** The digits before the point, which are none for a fraction. */
    public static int wholeDigits(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.max(0, value.precision() - value.scale());
    }

    /** Cuts the words of the fraction for which there is no room. */
    public static @Nullable BigDecimal fit(BigDecimal value) {
        int room = WORDS - words(wholeDigits(value));
        if (room < 0) {
            return null;
        }
        return value.scale() > room * WORD ? value.setScale(room * WORD, RoundingMode.DOWN) : value;
    }

    private static int words(int digits) {
        return (digits + WORD - 1) / WORD;
    }
}
