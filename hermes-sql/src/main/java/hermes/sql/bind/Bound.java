package hermes.sql.bind;

import hermes.client.inventory.Relation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bound statement. */
public sealed interface Bound {
    /** Null unless the statement is one SELECT. */
    default @Nullable Block query() {
        if (this instanceof Read read) {
            return read.block();
        }
        return this instanceof Unchanged unchanged
                ? unchanged.block()
                : this instanceof Rewritten rewritten ? rewritten.block() : null;
    }

    /** It involves no encrypted column. */
    record Unchanged(@Nullable Block block) implements Bound {}

    /** The server can do all of it, in other words than the client's. */
    record Rewritten(String sql, @Nullable Block block) implements Bound {}

    /** A query that the proxy may have to finish. */
    record Read(Block block) implements Bound {}

    /**
     * INSERT or REPLACE with rows of values.
     *
     * @param head all before the list of columns
     * @param rows each with a setting for the same columns, among them every encrypted one
     * @param returned the cells among the columns of RETURNING, by their places
     */
    record Insert(Target target, String head, List<List<Setting>> rows, String tail, Map<Integer, Term.Cell> returned)
            implements Bound {}

    /**
     * UPDATE or DELETE of rows that the proxy must see first.
     *
     * @param head all up to and with the table
     * @param settings none for a DELETE
     */
    record Change(
            Target target,
            String head,
            String table,
            List<Setting> settings,
            List<Term> where,
            List<Block.Clause> order,
            Block.Limit limit)
            implements Bound {}

    /** The table that is written to. */
    record Target(Relation.Table table, String alias, boolean ignore, List<Check> checks) {}

    /** A constraint that the proxy enforces. */
    record Check(String name, Term condition) {}

    /** A column, and what it is given. */
    sealed interface Setting {
        /** Both are SQL. */
        record Plain(String column, Term value) implements Setting {}

        /**
         * An encrypted column.
         *
         * @param value null for the default
         */
        record Secret(Term.Cell column, @Nullable Term value) implements Setting {}
    }
}
