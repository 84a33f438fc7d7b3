package hermes.sql.value.digits;

import java.math.BigDecimal;

/** A decimal whose form on the server cannot be told from its digits. It is rare, and equals the plain number. */
final class Marked extends BigDecimal {
    /** The decimals that count. The last word of a long product holds more, which only some operations see. */
    final int decimals;

    /** The most words that it may take before the point. A difference keeps those that have become zero. */
    final int words;

    /** Whether it has a minus sign, which on MariaDB even a zero may. */
    final boolean negative;

    /** The decimals of its text, or -1 for those of its type. */
    final int shown;

    /** The length to which zeros fill its text. */
    final int width;

    Marked(BigDecimal value, int decimals, int words, boolean negative, int shown, int width) {
        super(value.unscaledValue(), value.scale());
        this.decimals = decimals;
        this.words = words;
        this.negative = negative;
        this.shown = shown;
        this.width = width;
    }
}
