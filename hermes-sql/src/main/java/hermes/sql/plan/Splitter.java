package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Shipping;
import hermes.sql.bind.Term;
import hermes.sql.bind.Term.Trait;
import hermes.sql.parse.Expr;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a term that the proxy finishes: each part that the server may work out becomes an input. Constants that meet
 * an encrypted value stay with the proxy, and so do quotients, whose text would lack their hidden digits.
 */
public final class Splitter {
    /** For terms of single rows. */
    public static final Splitter ROWS = new Splitter(false, aggregate -> {
        throw Errors.misplacedAggregate();
    });

    private static final int LONG_CHOICE = 8;

    private final boolean opensAggregates;
    private final Aggregates aggregates;

    /** Splits an aggregate. */
    interface Aggregates {
        Term split(Term.Aggregate aggregate) throws SqlException, IOException;
    }

    /** @param opensAggregates whether the server makes no groups, so that not even a plain aggregate can be an input */
    Splitter(boolean opensAggregates, Aggregates aggregates) {
        this.opensAggregates = opensAggregates;
        this.aggregates = aggregates;
    }

    /** For a value that is, or is to be compared with or stored in, an encrypted one. */
    public Term value(Term term) throws SqlException, IOException {
        return value(term, false);
    }

    /** @param harmless whether its constants tell nothing of an amount, as those of a factor do not */
    Term value(Term term, boolean harmless) throws SqlException, IOException {
        if (term instanceof Term.Constant || term instanceof Term.Secret || term instanceof Term.Sum) {
            return term;
        } else if (term instanceof Term.Aggregate aggregate) {
            return aggregates.split(aggregate);
        } else if (term instanceof Term.Opaque) {
            if (opensAggregates && term.has(Trait.AGGREGATE)) {
                throw Refusal.CLAUSE.of("this function of an aggregate");
            } else if (!harmless && Shipping.holdsNumber(term)) {
                throw Refusal.SERVER_CONSTANT.of("a function, a subquery or a derived column");
            } else if (term.has(Trait.INEXACT)) {
                throw Refusal.QUOTIENT.of("a subquery or a derived table");
            }
            return term;
        } else if (term.isPlain() && !mustOpen(term)) {
            return Term.Opaque.around(term.text(), List.of(term));
        } else if (term instanceof Term.Call call && isLongPlainChoice(call)) {
            return choice(call, harmless);
        }
        List<Term> operands = new ArrayList<>();
        for (Term operand : term.operands()) {
            boolean factor = !term.isPlain()
                    && term instanceof Term.Call call
                    && Set.of("*", "/").contains(call.name());
            operands.add(
                    term instanceof Term.Call call && Shipping.isCondition(call, operands.size())
                            ? condition(operand)
                            : value(operand, operand.isPlain() && (harmless || factor)));
        }
        Iterator<Term> next = operands.iterator();
        return term.withOperands(operand -> next.next());
    }

    private boolean isLongPlainChoice(Term.Call call) {
        List<Term> operands = call.operands();
        return call.name().equals("CASE")
                && operands.size() > LONG_CHOICE
                && IntStream.range(0, operands.size())
                        .filter(i -> Shipping.isCondition(call, i))
                        .mapToObj(operands::get)
                        .allMatch(test -> test.isPlain()
                                && !testsConstants(test)
                                && !(opensAggregates && test.has(Trait.AGGREGATE)));
    }

    /** The server gives the number of the branch, and not a column for each. */
    private Term choice(Term.Call call, boolean harmless) throws SqlException, IOException {
        StringBuilder branch = new StringBuilder("CASE");
        List<Term> tests = new ArrayList<>();
        List<Term> operands = new ArrayList<>();
        for (Term operand : call.operands()) {
            if (Shipping.isCondition(call, operands.size())) {
                tests.add(operand);
                branch.append(" WHEN ").append(operand.sql()).append(" THEN ").append(tests.size());
                operands.add(Term.Constant.number(Integer.toString(tests.size())));
            } else {
                operands.add(value(operand, harmless && operand.isPlain()));
            }
        }
        operands.add(0, Term.Opaque.around(branch + " END", tests));
        return new Term.Call("CASE OF", operands, null);
    }

    /** For a term of which only the truth counts. */
    public Term condition(Term term) throws SqlException, IOException {
        boolean open = !term.isPlain()
                || (term instanceof Term.Constant constant && constant.kind() != Expr.Literal.Kind.STRING)
                || (opensAggregates && term.has(Trait.AGGREGATE))
                || testsConstants(term);
        return open ? value(term, term.isPlain()) : Term.Opaque.around("((" + term.sql() + ") AND 1)", List.of(term));
    }

    /** What the server can test of a condition that is not all plain: it holds wherever that does. Null if nothing. */
    static @Nullable String implied(Term term) {
        if (term.isPlain() && !testsConstants(term)) {
            return term.has(Trait.COLUMN) && !term.has(Trait.WILD) ? "(" + term.sql() + ")" : null;
        }
        if (!(term instanceof Term.Call call && Set.of("AND", "OR").contains(call.name()))) {
            return null;
        }
        List<String> parts = call.operands().stream()
                .map(Splitter::implied)
                .filter(Objects::nonNull)
                .toList();
        return parts.isEmpty()
                        || (call.name().equals("OR")
                                && parts.size() < call.operands().size())
                ? null
                : "(" + String.join(" " + call.name() + " ", parts) + ")";
    }

    private boolean mustOpen(Term term) {
        return (opensAggregates && term.has(Trait.AGGREGATE))
                || (Shipping.isPredicate(term) ? testsConstants(term) : Shipping.mustStay(term));
    }

    /** As in {@code ? IS NULL OR salary > ?}, where one amount is bound twice. Only the server compares two texts. */
    static boolean testsConstants(Term term) {
        if (!(term instanceof Term.Call call) || !Shipping.isPredicate(call)) {
            return false;
        } else if (call.has(Trait.COLUMN)) {
            return Shipping.isCondition(call, 0) && call.operands().stream().anyMatch(Splitter::testsConstants);
        }
        long texts = call.operands().stream()
                .filter(operand ->
                        operand instanceof Term.Constant constant && constant.kind() == Expr.Literal.Kind.STRING)
                .count();
        return call.all().noneMatch(Term.Opaque.class::isInstance) && (!Shipping.isComparison(call) || texts < 2);
    }
}
