package hermes.sql.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that reads or writes rows. */
public sealed interface Statement permits Query, Statement.Insert, Statement.Update, Statement.Delete {
    /** Whether it is a write with IGNORE. */
    default boolean ignore() {
        return false;
    }

    /**
     * INSERT or REPLACE. Its SET form is given as columns and one row.
     *
     * @param columns null if there is no list
     * @param rows empty if a query gives them
     * @param tail the row alias, ON DUPLICATE KEY UPDATE and RETURNING; may be empty
     * @param rowAlias the name after AS, if any
     * @param columnAliases the names after that; may be empty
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
            List<String> columnAliases,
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
     * @param targets the tables to delete from, each after at most a database, if it has either form for several
     */
    record Delete(
            boolean ignore,
            List<List<String>> targets,
            From from,
            @Nullable Expr where,
            List<Query.Order> order,
            Query.@Nullable Limit limit,
            List<Query.Item> returning)
            implements Statement {
        public boolean joined() {
            return !targets.isEmpty();
        }
    }

    /** A column, and its new value. */
    record Assignment(Expr.Name column, Expr value) {}
}
