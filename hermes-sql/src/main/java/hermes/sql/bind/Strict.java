package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.term.Relay;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Plain functions of one value that give NULL for NULL, such as {@code YEAR(MAX(hired))}. The server can apply one to
 * every row, so that the proxy need only choose among the results: that of the row with the least or the greatest
 * value, or that of the row that a subquery gives. Where there is no such row, NULL is right.
 */
final class Strict {
    private static final Set<String> FUNCTIONS = Set.of("""
            YEAR QUARTER MONTH WEEK DAY DATE TIME MONTHNAME DAYNAME DATE_FORMAT DATEDIFF TO_DAYS UNIX_TIMESTAMP UPPER
            LOWER LEFT RIGHT SUBSTRING LENGTH CHAR_LENGTH LAST_DAY DAYOFWEEK DAYOFYEAR WEEKDAY YEARWEEK
            HOUR""".split("\\s+", -1));

    /** Those with words of their own. */
    private static final Pattern FORMS = Pattern.compile(
            "([-+] INTERVAL|INTERVAL \\w+ \\+|DATE_ADD|DATE_SUB|ADDDATE|SUBDATE|TIMESTAMPDIFF|EXTRACT)( .*)?");

    private Strict() {}

    /** The place of the value that the expression is such a function of; -1 if it is none. */
    static int subject(Forms forms, Expr expr, List<Term> operands) {
        List<Term> varying = operands.stream()
                .filter(term -> !term.isPlain() || term.has(Trait.COLUMN) || term.has(Trait.WILD))
                .toList();
        int place = varying.size() == 1 ? operands.indexOf(varying.get(0)) : -1;
        String name = expr instanceof Expr.Call call ? call.name() : forms.words(expr);
        boolean compares = name.matches("=|<>|[<>]=?") || (place == 0 && name.matches("(NOT )?(BETWEEN|IN|LIKE)"));
        // The proxy compares numbers itself.
        boolean texts = operands.stream().allMatch(term -> varying.contains(term) || isTextOrDate(term));
        return FUNCTIONS.contains(name) || FORMS.matcher(name).matches() || (compares && texts) ? place : -1;
    }

    /** Whether both operands of a DATEDIFF vary, and the proxy may have to choose one. */
    static boolean isDifference(List<Term> operands) {
        List<Term> cores = operands.stream().map(Relay::core).toList();
        return cores.size() == 2
                && cores.stream()
                        .allMatch(core -> core.isPlain()
                                && core.has(Trait.COLUMN)
                                && !core.has(Trait.WINDOW)
                                && (chosen(core) != null || !core.has(Trait.AGGREGATE)))
                && !(cores.equals(operands) && cores.stream().allMatch(core -> chosen(core) == null));
    }

    static Term difference(List<Term> operands, @Nullable String sql) throws SqlException {
        UnaryOperator<String> days = date -> "TO_DAYS(" + date + ")";
        return new Term.Call("-", List.of(within(operands.get(0), days), within(operands.get(1), days)), sql);
    }

    /** The term with a function, which must give NULL for NULL, applied to its core. */
    static Term within(Term term, UnaryOperator<String> function) throws SqlException {
        return Relay.within(term, core -> {
            String sql = function.apply(core.text());
            Term chosen = chosen(core);
            return chosen == null
                    ? Term.Opaque.around(sql, List.of(core), Trait.COLUMN)
                    : of((Term.Aggregate) core, function.apply(chosen.text()), sql);
        });
    }

    private static boolean isTextOrDate(Term constant) {
        return constant instanceof Term.Constant text
                ? text.kind() == Expr.Literal.Kind.STRING && !Shipping.holdsNumber(text)
                : constant instanceof Term.Opaque && !constant.has(Trait.TELLING);
    }

    /** What is taken from the row with the extreme value; null unless the term is a plain MIN or MAX. */
    static @Nullable Term chosen(Term term) {
        return term instanceof Term.Aggregate aggregate
                        && term.isPlain()
                        && aggregate.name().matches("M(IN|AX)( BY)?")
                ? aggregate.operands().get(aggregate.operands().size() - 1)
                : null;
    }

    /**
     * A function of such an aggregate.
     *
     * @param value what to take from the row with the extreme value
     */
    static Term of(Term.Aggregate extreme, String value, String sql) {
        Term ranked = extreme.operands().get(0);
        return new Term.Aggregate(
                extreme.name().substring(0, 3) + " BY",
                false,
                List.of(ranked, Term.Opaque.around(value, List.of(ranked))),
                sql);
    }
}
