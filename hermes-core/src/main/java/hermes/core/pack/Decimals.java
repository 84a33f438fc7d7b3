package hermes.core.pack;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;

/** Exact changes of scale, in a time that does not grow with a number's exponent. */
public final class Decimals {
    private Decimals() {}

    /** How many digits the number has at this scale. */
    public static long digits(BigDecimal number, int scale) {
        return number.signum() == 0 ? 0 : (long) number.precision() - number.scale() + scale;
    }

    /**
     * The number at this scale, or nothing if that would lose digits. Bound its {@link #digits} first: 1E+999999999
     * has a billion.
     */
    public static Optional<BigDecimal> rescaled(BigDecimal number, int scale) {
        BigDecimal kept = (digits(number, scale) <= 0 ? BigDecimal.ZERO : number).setScale(scale, RoundingMode.DOWN);
        return kept.compareTo(number) == 0 ? Optional.of(kept) : Optional.empty();
    }
}
