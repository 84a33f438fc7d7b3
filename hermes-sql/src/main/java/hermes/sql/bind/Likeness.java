package hermes.sql.bind;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Relay;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets the proxy compare plain dates and texts that have come through its own steps, as the result of a subquery has.
 * The server gives each date as a number and each text as the weights of the collation by which it would compare them.
 */
record Likeness(Context context) {

    /** An operand, and the rows of the query that it is a term of. */
    record Side(Term term, Origin.Source origin) {
        /** The plain term whose value it hands on; null if there is none. */
        @Nullable
        Side core() {
            Term inside = Relay.inside(term);
            if (inside == null) {
                return term.isPlain() ? this : null;
            }
            Block rows = term instanceof Term.Subquery subquery
                    ? subquery.lookup().rows()
                    : term instanceof Term.Held held ? held.table() : null;
            return new Side(inside, rows == null ? origin : () -> Origin.of(rows)).core();
        }
    }

    /** Both terms, changed if they are dates or texts. */
    List<Term> comparable(String operator, Side left, Side right) throws SqlException, IOException {
        Side one = left.core();
        Side other = right.core();
        Column first =
                one == null || other == null || isNumber(one.term()) || isNumber(other.term()) ? null : column(one);
        Column second = first == null || other == null || Type.of(first).numeric() ? null : column(other);
        if (one == null || other == null || first == null || second == null) {
            return List.of(left.term(), right.term());
        } else if ((isDate(first) && isDate(second))
                || (first.type() == FieldType.TIME && second.type() == FieldType.TIME)) {
            return List.of(Strict.within(left.term(), number(first)), Strict.within(right.term(), number(second)));
        } else if (!Sameness.isText(first) || !Sameness.isText(second)) {
            return List.of(left.term(), right.term());
        } else if (!Set.of("=", "<>", "<=>").contains(operator)) {
            throw Refusal.SUBQUERY.of("a subquery or derived table whose text is compared with " + operator);
        }
        String collation = collation(
                one.origin().get().typeOf(one.term()), other.origin().get().typeOf(other.term()));
        List<Term> both = new ArrayList<>();
        for (Side side : List.of(left, right)) {
            both.add(Term.Call.local(
                    Sameness.WEIGHTS,
                    collation == null
                            ? Term.Call.local(Sameness.UNASKED, side.term())
                            : Strict.within(side.term(), sql -> Sameness.weights("CONVERT(" + sql + collation))));
        }
        return both;
    }

    /** The server is not asked about these: it must not hear their constants, and may not know them without groups. */
    private static boolean isNumber(Term term) {
        return Shipping.mustStay(term) || (term.has(Trait.AGGREGATE) && Strict.chosen(term) == null);
    }

    private @Nullable Column column(Side side) throws SqlException, IOException {
        Term term = side.term();
        List<Column> columns = side.origin().get().describe(context.environment(), List.of(term));
        return columns == null ? null : columns.get(0);
    }

    private static boolean isDate(Column column) {
        return Set.of(FieldType.DATE, FieldType.DATETIME, FieldType.TIMESTAMP).contains(column.type());
    }

    private static UnaryOperator<String> number(Column column) {
        return sql -> "((" + sql + ") + 0)" + (column.type() == FieldType.DATE ? " * 1000000" : "");
    }

    /** The end of a CONVERT to the collation of their comparison. The server also says if there is none. */
    private @Nullable String collation(String one, String other) throws SqlException, IOException {
        String either = "IF(FALSE, " + one + ", " + other + ")";
        List<String> common = context.environment()
                .row("SELECT CHARSET(" + either + "), COLLATION(" + either + "), " + one + " <=> " + other);
        return common == null
                ? null
                : " USING " + Quoting.name(common.get(0)) + ") COLLATE " + Quoting.name(common.get(1));
    }
}
