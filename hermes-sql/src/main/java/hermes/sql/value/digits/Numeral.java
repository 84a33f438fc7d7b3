package hermes.sql.value.digits;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A string, and the number with which it starts.
 *
 * @param value zero if it has none
 * @param real infinite if it is too large
 * @param found whether it has a number
 * @param rest what follows the number, or all of a string without one
 */
public record Numeral(String text, BigDecimal value, double real, boolean found, String rest) {
    private static final Pattern NUMBER =
            Pattern.compile(" *+([-+]?)([0-9]++(?:\\.[0-9]*+)?|\\.[0-9]++)(?:[eE]([-+]?[0-9]++))?");

    /** Far past any type's range, and small enough to compute with. */
    private static final BigInteger EXPONENT = BigInteger.valueOf(9999);

    public static Numeral of(String text) {
        Matcher parts = NUMBER.matcher(text);
        if (!parts.lookingAt()) {
            return new Numeral(text, BigDecimal.ZERO, 0, false, text);
        }
        BigDecimal value = new BigDecimal(parts.group(1) + parts.group(2));
        if (parts.group(3) != null) {
            BigInteger exponent = new BigInteger(parts.group(3)).min(EXPONENT).max(EXPONENT.negate());
            value = exponent.signum() == 0
                    ? value
                    : value.scaleByPowerOfTen(exponent.intValue()).stripTrailingZeros();
        }
        double real = Double.parseDouble(parts.group());
        return new Numeral(text, value.setScale(Math.max(0, value.scale())), real, true, text.substring(parts.end()));
    }

    /** Whether it has nothing but spaces besides any number. */
    public boolean complete() {
        return rest.isEmpty() || rest.chars().allMatch(c -> c == ' ');
    }

    /** Whether it is a number that a double can hold, and nothing else. */
    public boolean plain() {
        return found && rest.isEmpty() && Double.isFinite(real);
    }

    /**
     * Whether it is one of the edge cases on which the servers' several readers of numbers disagree: a sign, a point or
     * an exponent without digits, or a control character.
     */
    public boolean doubtful() {
        if (rest.isEmpty()) {
            return false;
        }
        String start = rest.stripLeading();
        return rest.chars().anyMatch(c -> c < ' ' || c == 0xA0)
                || (found
                        ? "eE".indexOf(rest.charAt(0)) >= 0
                        : !start.isEmpty() && "+-.".indexOf(start.charAt(0)) >= 0);
    }

    /** Without the text, which may be an amount. */
    @Override
    public String toString() {
        return "a numeral";
    }
}
