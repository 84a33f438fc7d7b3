package hermes.sql.term;

import hermes.sql.parse.Expr;
import hermes.sql.term.Term.Trait;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which plain terms the server may work out when their value is to meet an encrypted one. */
public final class Shipping {
    private static final Set<String> COMPARISONS =
            Set.of("=", "<>", "<", "<=", ">", ">=", "<=>", "BETWEEN", "NOT BETWEEN", "IN", "NOT IN");

    private static final Set<String> LOGIC = Set.of("AND", "OR", "XOR", "NOT");
    private static final Set<String> ROUNDING = Set.of("ROUND", "TRUNCATE", "FLOOR", "CEIL", "CEILING", "DIV", "SIGN");
    private static final Pattern NUMBER = Pattern.compile("(?s)\\s*[-+.]*\\d[\\d.,]*([eE].*)?\\s*");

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

    /** Whether its text would give away a constant, or its value's text would lose digits. */
    public static boolean mustStay(Term term) {
        return holdsNumber(term) || hasHiddenDigits(term);
    }

    /** Whether it is plain, must stay, and has no part that both must stay and can only be the server's. */
    public static boolean canStay(Term term) {
        return term.isPlain()
                && mustStay(term)
                && term.all().noneMatch(part -> part instanceof Term.Opaque && mustStay(part));
    }

    /** Whether a constant that may be an amount is a part of its value. */
    public static boolean holdsNumber(Term term) {
        if (term instanceof Term.Constant constant) {
            return NUMBER.matcher(constant.value()).matches();
        } else if (term instanceof Term.Opaque || term instanceof Term.Openable) {
            return term.has(Trait.TELLING) || (!term.has(Trait.COLUMN) && term.has(Trait.LITERAL));
        }
        return valueParts(term).anyMatch(Shipping::holdsNumber);
    }

    public static boolean hasHiddenDigits(Term term) {
        if (term instanceof Term.Cast
                || term instanceof Term.Stored
                || (term instanceof Term.Call call && ROUNDING.contains(call.name()))) {
            return false;
        }
        return (term instanceof Term.Call call && call.name().equals("/"))
                || (term instanceof Term.Aggregate aggregate && aggregate.name().equals("AVG"))
                || ((term instanceof Term.Opaque || term instanceof Term.Openable) && term.has(Trait.INEXACT))
                || (term instanceof Term.Subquery subquery
                        && subquery.lookup().kind() == Lookup.Kind.VALUE
                        && hasHiddenDigits(
                                subquery.lookup().rows().outputs().get(0).term()))
                || (term instanceof Term.Window window && window.name().equals("AVG"))
                || (term instanceof Term.Sum sum && sum.average())
                || (term instanceof Term.Held held && hasHiddenDigits(held.column()))
                || valueParts(term).anyMatch(Shipping::hasHiddenDigits);
    }

    /** As in {@code ? IS NULL OR salary > ?}, where one amount is bound twice. Only the server compares two texts. */
    public static boolean testsConstants(Term term) {
        if (!(term instanceof Term.Call call) || !isPredicate(call)) {
            return false;
        } else if (call.has(Trait.COLUMN)) {
            return isCondition(call, 0) && call.operands().stream().anyMatch(Shipping::testsConstants);
        }
        long texts = call.operands().stream()
                .filter(operand ->
                        operand instanceof Term.Constant constant && constant.kind() == Expr.Literal.Kind.STRING)
                .count();
        return call.all().noneMatch(Term.Opaque.class::isInstance) && (!isComparison(call) || texts < 2);
    }

    /** What the server can test of a condition that is not all plain: it holds wherever that does. Null if nothing. */
    public static @Nullable String implied(Term term) {
        if (term.isPlain() && !testsConstants(term)) {
            return term.has(Trait.COLUMN) && !term.has(Trait.VOLATILE) ? "(" + term.sql() + ")" : null;
        }
        if (isComparison(term)) {
            return presence(term, false);
        }
        if (!(term instanceof Term.Call call && Set.of("AND", "OR").contains(call.name()))) {
            return null;
        }
        List<String> parts = call.operands().stream()
                .map(Shipping::implied)
                .filter(Objects::nonNull)
                .toList();
        return parts.isEmpty()
                        || (call.name().equals("OR")
                                && parts.size() < call.operands().size())
                ? null
                : "(" + String.join(" " + call.name() + " ", parts) + ")";
    }

    /**
     * That an amount of one layout is there, if a condition needs it; else null. The server can then make an inner join
     * of an outer one, as it would for a plain column.
     */
    public static @Nullable String presence(Term condition, boolean packed) {
        if (!(condition instanceof Term.Call test)
                || !isComparison(test)
                || test.name().equals("<=>")) {
            return null;
        }
        return test.operands().stream()
                .limit(test.name().matches("\\W+") ? 2 : 1)
                .flatMap(Shipping::decidingCells)
                .filter(cell -> packed == (cell.field().packing() != null))
                .map(cell -> "(" + cell.stored() + " IS NOT NULL)")
                .findFirst()
                .orElse(null);
    }

    /** Those that may be NULL on the server, and then make the term NULL. */
    private static Stream<Term.Cell> decidingCells(Term term) {
        if (term instanceof Term.Cell cell) {
            return cell.type().nullable() ? Stream.of(cell) : Stream.empty();
        }
        return term instanceof Term.Call call && call.name().matches("[-+*/]")
                ? call.operands().stream().flatMap(Shipping::decidingCells)
                : Stream.empty();
    }

    /** The operands that go into its value, and not just into a choice among values or a count of decimals. */
    private static Stream<Term> valueParts(Term term) {
        if (term instanceof Term.Window window) {
            // The others are counts of rows.
            return IntStream.range(
                            0,
                            window.name().equals("NTILE")
                                    ? 0
                                    : window.arguments().size())
                    .filter(i -> i != 1)
                    .mapToObj(window.arguments()::get);
        }
        if (isPredicate(term)
                || (term instanceof Term.Aggregate aggregate && aggregate.name().equals("COUNT"))) {
            return Stream.empty();
        }
        return IntStream.range(0, term.operands().size())
                .filter(i -> !(term instanceof Term.Call call
                        && (isCondition(call, i) || (i == 1 && call.name().matches("ROUND|TRUNCATE")))))
                .mapToObj(term.operands()::get);
    }
}
