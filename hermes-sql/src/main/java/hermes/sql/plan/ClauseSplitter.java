package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Lookup;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formulas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides for each clause of a query who does it. */
final class ClauseSplitter {
    private final Settings settings;
    private final Probe probe;
    private final Block block;
    private final Lookup.@Nullable Keyed keyed;

    /** Who makes the groups. */
    private enum Groups {
        /** Also where there are none. */
        SERVER,
        /** The server makes the one group of a keyed subquery, for each key. */
        BY_KEY,
        PROXY
    }

    ClauseSplitter(Settings settings, Probe probe, Block block, Lookup.@Nullable Keyed keyed) {
        this.settings = settings;
        this.probe = probe;
        this.block = block;
        this.keyed = keyed;
    }

    Split split() throws SqlException, IOException {
        boolean serverGroups = block.inner() == null
                && block.where().stream().allMatch(Term::isPlain)
                && (keyed == null
                        ? block.keys().stream().allMatch(key -> key.term().isPlain())
                        : block.keys().isEmpty()
                                && block.results().flatMap(Term::all).allMatch(ClauseSplitter::skipsNull));
        Split split = null;
        if (serverGroups || !block.isGrouped()) {
            ServerAggregates aggregates = new ServerAggregates(settings, probe, block);
            split = keyed == null || !block.isGrouped()
                    ? split(aggregates, Groups.SERVER)
                    : split(aggregate -> aggregates.split(ofRealRows(aggregate, keyed.present())), Groups.BY_KEY);
            split = aggregates.areEnough() ? split : null;
        }
        if (split == null) {
            split = split(new ProxyAggregates(probe), Groups.PROXY);
        }
        boolean otherRows = keyed != null || !split.keepsRows();
        if (otherRows
                && Stream.concat(block.results(), block.where().stream()).anyMatch(term -> term.has(Trait.STATEFUL))) {
            throw Refusal.CLAUSE.of("an assignment to a variable and a condition, group or order");
        }
        if (otherRows && block.locking().toUpperCase(Locale.ROOT).endsWith("SKIP LOCKED")) {
            // It would lock every row that it reads, and leave none for other workers.
            throw Refusal.CLAUSE.of("SKIP LOCKED and a condition or order");
        }
        return split;
    }

    private static boolean skipsNull(Term term) {
        return !(term instanceof Term.Aggregate aggregate)
                || (aggregate.operands().size() < 2 && Formulas.knowsAggregate(aggregate.name()));
    }

    /** Without the row that an outer join makes up for a key that has none. */
    private static Term.Aggregate ofRealRows(Term.Aggregate aggregate, Term present) {
        Term operand =
                aggregate.operands().isEmpty() ? present : aggregate.operands().get(0);
        String sql = operand.isPlain() ? "CASE WHEN " + present.sql() + " THEN " + operand.sql() + " END" : null;
        return new Term.Aggregate(
                aggregate.name(),
                aggregate.distinct(),
                List.of(new Term.Call("CASE", List.of(present, operand), sql)),
                sql == null ? null : aggregate.name() + (aggregate.distinct() ? "(DISTINCT " : "(") + sql + ")");
    }

    /** Without GROUP BY only an aggregate makes one row of all, and the query around may have asked for none. */
    private boolean hasLostItsAggregates() {
        return block.isGrouped()
                && block.keys().isEmpty()
                && block.outputs().stream().noneMatch(output -> output.term().has(Trait.AGGREGATE));
    }

    private boolean hasWindows() {
        return block.results().anyMatch(term -> term.has(Trait.WINDOW));
    }

    /** MariaDB puts the groups into a table for the windows, which drops the hidden digits of their aggregates. */
    private Splitter.Aggregates beforeWindows(Splitter.Aggregates aggregates) {
        return aggregate -> {
            Term split = aggregates.split(aggregate);
            return settings.rules().mariadb() && hasWindows() && Shipping.hasHiddenDigits(aggregate)
                    ? new Term.Stored(split, null)
                    : split;
        };
    }

