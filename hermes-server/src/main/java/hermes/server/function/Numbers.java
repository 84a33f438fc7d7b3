package hermes.server.function;

import hermes.HermesException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** SQL's numbers as exact decimals. No message repeats the input, which may be a secret. */
final class Numbers {
    /** From {@link #quickUnscaled}: the text needs the general parser. */
    static final long NOT_QUICK = Long.MIN_VALUE;

    private static final int MAX_TEXT_BYTES = 400;
    private static final int LONG_DIGITS = 18;
    /** A double keeps every decimal number of this many digits, and is itself told apart by two more. */
    private static final int DOUBLE_DIGITS = 15;

    private Numbers() {}

    /** The unscaled value of plain digits, with a sign and a point, that need no rounding and surely fit a long. */
    static long quickUnscaled(byte[] text, int offset, int length, int scale) {
        int end = offset + length;
        int start = length > 0 && text[offset] == '-' ? offset + 1 : offset;
        if (end - start > LONG_DIGITS) {
            return NOT_QUICK;
        }
        long unscaled = 0;
        int point = -1;
        for (int i = start; i < end; i++) {
            if (text[i] >= '0' && text[i] <= '9') {
                unscaled = 10 * unscaled + (text[i] - '0');
            } else if (text[i] == '.' && point < 0) {
                point = i;
            } else {
                return NOT_QUICK;
            }
        }
        int digits = end - start - (point < 0 ? 0 : 1);
        int padding = scale - (point < 0 ? 0 : end - point - 1);
        if (digits == 0 || padding < 0 || digits + padding > LONG_DIGITS) {
            return NOT_QUICK;
        }
        for (int i = 0; i < padding; i++) {
            unscaled *= 10;
        }
        return start > offset ? -unscaled : unscaled;
    }

    /** The number of characters after the point. */
    static int decimals(byte[] text, int offset, int length) {
        for (int i = length - 1; i >= 0; i--) {
            if (text[offset + i] == '.') {
                return length - 1 - i;
            }
        }
        return 0;
    }

    /** A decimal number, with an exponent or spaces around it if need be. */
    static BigDecimal parse(ByteBuffer text, String noun) {
        if (text.remaining() > MAX_TEXT_BYTES) {
            throw HermesException.of("the %s is not a number: it has %d bytes", noun, text.remaining());
        }
        try {
            return new BigDecimal(
                    StandardCharsets.US_ASCII.decode(text).toString().strip());
        } catch (NumberFormatException e) {
            throw HermesException.of("the %s is not a number", noun);
        }
    }

    static BigDecimal exact(double real, String noun) {
        if (!Double.isFinite(real)) {
            throw HermesException.of("the %s is not a number", noun);
        }
        if (Math.abs(real) >= 0x1p53) {
            throw HermesException.of("the %s is a DOUBLE too large to be exact; give it as an integer", noun);
        }
        return new BigDecimal(real);
    }

    /** As CAST(x AS DECIMAL): the shortest decimal that stands for the double, rounded half away from zero. */
    static BigDecimal round(double real, int scale) {
        if (!Double.isFinite(real)) {
            throw new HermesException("the value is not a number");
        }
        // Double.toString gives the shortest digits only from Java 19 on.
        BigDecimal exact = new BigDecimal(real);
        BigDecimal shortest;
        int digits = DOUBLE_DIGITS;
        do {
            shortest = exact.round(new MathContext(digits++, RoundingMode.HALF_EVEN));
        } while (shortest.doubleValue() != real && digits <= DOUBLE_DIGITS + 2);
        return shortest.setScale(scale, RoundingMode.HALF_UP);
    }

    static long toLong(BigDecimal number, String noun) {
        try {
            return number.longValueExact();
        } catch (ArithmeticException e) {
            throw HermesException.of("the %s is out of range: it must be a whole number that fits a BIGINT", noun);
        }
    }
}
