package hermes.sql.value.digits;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The number with which a string starts.
 *
 * @param value zero if it has none
 * @param found whether it has one
 * @param complete whether only spaces follow the number, or make up a string without one
 */
public record Numeral(BigDecimal value, boolean negative, boolean found, boolean complete) {
    private static final Pattern NUMBER =
            Pattern.compile("[ \\t]*+([-+]?)([0-9]++(?:\\.[0-9]*+)?|\\.[0-9]++)(?:[eE]([-+]?[0-9]++))?");
    private static final Pattern INTEGER = Pattern.compile("[ \\t]*+([-+]?)([0-9]++)()");

    /** Far past any type's range, and small enough to compute with. */
    private static final BigInteger EXPONENT = BigInteger.valueOf(9999);

    public static Numeral of(String text) {
        return read(NUMBER, text);
    }

    /** Stops at a point or an exponent. */
    public static Numeral integer(String text) {
        return read(INTEGER, text);
    }

    private static Numeral read(Pattern pattern, String text) {
        Matcher parts = pattern.matcher(text);
        if (!parts.lookingAt()) {
            return new Numeral(BigDecimal.ZERO, false, false, spaces(text, 0));
        }
        BigDecimal value = new BigDecimal(parts.group(1) + parts.group(2));
        String exponent = parts.group(3);
        if (exponent != null && !exponent.isEmpty()) {
            value = value.scaleByPowerOfTen(
                    new BigInteger(exponent).min(EXPONENT).max(EXPONENT.negate()).intValue());
        }
        return new Numeral(
                value.scale() < 0 ? value.setScale(0) : value,
                parts.group(1).equals("-"),
                true,
                spaces(text, parts.end()));
    }

    private static boolean spaces(String text, int from) {
        return text.chars().skip(from).allMatch(c -> c == ' ');
    }

    /** Infinite if it is too large. */
    public double real() {
        return Math.copySign(Doubles.of(value), negative ? -1 : 1);
    }

    /** Without the value, which may be an amount. */
    @Override
    public String toString() {
        return "a numeral";
    }
}
