package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.term.Block;
import hermes.sql.term.Relay;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The terms by which the proxy groups and sorts. For a plain value the server supplies them, by its collation. If that
 * value is handed on from another query, that query is asked for the key in its place.
 */
record Keys(Probe probe, Splitter splitter) {
    private static final String IDENTITY = "IDENTITY OF";
    private static final String SORT_KEY = "SORT KEY OF";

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
        if (mayBeText(term)) {
            return Term.Call.local(Sameness.WEIGHTS, asking(IDENTITY, term));
        } else if (splitter.leaves(term)) {
            return probe.identity(term);
        }
        Term split = splitter.value(term, term.isPlain());
        if (split instanceof Term.Aggregate extreme
                && ReadPlan.Grouping.BY_RANK.contains(extreme.name())
                && extreme.operands().get(1) instanceof Term.Opaque) {
            List<Term> operands = List.of(
                    extreme.operands().get(0), probe.identity(extreme.operands().get(1)));
            return Term.Call.local(Sameness.WEIGHTS, new Term.Aggregate(extreme.name(), false, operands, null));
        }
        Term chosen = Relay.onlyChoice(split);
        if (chosen != null && !Type.of(probe.column(chosen)).numeric()) {
            Term own = probe.identity(chosen);
            return Term.Call.local(
                    Sameness.WEIGHTS, Relay.withChoices(split, choice -> choice.equals(chosen) ? own : choice));
        }
        return new Term.Stored(split, null);
    }

    List<ReadPlan.Sort> sortKeys(List<Block.Clause> order) throws SqlException, IOException {
        List<ReadPlan.Sort> keys = new ArrayList<>();
        for (Block.Clause key : order) {
            keys.add(new ReadPlan.Sort(sortKey(key.term()), key.descending()));
        }
        return keys;
    }

    /** A number that sorts as the value does. */
    Term sortKey(Term term) throws SqlException, IOException {
        if (mayBeText(term)) {
            return asking(SORT_KEY, term);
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
        Term chosen = Relay.onlyChoice(split);
        if (chosen != null && !Type.of(probe.column(chosen)).numeric()) {
            Term rank = ProxyAggregates.ranked(probe, chosen, chosen).get(0);
            return Relay.withChoices(split, choice -> choice.equals(chosen) ? rank : choice);
        }
        return new Term.Stored(split, null);
    }

    /** Whether it hands on a plain value that need not be a number. */
    private static boolean mayBeText(Term term) {
        Term core = Relay.core(term);
        return !term.isPlain()
                && core.isPlain()
                && core.has(Trait.COLUMN)
                && !(core instanceof Term.Window)
                && !Shipping.hasHiddenDigits(core)
                && (core instanceof Term.Opaque || !Shipping.holdsNumber(core))
                && !(core instanceof Term.Aggregate aggregate
                        && !aggregate.name().matches("M(IN|AX).*|GROUP_CONCAT"));
    }

    private Term asking(String key, Term term) throws SqlException, IOException {
        return splitter.value(Relay.within(term, core -> Term.Call.local(key, core)));
    }

    /** An output for the proxy to work out, which may be a key that the query around has asked for. */
    Term output(Term term) throws SqlException, IOException {
        if (!(Relay.core(term) instanceof Term.Call call
                        && Set.of(IDENTITY, SORT_KEY).contains(call.name()))
                || term.all().noneMatch(call::equals)) {
            return splitter.value(term, term.isPlain());
        }
        Term value = call.operands().get(0);
        if (call.name().equals(IDENTITY)) {
            return identity(value);
        }
        if (splitter.leaves(value) && Sameness.isListed(probe.column(value))) {
            // A subquery gives an ENUM as a text.
            value = Term.Opaque.around("CONCAT(" + value.sql() + ")", List.of(value));
        }
        // NULL has a rank, but must tie with the NULL of a missing row.
        return splitter.leaves(value)
                ? Term.Call.local(
                        "CASE", Term.Opaque.around("(" + value.sql() + ") IS NOT NULL", List.of(value)), sortKey(value))
                : sortKey(value);
    }
}
