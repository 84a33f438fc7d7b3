package hermes.sql.value.digits;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.IntFunction;

/**
 * The servers' decimal arithmetic, in nine words of nine digits. A value's scale is the number of decimals that it
 * carries, which may exceed its type's and decides how many a later quotient gets.
 */
public final class Decimals {
    private static final int WORD = 9;
    private static final int WORDS = 9;

    /** A result does not fit nine words. */
    public static final class TooLong extends Exception {
        private final boolean overflow;

        TooLong(boolean overflow) {
            this.overflow = overflow;
        }

        /** Whether the server fails too. Otherwise it drops digits, and which ones is not certain. */
        public boolean overflow() {
            return overflow;
        }
    }

    private Decimals() {}

    public static BigDecimal add(BigDecimal a, BigDecimal b) throws TooLong {
        return sum(a, b, negative(a) != negative(b));
    }

    public static BigDecimal subtract(BigDecimal a, BigDecimal b) throws TooLong {
        return sum(a, negate(b), negative(a) == negative(b));
    }

    private static BigDecimal sum(BigDecimal a, BigDecimal b, boolean difference) throws TooLong {
        BigDecimal sum = a.add(b);
        if (sum.signum() == 0) {
            return difference ? BigDecimal.ZERO : signed(sum, negative(a));
        }
        int fewest = Math.max(fewestWords(a), fewestWords(b));
        int most = difference ? Math.max(1, fewest) : Math.max(mostWords(a), mostWords(b));
        if (!difference && (fewestWords(sum) > most || (most > 1 && nearCarry(sum, most)))) {
            most++;
        }
        int decimals = Math.max(decimals(a), decimals(b));
        if (most + words(sum.scale()) <= WORDS) {
            return marked(sum, decimals, most);
        }
        return agreed(Math.max(fewest, fewestWords(sum)), most, words -> {
            BigDecimal cut = cut(a, WORDS - words).add(cut(b, WORDS - words));
            return marked(cut, Math.min(decimals, cut.scale()), words);
        });
    }

    /** The server sets a word aside as soon as the leading one is all nines. */
    private static boolean nearCarry(BigDecimal sum, int words) {
        return wholeDigits(sum) == words * WORD && leadingWord(sum) == 999_999_999;
    }

    public static BigDecimal multiply(BigDecimal a, BigDecimal b, boolean mariadb) throws TooLong {
        if ((a.signum() == 0 || b.signum() == 0)
                && (!mariadb || (negative(a) != negative(b) && mostWords(a) + mostWords(b) <= WORDS))) {
            return BigDecimal.ZERO;
        }
        int decimals = mariadb ? a.scale() + b.scale() : Math.min(decimals(a) + decimals(b), 31);
        int fraction = words(a.scale()) + words(b.scale());
        if (mostWords(a) + mostWords(b) + fraction <= WORDS) {
            return product(a, b, decimals);
        }
        int whole = words(wholeDigits(a) + wholeDigits(b));
        if (whole > WORDS) {
            throw new TooLong(true);
        }
        // The servers make room by cutting both factors. MariaDB's need depends on where they came from.
        int excess = Math.max(0, (mariadb ? mostWords(a) + mostWords(b) : whole) + fraction - WORDS);
        int larger = excess - excess / 2;
        int fromA = mariadb || words(a.scale()) > words(b.scale()) ? larger : excess / 2;
        BigDecimal x = cut(a, words(a.scale()) - fromA);
        BigDecimal y = cut(b, words(b.scale()) - (mariadb ? larger : excess - fromA));
        boolean lossy = x.compareTo(a) != 0 || y.compareTo(b) != 0;
        if (excess > fraction || (lossy && (mariadb || larger > Math.min(words(a.scale()), words(b.scale()))))) {
            throw new TooLong(false);
        }
        return product(x, y, Math.min(decimals, (fraction - excess) * WORD));
    }

