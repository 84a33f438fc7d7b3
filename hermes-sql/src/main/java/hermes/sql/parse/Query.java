package hermes.sql.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query. Its span includes its WITH, and no parentheses around it. */
public sealed interface Query extends Statement {
    Span span();

    /**
     * One SELECT.
     *
     * @param options the hints and the words, such as DISTINCT, between SELECT and the first item
     * @param from null without FROM, and for DUAL
     * @param windows the expressions of its WINDOW clause
     * @param locking FOR UPDATE, FOR SHARE or LOCK IN SHARE MODE, with all that follows; may be empty
     */
    record Select(
            Span span,
            Span options,
            List<Item> items,
            @Nullable From from,
            @Nullable Expr where,
            List<Order> groups,
            boolean rollup,
            @Nullable Expr having,
            List<Expr> windows,
            Span windowClause,
            List<Order> order,
            @Nullable Limit limit,
            Span locking)
            implements Query {}

    /** Queries joined by UNION, INTERSECT or EXCEPT, or one in parentheses with an order or limit outside them. */
    record Compound(
            Span span,
            List<Query> parts,
            List<Order> order,
            @Nullable Limit limit) implements Query {}

    /** A query after its common table expressions. */
    record With(Span span, boolean recursive, List<Named> tables, Query body) implements Query {}

    /** A common table expression. */
    record Named(String name, List<String> columns, Query query) {}

    /** An item of a select list. Its span includes its alias. */
    sealed interface Item {
        Span span();
    }

    /** A star, after the names of at most a database and a table. */
    record Star(Span span, List<String> qualifier) implements Item {}

    /**
     * An expression to select.
     *
     * @param label the name that the server gives to the result's column: the alias, or what it makes of the text
     */
    record Value(Span span, Expr expr, @Nullable String alias, String label) implements Item {}

    /** An item of ORDER BY or GROUP BY. */
    record Order(Expr expr, boolean descending) {}

    /** Each number is a literal or a parameter. */
    record Limit(Expr count, @Nullable Expr offset) {}
}
