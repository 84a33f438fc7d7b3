package hermes.sql.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that reads or writes rows. */
public sealed interface Statement permits Query, Statement.Insert, Statement.Update, Statement.Delete {
    /**
     * INSERT or REPLACE. Its SET form is given as columns and one row.
     *
     * @param columns null if there is no list
     * @param rows empty if a query gives them
     * @param tail the row alias, ON DUPLICATE KEY UPDATE and RETURNING; may be empty
     * @param rowAlias the name after AS, if any
     */
    record Insert(
            boolean replace,
            boolean ignore,
            From.Table table,
            @Nullable List<Expr.Name> columns,
            List<List<Expr>> rows,
            @Nullable Query query,
            Span tail,
            @Nullable String rowAlias,
            List<Assignment> onDuplicate,
            List<Query.Item> returning)
            implements Statement {}

    /** UPDATE of one table, or of a join. */
    record Update(
            boolean ignore,
            From from,
            List<Assignment> assignments,
            @Nullable Expr where,
            List<Query.Order> order,
            Query.@Nullable Limit limit)
            implements Statement {}

    /**
     * DELETE from one table, or from a join.
     *
     * @param joined whether it has either form for several tables, even if it names only one
     */
    record Delete(
            boolean joined,
            From from,
            @Nullable Expr where,
            List<Query.Order> order,
            Query.@Nullable Limit limit,
            List<Query.Item> returning)
            implements Statement {}

    /** A column, and its new value. */
    record Assignment(Expr.Name column, Expr value) {}
}
