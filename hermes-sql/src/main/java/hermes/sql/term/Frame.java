package hermes.sql.term;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * The rows of its partition that a window function sees.
 *
 * @param rows whether its ends count rows, and not the distance between values of the order
 * @param start how far after the current row, so negative for PRECEDING; null for UNBOUNDED
 */
public record Frame(
        boolean rows, @Nullable BigDecimal start, @Nullable BigDecimal end) {
    public static final Frame DEFAULT = new Frame(false, null, BigDecimal.ZERO);

    /** Whether it needs the values of the order, and not just their ranks. */
    public boolean measures() {
        return !rows && ((start != null && start.signum() != 0) || (end != null && end.signum() != 0));
    }
}