    private static BigDecimal product(BigDecimal a, BigDecimal b, int decimals) {
        BigDecimal product = cut(a.multiply(b), words(decimals));
        return marked(product.scale() < decimals ? product.setScale(decimals) : product, decimals, 1);
    }

    /** The quotient is cut, not rounded, after whole words. The divisor is not zero. */
    public static BigDecimal divide(BigDecimal a, BigDecimal b, int increment, boolean mariadb) throws TooLong {
        if (a.signum() == 0) {
            return BigDecimal.ZERO;
        }
        int fraction = Math.max(words(a.scale()) + words(b.scale()), words(decimals(a) + decimals(b) + increment));
        int whole = (a.precision() - a.scale()) - (b.precision() - b.scale());
        if (words(Math.max(0, whole + 1)) + fraction > WORDS) {
            int room = WORDS - words(Math.max(0, whole + (leadingWord(a) >= leadingWord(b) ? 1 : 0)));
            if (room < 0) {
                throw new TooLong(true);
            }
            fraction = Math.min(fraction, room);
        }
        BigDecimal quotient = a.divide(b, fraction * WORD, RoundingMode.DOWN);
        return quotient.signum() == 0 && !mariadb ? BigDecimal.ZERO : signed(quotient, a.signum() != b.signum());
    }

    /**
     * It has the dividend's sign. The divisor is not zero.
     *
     * @param signedZero whether even a zero has a sign and decimals, as MariaDB's DECIMAL does
     */
    public static BigDecimal remainder(BigDecimal a, BigDecimal b, boolean signedZero) throws TooLong {
        if (a.signum() == 0) {
            return BigDecimal.ZERO;
        }
        BigDecimal rest = a.subtract(a.divide(b, 0, RoundingMode.DOWN).multiply(b));
        if (rest.signum() == 0 && !signedZero) {
            return BigDecimal.ZERO;
        }
        boolean negativeZero = a.signum() < 0 && rest.signum() == 0;
        // Without decimals, the sign of a zero depends on the steps of a long division.
        if (Math.min(fewestWords(a), fewestWords(b)) + words(rest.scale()) > WORDS
                || (negativeZero && rest.scale() == 0 && fewestWords(b) > 1)) {
            throw new TooLong(false);
        }
        return signed(
                marked(
                        rest,
                        Math.max(decimals(a), decimals(b)),
                        signedZero ? Math.min(fewestWords(a), fewestWords(b)) : 1),
                negativeZero);
    }

    public static BigDecimal negate(BigDecimal value) {
        return value instanceof Marked marked ? marked(value.negate(), marked.decimals, marked.words) : value.negate();
    }

    /** MariaDB leaves the sign on a quotient or a remainder whose digits are all zero. */
    private static BigDecimal signed(BigDecimal value, boolean negative) {
        return negative && value.scale() > 0 && value.signum() == 0
                ? new Marked(value, decimals(value), mostWords(value), true, -1, 0)
                : value;
    }

    public static boolean negative(BigDecimal value) {
        return value instanceof Marked marked ? marked.negative : value.signum() < 0;
    }

    /** A negative zero is less than zero. */
    public static int compare(BigDecimal a, BigDecimal b) {
        int order = a.compareTo(b);
        return order != 0 ? order : Boolean.compare(negative(b), negative(a));
    }

    /** The value as it is converted to a double or a text. */
    public static BigDecimal counted(BigDecimal value) {
        return value instanceof Marked marked ? value.setScale(marked.decimals, RoundingMode.DOWN) : value;
    }

    /** The same value, whose text has these decimals and is filled with zeros to this width, whatever its type. */
    public static BigDecimal shownWith(BigDecimal value, int decimals, int width) {
        return new Marked(value, decimals(value), mostWords(value), negative(value), decimals, width);
    }

    /** The same value, whose text is that of its type again. */
    public static BigDecimal unshown(BigDecimal value) {
        return value instanceof Marked ? shownWith(value, -1, 0) : value;
    }

