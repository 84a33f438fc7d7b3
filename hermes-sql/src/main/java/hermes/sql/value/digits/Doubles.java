package hermes.sql.value.digits;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Between doubles and decimal digits. */
public final class Doubles {
    private static final int PLAIN_DIGITS = 15;
    private static final double[] POWERS = new double[309];

    static {
        for (int i = 0; i < POWERS.length; i++) {
            POWERS[i] = Double.parseDouble("1e" + i);
        }
    }

    private Doubles() {}

    /** The nearest double. Java 17's own conversion rounds twice for some values of 16 digits or more. */
    public static double of(BigDecimal value) {
        BigDecimal digits = Decimals.counted(value);
        return digits.precision() <= PLAIN_DIGITS ? digits.doubleValue() : Double.parseDouble(digits.toString());
    }

    /** The fewest digits that read back as the value, and of those the nearest. Java 17 sometimes prints more. */
    public static BigDecimal shortest(double value) {
        BigDecimal printed = BigDecimal.valueOf(value).stripTrailingZeros();
        if (value == 0 || (printed.precision() <= PLAIN_DIGITS && Math.abs(value) >= Double.MIN_NORMAL)) {
            return printed;
        }
        BigDecimal exact = new BigDecimal(value);
        for (int digits = Math.abs(value) >= Double.MIN_NORMAL ? PLAIN_DIGITS : 1; ; digits++) {
            BigDecimal nearest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
            if (of(nearest) == value) {
                return nearest.stripTrailingZeros();
            }
            // Above a power of two the doubles lie twice as far apart as below it.
            BigDecimal above = exact.round(new MathContext(digits, RoundingMode.UP));
            if (of(above) == value) {
                return above.stripTrailingZeros();
            }
        }
    }

    /** The text of a double whose type fixes no decimals. */
    public static String text(double value) {
        BigDecimal digits = shortest(Math.abs(value));
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        int point = digits.precision() - digits.scale();
        if (point > -PLAIN_DIGITS && (point <= PLAIN_DIGITS || digits.scale() > 0)) {
            return sign + digits.toPlainString();
        }
        return sign + digits.scaleByPowerOfTen(1 - point).toPlainString() + "e" + (point - 1);
    }

    /** The text of a double with this many decimals. */
    public static String text(double value, int decimals) {
        BigDecimal digits = shortest(Math.abs(value));
        if (digits.scale() > decimals) {
            digits = new BigDecimal(Math.abs(value));
        }
        BigDecimal rounded = digits.setScale(decimals, RoundingMode.HALF_EVEN);
        // The servers write a point after a zero that stands for a fraction.
        String point = decimals == 0 && value != 0 && rounded.signum() == 0 ? "." : "";
        return (Math.copySign(1, value) < 0 ? "-" : "") + rounded.toPlainString() + point;
    }

    /** ROUND or TRUNCATE, with the errors that scaling in binary makes. */
    public static double round(double value, int decimals, boolean truncate) {
        int size = Math.abs(decimals);
        double power = size < POWERS.length ? POWERS[size] : Double.POSITIVE_INFINITY;
        if (decimals < 0) {
            return Double.isInfinite(power) ? 0 : whole(value / power, truncate) * power;
        }
        double scaled = value * power;
        return Double.isFinite(scaled) ? whole(scaled, truncate) / power : value;
    }

    private static double whole(double value, boolean truncate) {
        if (!truncate) {
            return Math.rint(value);
        }
        return value >= 0 ? Math.floor(value) : Math.ceil(value);
    }
}
