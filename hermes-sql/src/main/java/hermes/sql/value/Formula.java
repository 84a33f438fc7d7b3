package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import org.jspecify.annotations.Nullable;

/** An expression over the values of a row, whose types were resolved when it was built. */
public interface Formula {
    Type type();

    /** A value as {@link Values} describes it. A DECIMAL may carry more digits than its type shows. */
    @Nullable
    Object value(@Nullable Object[] row) throws SqlException;
}
