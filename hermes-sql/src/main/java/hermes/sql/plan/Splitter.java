package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Splits a term that the proxy finishes: each part that the server may work out becomes an input. Constants that meet
 * an encrypted value stay with the proxy, and so do quotients, whose text would lack their hidden digits.
 */
public final class Splitter {
    /** For terms of single rows. */
    public static final Splitter ROWS = new Splitter(false, Aggregates.NONE, false, Windows.NONE);

    private static final int LONG_CHOICE = 8;

    private final boolean opensAggregates;
    private final Aggregates aggregates;
    private final boolean opensWindows;
    private final Windows windows;

    /** Splits an aggregate. */
    interface Aggregates {
        Aggregates NONE = aggregate -> {
            throw Errors.misplacedAggregate();
        };

        Term split(Term.Aggregate aggregate) throws SqlException, IOException;
    }

    /** Splits a window function. */
    interface Windows {
        Windows NONE = window -> {
            throw Errors.misplacedWindow();
        };

        Term split(Term.Window window) throws SqlException, IOException;
    }

    /**
     * @param opensAggregates whether the server's groups are not the query's, so that no aggregate is an input as it is
     * @param opensWindows likewise, whether the server's rows are not those that a window sees
     */
    Splitter(boolean opensAggregates, Aggregates aggregates, boolean opensWindows, Windows windows) {
        this.opensAggregates = opensAggregates;
        this.aggregates = aggregates;
        this.opensWindows = opensWindows;
        this.windows = windows;
    }

    /** Whether the server's rows can hold the term's value. */
    boolean leaves(Term term) {
        return term.isPlain()
                && !(opensAggregates && term.has(Trait.AGGREGATE))
                && !(opensWindows && term.has(Trait.WINDOW));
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
            if (!harmless && aggregate.isPlain() && Shipping.holdsNumber(aggregate)) {
                // It is refused here if the server would have to work the constant out, and so before it is asked.
                ROWS.value(aggregate.operands().get(aggregate.operands().size() - 1));
            }
            return aggregates.split(aggregate);
        } else if (term instanceof Term.Openable subquery) {
            boolean open =
                    !leaves(subquery) || subquery.has(Trait.INEXACT) || (!harmless && Shipping.holdsNumber(subquery));
            return value(open ? subquery.opened() : subquery.plain(), harmless);
        } else if (term instanceof Term.Opaque) {
            if (!leaves(term)) {
                throw Refusal.CLAUSE.of(
                        term.has(Trait.WINDOW) ? "this form of a window function" : "this function of an aggregate");
            } else if (!harmless && Shipping.holdsNumber(term)) {
                throw Refusal.SERVER_CONSTANT.of("a function, a subquery or a derived column");
            } else if (term.has(Trait.INEXACT)) {
                throw Refusal.QUOTIENT.of("a subquery or a derived table");
            }
            return term;
        } else if (term.isPlain() && !mustOpen(term)) {
            return Term.Opaque.around(term.text(), List.of(term));
        } else if (term instanceof Term.Window window) {
            return windows.split(window);
        } else if (term instanceof Term.Call call && isLongPlainChoice(call)) {
            return choice(call, harmless);
        }
        List<Term> operands = new ArrayList<>();
        for (Term operand : term.operands()) {
            boolean factor = !term.isPlain()
                    && term instanceof Term.Call call
                    && Set.of("*", "/", "CONCAT").contains(call.name());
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
                        .allMatch(test -> leaves(test) && !Shipping.testsConstants(test));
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
        boolean open = !leaves(term)
                || (term instanceof Term.Constant constant && constant.kind() != Expr.Literal.Kind.STRING)
                || Shipping.testsConstants(term);
        return open ? value(term, term.isPlain()) : Term.Opaque.around("((" + term.sql() + ") AND 1)", List.of(term));
    }

    private boolean mustOpen(Term term) {
        return !leaves(term) || (Shipping.isPredicate(term) ? Shipping.testsConstants(term) : Shipping.mustStay(term));
    }
}
