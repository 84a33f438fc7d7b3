package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import org.jspecify.annotations.Nullable;

/** One group of an {@link Aggregation}. */
public interface Accumulator {
    /** Takes the operand's value in one row, and skips NULL. */
    void add(@Nullable Object value) throws SqlException;

    @Nullable
    Object result() throws SqlException;
}
