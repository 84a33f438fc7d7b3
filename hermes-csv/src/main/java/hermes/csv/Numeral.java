package hermes.csv;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Currency;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number as it is written in a cell.
 *
 * @param value at the scale written, which is negative if an exponent stands in for digits
 * @param currency its sign or code, or nothing
 * @param codeLike whether it may as well be an identifier: 007, +4930123, 12E3, TOP10
 */
record Numeral(BigDecimal value, String currency, boolean codeLike) {
    private static final int MAX_LENGTH = 200;
    private static final int LONG_DIGITS = 18;
    private static final String MINUS_SIGNS = "-\u2212\u2013\u2010\u2011\uFF0D";
    private static final String SIGNS = MINUS_SIGNS + "+()";
    private static final String GROUP_SEPARATORS = ",.' \u00A0\u202F\u2009\u2019";
    private static final Set<String> CURRENCY_NAMES = Stream.concat(
                    Currency.getAvailableCurrencies().stream().map(Currency::getCurrencyCode),
                    Stream.of("kr", "kr.", "zł", "Kč", "Ft", "Fr.", "Rs", "Rs.", "円", "元"))
            .collect(Collectors.toUnmodifiableSet());

    /** What may stand before a currency's sign. A list, since the M of 1.2M€ and the B of 5B$ are no countries. */
    private static final Set<String> COUNTRIES = Set.of(
            "", "A", "AR", "AU", "C", "CA", "CL", "CN", "CO", "EC", "GB", "HK", "JP", "MX", "NT", "NZ", "R", "RD", "S",
            "SG", "US");

    static boolean isNumber(String text) {
        return parse(text, '.') != null || parse(text, ',') != null;
    }

    /** Null if the text is not a number with this decimal mark. */
    static @Nullable Numeral parse(String text, char mark) {
        int start = 0;
        int end = text.length();
        while (start < end && !isDigit(text.charAt(start))) {
            start++;
        }
        if (start == end || end > MAX_LENGTH) {
            return null;
        }
        while (!isDigit(text.charAt(end - 1))) {
            end--;
        }
        // The mark belongs to the number in "$.50", and to the currency in "Rs.50".
        if (start > 0
                && text.charAt(start - 1) == mark
                && (start == 1 || !Character.isLetter(text.charAt(start - 2)))) {
            start--;
        }
        Numeral bare = unsigned(text, start, end, mark);
        return bare == null || end - start == text.length()
                ? bare
                : bare.between(text.substring(0, start), text.substring(end));
    }

    private static @Nullable Numeral unsigned(String text, int start, int end, char mark) {
        long unscaled = 0;
        int digits = 0;
        int point = -1;
        boolean grouped = false;
        int i = start;
        for (; i < end; i++) {
            char c = text.charAt(i);
            if (isDigit(c)) {
                unscaled = 10 * unscaled + (c - '0');
                digits++;
            } else if (c == mark && point < 0) {
                point = i;
            } else if (c != mark && point < 0 && GROUP_SEPARATORS.indexOf(c) >= 0) {
                grouped = true;
            } else {
                break;
            }
        }
        if (digits == 0 || (grouped && (i < end || !isWellGrouped(text, start, point < 0 ? i : point)))) {
            return null;
        }
        int scale = point < 0 ? 0 : i - point - 1;
        BigDecimal value = digits <= LONG_DIGITS
                ? BigDecimal.valueOf(unscaled, scale)
                : new BigDecimal(digitsOf(text.substring(start, i)), scale);
        boolean leadingZero = text.charAt(start) == '0' && start + 1 < end && isDigit(text.charAt(start + 1));
        Numeral mantissa = new Numeral(value, "", leadingZero || digits > NumberReading.MAX_DIGITS);
        return i == end ? mantissa : mantissa.raised(text.substring(i, end));
    }

    private static BigInteger digitsOf(String text) {
        StringBuilder digits = new StringBuilder();
        text.chars().filter(c -> isDigit((char) c)).forEach(digits::appendCodePoint);
        return new BigInteger(digits.toString());
    }

    /** Groups of three, or Indian groups of two before the last three, with one separator throughout. */
    private static boolean isWellGrouped(String text, int start, int end) {
        if (end - start < 5 || text.charAt(start) == '0') {
            return false;
        }
        char separator = text.charAt(end - 4);
        boolean indian = separator == ',' && end - 7 > start && text.charAt(end - 7) == ',';
        for (int i = start; i < end; i++) {
            int fromEnd = end - i;
            boolean boundary = fromEnd >= 4 && (fromEnd - 4) % (indian ? 3 : 4) == 0;
            if (boundary ? text.charAt(i) != separator || isDigit(separator) : !isDigit(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Applies an exponent such as E+15. The suffix ends in a digit. */
    private @Nullable Numeral raised(String suffix) {
        boolean signed = suffix.charAt(1) == '+' || suffix.charAt(1) == '-';
        String digits = suffix.substring(signed ? 2 : 1);
        if ("eE".indexOf(suffix.charAt(0)) < 0
                || digits.length() > 3
                || !digits.chars().allMatch(c -> isDigit((char) c))) {
            return null;
        }
        int exponent = Integer.parseInt(suffix.substring(1));
        return new Numeral(value.scaleByPowerOfTen(exponent), "", codeLike || (!signed && value.scale() == 0));
    }

    /** Applies what stands around the digits: at most one sign, and a currency. */
    private @Nullable Numeral between(String before, String after) {
        String opening = signsOf(before);
        String signs = opening + signsOf(after);
        boolean plus = signs.equals("+") && opening.equals("+");
        boolean negative =
                (signs.equals("()") && opening.equals("(")) || (signs.length() == 1 && MINUS_SIGNS.contains(signs));
        String prefix = withoutSigns(before);
        String suffix = withoutSigns(after);
        if (!(signs.isEmpty() || plus || negative) || !isCurrency(prefix) || !isCurrency(suffix)) {
            return null;
        }
        String unit = prefix + suffix;
        boolean wordAndInteger = value.scale() == 0 && CURRENCY_NAMES.contains(unit);
        return new Numeral(negative ? value.negate() : value, unit, codeLike || plus || wordAndInteger);
    }

    private static String signsOf(String affix) {
        StringBuilder signs = new StringBuilder();
        for (int i = 0; i < affix.length(); i++) {
            if (SIGNS.indexOf(affix.charAt(i)) >= 0) {
                signs.append(affix.charAt(i));
            }
        }
        return signs.toString();
    }

    private static String withoutSigns(String affix) {
        String rest = affix;
        for (int i = 0; i < affix.length(); i++) {
            if (SIGNS.indexOf(affix.charAt(i)) >= 0) {
                rest = rest.replace(affix.charAt(i), ' ');
            }
        }
        return Padding.strip(rest);
    }

    /** Nothing, a code, or a sign, perhaps after its country, as in US$. Cents are not a currency's unit. */
    private static boolean isCurrency(String unit) {
        if (unit.isEmpty() || CURRENCY_NAMES.contains(unit)) {
            return true;
        }
        int last = unit.length() - 1;
        return Character.getType(unit.charAt(last)) == Character.CURRENCY_SYMBOL
                && unit.charAt(last) != '¢'
                && COUNTRIES.contains(unit.substring(0, last));
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
