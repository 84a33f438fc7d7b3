package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Term;
import hermes.sql.bind.Term.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The terms by which the proxy groups and sorts. For a plain value the server supplies them, by its collation. */
record Keys(Probe probe, Splitter splitter) {
    /** Terms that are equal where the values are. */
    List<Term> identities(List<Term> terms) throws SqlException, IOException {
        probe.learn(terms.stream().filter(splitter::leaves).toList());
        List<Term> identities = new ArrayList<>();
        for (Term term : terms) {
            identities.add(identity(term));
        }
        return identities;
    }

    Term identity(Term term) throws SqlException, IOException {
        if (term instanceof Term.Inner inner && inner.term().isPlain()) {
            return new Term.Inner(probe.identity(inner.term()));
        }
        return splitter.leaves(term)
                ? probe.identity(term)
                : new Term.Stored(splitter.value(term, term.isPlain()), null);
    }

    /** A number that sorts as the value does. */
    Term sortKey(Term term) throws SqlException, IOException {
        if (term instanceof Term.Inner inner && inner.term().isPlain()) {
            return term;
        } else if (splitter.leaves(term)) {
            return term.has(Trait.WINDOW) ? Term.Opaque.column(term.text()) : probe.rank(term.text());
        }
        Term split = splitter.value(term, term.isPlain());
        if (split instanceof Term.Aggregate extreme
                && ReadPlan.Grouping.BY_RANK.contains(extreme.name())
                && term instanceof Term.Aggregate own
                && own.operands().size() == 1) {
            return new Term.Aggregate(own.name(), false, extreme.operands().subList(0, 1), null);
        }
        return new Term.Stored(split, null);
    }
}
