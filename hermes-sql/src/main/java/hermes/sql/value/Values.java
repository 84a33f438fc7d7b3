package hermes.sql.value;

import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A value is a BigDecimal for every integer, DECIMAL and truth value, a Double, or for any other type the Bytes that
 * the server sent. Null is NULL.
 */
public final class Values {
    private Values() {}

    /** Orders two numbers: as doubles if either is one, and then the two zeros are equal. */
    public static int compare(Object a, Object b) {
        if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
            return Decimals.compare(x, y);
        }
        return Double.compare(real(a) + 0.0, real(b) + 0.0);
    }

    /** Whether a condition with this number as its value keeps a row. */
    public static boolean isTrue(@Nullable Object value) {
        return value instanceof BigDecimal exact ? exact.signum() != 0 : value != null && (Double) value != 0;
    }

    static double real(Object number) {
        return number instanceof BigDecimal exact ? Doubles.of(exact) : (Double) number;
    }

    static BigDecimal of(boolean truth) {
        return truth ? BigDecimal.ONE : BigDecimal.ZERO;
    }
}
