package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Window functions that the proxy works out, over the rows or the groups that this splitter is for. */
record ProxyWindows(Probe probe, Splitter splitter) implements Splitter.Windows {
    @Override
    public Term split(Term.Window window) throws SqlException, IOException {
        Keys keys = new Keys(probe, splitter);
        List<Term> order = new ArrayList<>();
        for (Term term : window.order()) {
            order.add(
                    window.frame().measures()
                            ? new Term.Stored(splitter.value(term, term.isPlain()), null)
                            : keys.sortKey(term));
        }
        String name = window.name();
        List<Term> arguments = new ArrayList<>();
        Term first = window.arguments().isEmpty()
                ? Term.Constant.number("1")
                : window.arguments().get(0);
        if (ReadPlan.Grouping.BY_RANK.contains(name + " BY")
                && splitter.leaves(first)
                && ProxyAggregates.needsRank(probe, first)) {
            name += " BY";
            arguments.addAll(ProxyAggregates.ranked(probe, first, first));
        } else {
            for (Term argument : name.equals("COUNT") ? List.of(first) : window.arguments()) {
                arguments.add(splitter.value(argument, argument.isPlain() && window.isPlain()));
            }
        }
        return new Term.Window(
                name, arguments, keys.identities(window.partition()), order, window.descending(), window.frame(), null);
    }
}
