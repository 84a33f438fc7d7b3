package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Memory;
import hermes.sql.term.Block;
import hermes.sql.value.Formula;
import hermes.sql.value.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rows of values, on their way from one of the proxy's steps to the next. */
interface Rows {
    /** Null after the last. */
    @Nullable
    Object @Nullable [] next() throws SqlException, IOException;

    static Rows of(List<@Nullable Object[]> rows) {
        Iterator<@Nullable Object[]> left = rows.iterator();
        return () -> left.hasNext() ? left.next() : null;
    }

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

    default Rows within(Block.Limit limit) {
        Rows all = this;
        return new Rows() {
            private long found;

            @Override
            public @Nullable Object @Nullable [] next() throws SqlException, IOException {
                while (found < limit.end()) {
                    @Nullable Object[] row = all.next();
                    if (row == null || ++found > limit.offset()) {
                        return row;
                    }
                }
                return null;
            }
        };
    }

    static @Nullable Object[] values(List<Formula> formulas, @Nullable Object[] row) throws SqlException {
        @Nullable Object[] values = new Object[formulas.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = formulas.get(i).value(row);
        }
        return values;
    }

    /** Values that are equal as objects where they are equal in SQL. */
    static List<@Nullable Object> key(List<Formula> formulas, @Nullable Object[] row) throws SqlException {
        List<@Nullable Object> key = new ArrayList<>(formulas.size());
        for (Formula formula : formulas) {
            key.add(key(formula.value(row)));
        }
        return key;
    }

    static @Nullable Object key(@Nullable Object value) {
        if (value instanceof BigDecimal number) {
            return number.stripTrailingZeros();
        }
        return value instanceof Double real ? (Object) (real + 0.0) : value;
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
