package hermes.sql.run;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Formula;
import hermes.sql.value.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rows of values, on their way from one of the proxy's steps to the next. */
interface Rows {
    /** Null after the last. */
    @Nullable
    Object @Nullable [] next() throws SqlException, IOException;

    default Rows where(List<Formula> conditions) {
        return conditions.isEmpty()
                ? this
                : () -> {
                    @Nullable Object[] row = next();
                    while (row != null && !holds(conditions, row)) {
                        row = next();
                    }
                    return row;
                };
    }

    default Rows distinct(List<Formula> keys, Memory memory) {
        Set<List<@Nullable Object>> seen = new HashSet<>();
        return keys.isEmpty()
                ? this
                : () -> {
                    for (@Nullable Object[] row = next(); row != null; row = next()) {
                        List<@Nullable Object> key = key(keys, row);
                        if (seen.add(key)) {
                            memory.hold(Memory.sizeOf(key));
                            return row;
                        }
                    }
                    return null;
                };
    }

    /** Values that are equal as objects where they are equal in SQL. */
    static List<@Nullable Object> key(List<Formula> formulas, @Nullable Object[] row) throws SqlException {
        List<@Nullable Object> key = new ArrayList<>(formulas.size());
        for (Formula formula : formulas) {
            Object value = formula.value(row);
            if (value instanceof BigDecimal number) {
                value = number.stripTrailingZeros();
            } else if (value instanceof Double real) {
                value = real + 0.0;
            }
            key.add(value);
        }
        return key;
    }

    private static boolean holds(List<Formula> conditions, @Nullable Object[] row) throws SqlException {
        for (Formula condition : conditions) {
            if (!Values.isTrue(condition.value(row))) {
                return false;
            }
        }
        return true;
    }
}