    /** The text of a value whose type has this scale. */
    public static String text(BigDecimal value, int scale) {
        int shown = value instanceof Marked marked && marked.shown >= 0 ? marked.shown : scale;
        int room = Math.max(0, WORDS - mostWords(value)) * WORD;
        BigDecimal rounded = rescale(value, Math.min(shown, room), RoundingMode.HALF_UP);
        String text = (rounded.signum() == 0 && negative(rounded) ? "-" : "") + rounded.toPlainString();
        return value instanceof Marked marked ? filled(text, marked.width) : text;
    }

    /** With zeros in front, as ZEROFILL puts them. */
    public static String filled(String text, int width) {
        return text.length() < width ? "0".repeat(width - text.length()) + text : text;
    }

    /** Rounds as an operator does. A negative zero keeps its sign unless it loses digits, or has none. */
    public static BigDecimal rescale(BigDecimal value, int scale, RoundingMode mode) {
        BigDecimal rounded = value.setScale(scale, mode);
        return value.signum() == 0 ? signed(round(value, scale), negative(value) && scale >= value.scale()) : rounded;
    }

    /** Rounds half away from zero, and forgets where the value came from. */
    public static BigDecimal round(BigDecimal value, int scale) {
        BigDecimal plain = value instanceof Marked ? new BigDecimal(value.unscaledValue(), value.scale()) : value;
        return plain.setScale(scale, RoundingMode.HALF_UP);
    }

    /** All nines. */
    public static BigDecimal largest(int precision, int scale) {
        return BigDecimal.ONE.movePointRight(precision).subtract(BigDecimal.ONE).movePointLeft(scale);
    }

    /** The digits before the point, which are none for a fraction. */
    public static int wholeDigits(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.max(0, value.precision() - value.scale());
    }

    /** Whether nine words hold all its digits, and a zero before the point. */
    public static boolean fits(BigDecimal value) {
        return fits(value, Math.max(0, value.scale()));
    }

    /** Whether they would with this many decimals. */
    public static boolean fits(BigDecimal value, int scale) {
        return mostWords(value) + words(scale) <= WORDS;
    }

    /** The result, if it is the same for any number of words that the server may give to its whole part. */
    private static BigDecimal agreed(int fewest, int most, IntFunction<BigDecimal> result) throws TooLong {
        if (most > WORDS) {
            throw new TooLong(fewest > WORDS);
        }
        BigDecimal shortest = result.apply(most);
        for (int words = fewest; words < most; words++) {
            if (result.apply(words).compareTo(shortest) != 0) {
                throw new TooLong(false);
            }
        }
        return shortest;
    }

    private static BigDecimal marked(BigDecimal value, int decimals, int words) {
        return decimals == value.scale() && (words <= 1 || words <= fewestWords(value))
                ? value
                : new Marked(value, decimals, Math.max(words, fewestWords(value)), value.signum() < 0, -1, 0);
    }

    private static BigDecimal cut(BigDecimal value, int words) {
        if (value.scale() <= words * WORD) {
            return value;
        }
        return value.setScale(words * WORD, RoundingMode.DOWN).setScale(Math.max(0, words * WORD));
    }

    private static long leadingWord(BigDecimal value) {
        int below = Math.floorDiv(value.precision() - value.scale() - 1, WORD);
        return value.abs().movePointLeft(below * WORD).longValue();
    }

    private static int decimals(BigDecimal value) {
        return value instanceof Marked marked ? marked.decimals : value.scale();
    }

    private static int fewestWords(BigDecimal value) {
        return words(wholeDigits(value));
    }

    private static int mostWords(BigDecimal value) {
        return Math.max(1, value instanceof Marked marked ? marked.words : fewestWords(value));
    }

    private static int words(int digits) {
        return (digits + WORD - 1) / WORD;
    }
}
