package hermes.client;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of a sum's result.
 *
 * @param key the values of the columns that were grouped by
 * @param sums by column, in the order of the query
 */
public record Group(List<@Nullable Object> key, Map<String, Sum> sums) {
    /**
     * SQL's SUM and COUNT of one column. NULLs are skipped.
     *
     * @param sum null if there are no values
     */
    public record Sum(@Nullable BigDecimal sum, long count) {
        private static final int AVERAGE_DECIMALS = 4;

        /** As MySQL's AVG: four more decimals than the column, rounded half away from zero. Null for no values. */
        public @Nullable BigDecimal average() {
            return sum == null
                    ? null
                    : sum.divide(BigDecimal.valueOf(count), sum.scale() + AVERAGE_DECIMALS, RoundingMode.HALF_UP);
        }
    }
}
