package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Block.Clause;
import hermes.sql.bind.Term;
import hermes.sql.bind.Term.Trait;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides for each clause of a query who does it. */
final class ClauseSplitter {
    private final Settings settings;
    private final Probe probe;
    private final Block block;

    ClauseSplitter(Settings settings, Probe probe, Block block) {
        this.settings = settings;
        this.probe = probe;
        this.block = block;
    }

    Split split() throws SqlException, IOException {
        boolean serverGroups = block.inner() == null
                && block.where().stream().allMatch(Term::isPlain)
                && block.keys().stream().allMatch(key -> key.term().isPlain());
        Split split = null;
        if (serverGroups || !block.isGrouped()) {
            ServerAggregates aggregates = new ServerAggregates(settings, probe);
            split = split(new Splitter(false, aggregates), false);
            split = aggregates.areEnough() ? split : null;
        }
        if (split == null) {
            split = split(new Splitter(true, new ProxyAggregates(probe)), true);
        }
        boolean otherRows = block.inner() != null
                || !split.filter().isEmpty()
                || split.proxyGroups()
                || !split.having().isEmpty();
        if (otherRows && block.results().anyMatch(term -> term.has(Trait.WINDOW))) {
            throw Refusal.CLAUSE.of("a window function and a condition or group");
        }
        if (!split.keepsRows()
                && Stream.concat(block.results(), block.where().stream()).anyMatch(term -> term.has(Trait.STATEFUL))) {
            throw Refusal.CLAUSE.of("an assignment to a variable and a condition, group or order");
        }
        if (!split.keepsRows() && block.locking().toUpperCase(Locale.ROOT).endsWith("SKIP LOCKED")) {
            // It would lock every row that it reads, and leave none for other workers.
            throw Refusal.CLAUSE.of("SKIP LOCKED and a condition or order");
        }
        return split;
    }

    private Split split(Splitter splitter, boolean proxyGroups) throws SqlException, IOException {
        List<String> serverWhere = new ArrayList<>();
        List<Term> filter = new ArrayList<>();
        boolean guarded = !block.where().stream().allMatch(Term::isPlain);
        for (Term term : block.where()) {
            // As in "? > 0 AND salary > ?", where one amount is bound twice.
            boolean whole = term.isPlain() && !(guarded && Splitter.testsConstants(term));
            String sql = block.inner() != null ? null : whole ? "(" + term.sql() + ")" : Splitter.implied(term);
            if (sql != null) {
                serverWhere.add(sql);
            }
            if (sql == null || !whole) {
                filter.add(Splitter.ROWS.condition(term));
            }
        }
        boolean server = !proxyGroups && block.inner() == null;
        List<String> serverHaving = new ArrayList<>();
        List<Term> having = new ArrayList<>();
        for (Clause conjunct : block.having()) {
            if (server && conjunct.sql() != null) {
                serverHaving.add("(" + conjunct.sql() + ")");
            } else {
                having.add(splitter.condition(conjunct.term()));
            }
        }
        List<@Nullable Term> outputs = new ArrayList<>();
        for (Block.Output output : block.outputs()) {
            Term term = output.term();
            outputs.add(
                    isGiven(term, proxyGroups) || term instanceof Term.Inner
                            ? null
                            : splitter.value(term, term.isPlain()));
        }
        List<Term> keys = identities(
                server ? List.of() : block.keys().stream().map(Clause::term).toList(), Splitter.ROWS, false);
        List<String> serverGroups = server ? serverGroups() : List.of();
        List<Clause> order = order(!server || serverGroups.size() > block.keys().size());
        int kept = order.size();
        while (kept > 0 && block.inner() == null && isGiven(order.get(kept - 1).term(), proxyGroups)) {
            kept--;
        }
        List<String> serverOrder = order.subList(kept, order.size()).stream()
                .map(key -> (server ? key.sql() : key.term().sql()) + (key.descending() ? " DESC" : ""))
                .toList();
        List<ReadPlan.Sort> sort = new ArrayList<>();
        for (Clause key : order.subList(0, kept)) {
            sort.add(new ReadPlan.Sort(sortKey(key.term(), splitter, proxyGroups), key.descending()));
        }
        return new Split(
                serverWhere,
                filter,
                serverGroups,
                proxyGroups,
                keys,
                serverHaving,
                having,
                outputs,
                identities(block.distinct(), splitter, proxyGroups),
                serverOrder,
                sort);
    }

    /** Whether the server's rows can hold the term's value. */
    private static boolean isGiven(Term term, boolean proxyGroups) {
        return term.isPlain() && (!proxyGroups || !term.has(Trait.AGGREGATE));
    }

    private List<String> serverGroups() throws SqlException, IOException {
        List<String> keys = new ArrayList<>();
        if (block.results().flatMap(Term::all).anyMatch(term -> term instanceof Term.Aggregate && !term.isPlain())) {
            probe.learn(block.keys().stream().map(Clause::term).toList());
            for (Clause key : block.keys()) {
                String digest = probe.digest(key.term());
                if (digest != null) {
                    keys.add(digest);
                }
            }
        }
        block.keys().forEach(key -> keys.add(key.sql() + (key.descending() ? " DESC" : "")));
        return keys;
    }

    /** @param regrouped whether the groups are not made by the client's own GROUP BY, by which MariaDB also sorts */
    private List<Clause> order(boolean regrouped) {
        boolean implied =
                regrouped && settings.rules().mariadb() && block.order().isEmpty();
        return (implied ? block.keys() : block.order())
                .stream().filter(key -> !(key.term() instanceof Term.Constant)).toList();
    }

    private Term sortKey(Term term, Splitter splitter, boolean proxyGroups) throws SqlException, IOException {
        if (term instanceof Term.Inner inner && inner.term().isPlain()) {
            return term;
        } else if (isGiven(term, proxyGroups)) {
            return term.has(Trait.WINDOW) ? Term.Opaque.column(term.text()) : probe.rank(term.text());
        }
        Term split = splitter.value(term, term.isPlain());
        if (split instanceof Term.Aggregate extreme && ReadPlan.Grouping.BY_RANK.contains(extreme.name())) {
            Term rank = extreme.operands().get(0);
            Term present = Term.Call.local(
                    "CASE", Term.Opaque.column("(" + extreme.operands().get(1).sql() + ") IS NOT NULL"), rank);
            return new Term.Aggregate(extreme.name().substring(0, 3), false, List.of(present), null);
        }
        return new Term.Stored(split, null);
    }

    private List<Term> identities(List<Term> terms, Splitter splitter, boolean proxyGroups)
            throws SqlException, IOException {
        probe.learn(terms.stream().filter(term -> isGiven(term, proxyGroups)).toList());
        List<Term> identities = new ArrayList<>();
        for (Term term : terms) {
            identities.add(
                    term.isPlain() && !isGiven(term, proxyGroups)
                            ? new Term.Stored(splitter.value(term, true), null)
                            : probe.identity(term, splitter));
        }
        return identities;
    }
}
