package hermes.sql.term;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.term.Block.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Terms that only hand on a value from another query: a subquery, or a column of a table that the proxy finishes. */
public final class Relay {
    private Relay() {}

    /** The term that it hands on; null if it works something out itself. */
    public static @Nullable Term inside(Term term) {
        if (term instanceof Term.Subquery subquery && subquery.lookup().kind() == Lookup.Kind.VALUE) {
            return subquery.lookup().rows().outputs().get(0).term();
        } else if (term instanceof Term.Held held) {
            return held.column();
        } else if (term instanceof Term.Inner inner) {
            return inner.term();
        }
        return term instanceof Term.Local || (term instanceof Term.Stored stored && stored.field() == null)
                ? term.operands().get(0)
                : null;
    }

    /** The innermost of those, which may be the term itself. */
    public static Term core(Term term) {
        Term inside = inside(term);
        return inside == null ? term : core(inside);
    }

    /** The values among which a term chooses, through any number of CASEs and the like; or else its core. */
    public static List<Term> choices(Term term) {
        Term core = core(term);
        if (!(core instanceof Term.Call call && chooses(call))) {
            return List.of(core);
        }
        return IntStream.range(0, call.operands().size())
                .filter(i -> !isTested(call, i))
                .mapToObj(call.operands()::get)
                .flatMap(operand -> choices(operand).stream())
                .toList();
    }

    /** The one input that a choice gives wherever it is not NULL, as in a pivot; null if there is none. */
    public static @Nullable Term onlyChoice(Term term) {
        List<Term> values = choices(term).stream()
                .filter(choice -> !(choice instanceof Term.Constant none && none.kind() == Expr.Literal.Kind.NULL))
                .distinct()
                .toList();
        if (!(term instanceof Term.Call) || values.size() != 1 || !(values.get(0) instanceof Term.Opaque only)) {
            return null;
        }
        // One that another query hands on means nothing in this one.
        return term.all()
                        .noneMatch(part -> inside(part) != null && choices(part).contains(only))
                ? only
                : null;
    }

    public static Term withChoices(Term term, Term.Change change) throws SqlException {
        if (inside(term) != null) {
            return within(term, core -> withChoices(core, change));
        }
        if (!(term instanceof Term.Call call && chooses(call))) {
            return change.apply(term);
        }
        List<Term> operands = new ArrayList<>();
        for (Term operand : call.operands()) {
            operands.add(isTested(call, operands.size()) ? operand : withChoices(operand, change));
        }
        return new Term.Call(call.name(), operands, null);
    }

    private static boolean chooses(Term.Call call) {
        return call.name().matches("IF|CASE|CASE OF|COALESCE|IFNULL");
    }

    private static boolean isTested(Term.Call call, int operand) {
        return call.name().equals("CASE OF")
                ? operand == 0
                        || (operand % 2 == 1 && operand + 1 < call.operands().size())
                : Shipping.isCondition(call, operand);
    }

    /** The term with a change to its core, which must keep NULL as NULL: a missing row gives that. */
    public static Term within(Term term, Term.Change change) throws SqlException {
        Term inside = inside(term);
        if (inside == null) {
            return change.apply(term);
        }
        Term changed = within(inside, change);
        if (term instanceof Term.Subquery subquery) {
            Lookup lookup = subquery.lookup();
            Block rows = lookup.rows().giving(List.of(Output.unnamed(changed)));
            return new Term.Subquery(
                    new Lookup(lookup.kind(), "", rows, lookup.keyed(), lookup.arguments()), subquery.operands());
        } else if (term instanceof Term.Held held) {
            return new Term.Held(held.table(), held.key(), changed);
        }
        return term instanceof Term.Inner ? new Term.Inner(changed) : term.withOperands(operand -> changed);
    }
}
