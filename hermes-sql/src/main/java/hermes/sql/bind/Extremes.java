package hermes.sql.bind;

import hermes.sql.bind.Term.Trait;
import hermes.sql.parse.Expr;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Functions of a plain MIN or MAX, such as {@code YEAR(MAX(hired))}. Where the proxy makes the groups, the server
 * applies the function to every row, and the proxy takes it from the row with the extreme value.
 */
final class Extremes {
    /** These give NULL for NULL, as they must for a group without a value. */
    private static final Set<String> STRICT = Set.of("""
            YEAR QUARTER MONTH WEEK DAY DATE TIME MONTHNAME DAYNAME DATE_FORMAT DATEDIFF TO_DAYS UNIX_TIMESTAMP UPPER
            LOWER LEFT RIGHT SUBSTRING LENGTH CHAR_LENGTH CONCAT""".split("\\s+", -1));

    private Extremes() {}

    /** What is taken from the row with the extreme value; null unless the term is such an aggregate. */
    static @Nullable Term chosen(Term term) {
        return term instanceof Term.Aggregate aggregate
                        && term.isPlain()
                        && aggregate.name().matches("M(IN|AX)( BY)?")
                ? aggregate.operands().get(aggregate.operands().size() - 1)
                : null;
    }

    /** @param value what to take from that row in its place */
    static Term of(Term.Aggregate extreme, String value, String sql) {
        Term ranked = extreme.operands().get(0);
        return new Term.Aggregate(
                extreme.name().substring(0, 3) + " BY",
                false,
                List.of(ranked, Term.Opaque.around(value, List.of(ranked))),
                sql);
    }

    /** The place of the extreme that a plain call is such a function of; -1 if there is none. */
    static int among(Expr.Call call, List<Term> operands) {
        List<Term> varying = operands.stream()
                .filter(term -> term.has(Trait.COLUMN) || term.has(Trait.WILD))
                .toList();
        boolean compares = call.name().matches("=|<>|[<>]=?")
                && operands.stream()
                        .anyMatch(term -> term.has(Trait.LITERAL)
                                && !term.has(Trait.COLUMN)
                                && !(term instanceof Term.Call)
                                && !(term instanceof Term.Constant && Shipping.holdsNumber(term)));
        boolean strict = STRICT.contains(call.name()) && operands.stream().noneMatch(Shipping::holdsNumber);
        return (compares || strict) && varying.size() == 1 && chosen(varying.get(0)) != null
                ? operands.indexOf(varying.get(0))
                : -1;
    }
}
