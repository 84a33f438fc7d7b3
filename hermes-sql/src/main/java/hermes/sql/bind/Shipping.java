package hermes.sql.bind;

import hermes.sql.parse.Expr;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which plain terms the server may work out when their value is to meet an encrypted one. */
public final class Shipping {
    private static final Set<String> COMPARISONS =
            Set.of("=", "<>", "<", "<=", ">", ">=", "<=>", "BETWEEN", "NOT BETWEEN", "IN", "NOT IN");

    private static final Set<String> LOGIC = Set.of("AND", "OR", "XOR", "NOT");

    private Shipping() {}

    public static boolean isComparison(Term term) {
        return term instanceof Term.Call call && COMPARISONS.contains(call.name());
    }

    /** Whether the call gives only true, false or NULL. */
    public static boolean isPredicate(Term term) {
        return term instanceof Term.Call call
                && (isComparison(call)
                        || LOGIC.contains(call.name())
                        || call.name().startsWith("IS"));
    }

    /** Whether only the truth of this operand counts. */
    public static boolean isCondition(Term.Call call, int operand) {
        String name = call.name();
        return LOGIC.contains(name)
                || (name.startsWith("IS ") && !name.endsWith("NULL"))
                || (name.equals("IF") && operand == 0)
                || (name.equals("CASE")
                        && operand % 2 == 0
                        && operand + 1 < call.operands().size());
    }

    /** See {@link Term.Trait#TELLING}. */
    public static boolean isTelling(Term term) {
        return valueParts(term)
                .anyMatch(part -> hasHiddenDigitsItself(part)
                        || (part instanceof Term.Constant constant && constant.kind() != Expr.Literal.Kind.NULL)
                        || (part instanceof Term.Opaque
                                && !part.has(Term.Trait.COLUMN)
                                && part.has(Term.Trait.LITERAL)));
    }

    public static boolean hasHiddenDigits(Term term) {
        return valueParts(term).anyMatch(Shipping::hasHiddenDigitsItself);
    }

    private static boolean hasHiddenDigitsItself(Term term) {
        return (term instanceof Term.Call call && call.name().equals("/"))
                || (term instanceof Term.Aggregate aggregate && aggregate.name().equals("AVG"))
                || (term instanceof Term.Opaque && term.has(Term.Trait.TELLING));
    }

    /** The terms that go into its value, and not just into a choice among values. */
    private static Stream<Term> valueParts(Term term) {
        if (isPredicate(term)
                || (term instanceof Term.Aggregate aggregate && aggregate.name().equals("COUNT"))) {
            return Stream.empty();
        }
        return Stream.concat(
                Stream.of(term),
                IntStream.range(0, term.operands().size())
                        .filter(i -> !(term instanceof Term.Call call && isCondition(call, i)))
                        .mapToObj(term.operands()::get)
                        .flatMap(Shipping::valueParts));
    }
}
