package hermes.sql.parse;

import java.util.List;

/** An expression, grouped as the server groups it. Its span includes any parentheses around it. */
public sealed interface Expr {
    Span span();

    /** The expressions directly inside it, in the order of the text. Their spans do not overlap. */
    default List<Expr> children() {
        return List.of();
    }

    /** A column or an alias, after at most a database and a table. */
    record Name(Span span, List<String> parts) implements Expr {}

    /**
     * A constant. A sign is an operator, and no part of it.
     *
     * @param value a number as it is written, 1 or 0 for TRUE or FALSE, and a string's characters
     */
    record Literal(Span span, Kind kind, String value) implements Expr {
        /** OTHER is any that is not a plain number or string: bits, a date, a string with its character set. */
        public enum Kind {
            NULL,
            NUMBER,
            STRING,
            OTHER
        }
    }

    /** A question mark, counted from 0 in the order of the text. */
    record Parameter(Span span, int index) implements Expr {}

    /** The keyword DEFAULT, as a value to store. */
    record Default(Span span) implements Expr {}

    /**
     * An operator, or a function whose arguments only commas separate and whose name has no database or quotes.
     *
     * @param name a function's name in capitals, or one of {@code + - * / DIV MOD NEG = <> < <= > >= <=> AND OR XOR
     *     NOT}, {@code IS [NOT] NULL}, {@code IS [NOT] TRUE}, {@code IS [NOT] FALSE}, {@code [NOT] BETWEEN},
     *     {@code [NOT] IN} with a list, {@code CASE} (condition, value, ..., and last any ELSE) and {@code CASE OF}
     *     (the same after its subject). AND and OR may have more than two operands
     */
    record Call(Span span, String name, List<Expr> children) implements Expr {}

    /**
     * CAST or CONVERT to a number.
     *
     * @param type SIGNED, UNSIGNED, DOUBLE or DECIMAL(p,s)
     */
    record Cast(Span span, Expr operand, String type) implements Expr {
        @Override
        public List<Expr> children() {
            return List.of(operand);
        }
    }

    /** Any of the server's own aggregates, without OVER. COUNT(*) has no children. */
    record Aggregate(Span span, String name, boolean distinct, List<Expr> children) implements Expr {}

    /** A function with OVER. The children are its arguments, and the expressions of its window. */
    record Window(Span span, List<Expr> children) implements Expr {}

    /** A query in parentheses. */
    record Subquery(Span span, Query query) implements Expr {}

    /**
     * Anything else, which only the server can work out: LIKE, EXISTS, IN with a query, INTERVAL, COLLATE, a variable,
     * a row. Every column, parameter, aggregate and query in it is among its children, or inside one.
     */
    record Other(Span span, List<Expr> children) implements Expr {}
}
