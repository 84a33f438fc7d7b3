package hermes.sql.plan;

import hermes.proxy.handler.Column;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A query in two halves. The rows of the feed go through the other steps, in their order here.
 *
 * @param inputs the column of the feed that gives each value that the steps use
 * @param subqueries each gives its own columns and then, if it is keyed, the key and whether the row is a real one
 * @param skipped the rows that the server leaves out for an OFFSET
 * @param sort stable, so that the feed's own order breaks its ties
 */
public record ReadPlan(
        Feed feed,
        Map<Term, Integer> inputs,
        Map<Term.Subquery, ReadPlan> subqueries,
        List<Join> joins,
        List<Term> filter,
        @Nullable Grouping grouping,
        List<Term> having,
        List<Term.Window> windows,
        List<Result> results,
        List<Term> distinct,
        List<Sort> sort,
        Block.Limit limit,
        long skipped) {

    /** The query that gives its rows. */
    public String sent() {
        return source().sql();
    }

    /** The same, with how to send it. */
    public Feed.Sent source() {
        return feed instanceof Feed.Finished finished ? finished.plan().source() : (Feed.Sent) feed;
    }

    /**
     * A table that the proxy holds, and joins to the feed's rows.
     *
     * @param columns all have the same table and key
     * @param plan gives the key, and then the columns
     */
    public record Join(List<Term.Held> columns, ReadPlan plan) {
        public Term key() {
            return columns.get(0).key();
        }
    }

    /** Where the rows come from. */
    public sealed interface Feed {
        /**
         * The server.
         *
         * @param nested the same query, as it must be written inside another
         * @param locks whether it locks rows, and so reads the latest ones in place of a snapshot
         */
        record Sent(String sql, String nested, boolean locks) implements Feed {}

        /** Another plan, whose results are decrypted. */
        record Finished(ReadPlan plan) implements Feed {}
    }

    /**
     * Groups that the proxy makes. Each keeps its first row, for the values that are no aggregates.
     *
     * @param withoutRows a query for that row if there are no keys and no rows. It is run in any case, since the server
     *     must not learn that no row passed the filter
     */
    public record Grouping(
            List<Term> keys,
            List<Term.Aggregate> aggregates,
            @Nullable String withoutRows) {
        /** The second operand, of the row whose first is the least or the greatest. For text, by its rank. */
        public static final Set<String> BY_RANK = Set.of("MIN BY", "MAX BY");
    }

    /** A column of the answer. */
    public sealed interface Result {
        String label();

        /** What the server would say of it, where the feed's column or the term's type might differ. */
        @Nullable
        Column described();

        /** A column of the feed, as it is. */
        record HandedOn(String label, int column, @Nullable Column described) implements Result {}

        /** A value of the proxy's. */
        record Computed(String label, Term term, @Nullable Column described) implements Result {}
    }

    /** By a number, with NULL as the least. */
    public record Sort(Term term, boolean descending) {}
}
