package hermes.sql.term;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block.Output;
import java.util.ArrayList;
import java.util.List;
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
    public static List<Term> choices(Term term) throws SqlException {
        List<Term> all = new ArrayList<>();
        withChoices(term, choice -> {
            all.add(choice);
            return choice;
        });
        return all;
    }

    public static Term withChoices(Term term, Term.Change change) throws SqlException {
        if (inside(term) != null) {
            return within(term, core -> withChoices(core, change));
        }
        if (!(term instanceof Term.Call call && call.name().matches("IF|CASE|CASE OF|COALESCE|IFNULL"))) {
            return change.apply(term);
        }
        List<Term> operands = new ArrayList<>();
        for (Term operand : call.operands()) {
            int i = operands.size();
            boolean tested = call.name().equals("CASE OF")
                    ? i == 0 || (i % 2 == 1 && i + 1 < call.operands().size())
                    : Shipping.isCondition(call, i);
            operands.add(tested ? operand : withChoices(operand, change));
        }
        return new Term.Call(call.name(), operands, null);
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
