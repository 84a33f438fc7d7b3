package hermes.sql.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a statement reads from. Only the span of a derived table includes parentheses, which are its query's. */
public sealed interface From {
    Span span();

    /**
     * A table, view or common table expression. The span includes its partitions, alias and index hints.
     *
     * @param nameSpan the database and the name alone
     */
    record Table(
            Span span,
            Span nameSpan,
            @Nullable String database,
            String name,
            @Nullable String alias) implements From {}

    /**
     * A query as a table.
     *
     * @param columns the names after the alias; empty if there are none
     */
    record Derived(Span span, Query query, boolean lateral, String alias, List<String> columns) implements From {}

    /** A comma, CROSS JOIN and STRAIGHT_JOIN are inner joins. The span includes parentheses around either side. */
    record Join(
            Span span,
            Kind kind,
            From left,
            From right,
            @Nullable Expr on,
            List<String> using,
            boolean natural) implements From {
        /** Which side keeps its rows without a match. */
        public enum Kind {
            INNER,
            LEFT,
            RIGHT
        }
    }
}