    private Split split(Splitter.Aggregates given, Groups groups) throws SqlException, IOException {
        Splitter.Aggregates aggregates = beforeWindows(given);
        List<String> serverWhere = new ArrayList<>();
        List<Term> filter = where(serverWhere);
        Splitter ofGroups = new Splitter(groups != Groups.SERVER, aggregates, false, Splitter.Windows.NONE);
        boolean server = groups == Groups.SERVER && block.inner() == null;
        List<String> serverHaving = new ArrayList<>();
        List<Term> having = new ArrayList<>();
        boolean guarded =
                !block.having().stream().allMatch(conjunct -> conjunct.term().isPlain());
        for (Clause conjunct : block.having()) {
            if (server
                    && keyed == null
                    && conjunct.sql() != null
                    && !(guarded && Shipping.testsConstants(conjunct.term()))) {
                serverHaving.add("(" + conjunct.sql() + ")");
            } else {
                having.add(ofGroups.condition(conjunct.term()));
            }
        }
        if (server && hasLostItsAggregates()) {
            serverHaving.add("COUNT(*) >= 0");
        }
        boolean otherRows = !server || keyed != null || !filter.isEmpty() || !having.isEmpty();
        Splitter splitter =
                new Splitter(groups != Groups.SERVER, aggregates, otherRows, new ProxyWindows(probe, ofGroups));
        // What is refused for its constants must be so before the server is asked about any key.
        List<@Nullable Term> outputs = outputs(splitter, groups);
        List<Term> keys = new Keys(probe, Splitter.ROWS)
                .identities(
                        server
                                ? List.of()
                                : block.keys().stream().map(Clause::term).toList());
        List<String> serverGroups = groups == Groups.BY_KEY ? byKey() : server ? serverGroups() : List.of();
        List<Clause> order = block.isGrouped() && block.keys().isEmpty()
                ? List.of()
                : order(!server || serverGroups.size() > block.keys().size());
        int kept = order.size();
        while (kept > 0
                && block.inner() == null
                && splitter.leaves(order.get(kept - 1).term())) {
            kept--;
        }
        List<String> serverOrder = order.subList(kept, order.size()).stream()
                .map(key -> (server ? key.sql() : key.term().sql()) + (key.descending() ? " DESC" : ""))
                .toList();
        Keys ofResults = new Keys(probe, splitter);
        List<ReadPlan.Sort> sort = new ArrayList<>();
        for (Clause key : order.subList(0, kept)) {
            sort.add(new ReadPlan.Sort(ofResults.sortKey(key.term()), key.descending()));
        }
        return new Split(
                block.from() + Split.clause(keyed == null ? " WHERE " : " AND ", " AND ", serverWhere),
                filter,
                serverGroups,
                groups == Groups.PROXY,
                keys,
                serverHaving,
                having,
                outputs,
                ofResults.identities(block.distinct()),
                serverOrder,
                sort);
    }

    /** Gives the proxy's conditions, and adds the server's to the list. */
    private List<Term> where(List<String> serverWhere) throws SqlException, IOException {
        List<Term> filter = new ArrayList<>();
        boolean guarded = !block.where().stream().allMatch(Term::isPlain);
        for (Term term : block.where()) {
            // As in "? > 0 AND salary > ?", where one amount is bound twice.
            boolean whole = term.isPlain() && !(guarded && Shipping.testsConstants(term));
            String sql = block.inner() != null ? null : whole ? "(" + term.sql() + ")" : Shipping.implied(term);
            if (sql != null) {
                serverWhere.add(sql);
            }
            if (sql == null || !whole) {
                filter.add(Splitter.ROWS.condition(term));
            }
        }
        return filter;
    }

    private List<@Nullable Term> outputs(Splitter splitter, Groups groups) throws SqlException, IOException {
        // For these the server uses a temporary table, which spells each value with its type's decimals.
        boolean inTable = !block.distinct().isEmpty() || hasWindows();
        List<@Nullable Term> outputs = new ArrayList<>();
        for (Block.Output output : block.outputs()) {
            Term term = output.term();
            Term split =
                    splitter.leaves(term) || term instanceof Term.Inner ? null : new Keys(probe, splitter).output(term);
            outputs.add(split == null || split.isInput() || !inTable ? split : new Term.Stored(split, null));
        }
        if (keyed != null) {
            outputs.add(keyed.key());
            outputs.add(groups == Groups.BY_KEY ? Term.Constant.number("1") : keyed.present());
        }
        return outputs;
    }

    private List<String> byKey() {
        Lookup.Keyed outer = Objects.requireNonNull(keyed);
        return Stream.concat(Stream.of(outer.key()), outer.columns().stream())
                .map(Term::text)
                .toList();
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
}
