package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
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
import java.util.function.UnaryOperator;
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
        /** The server makes them, and neither tests nor sorts them. */
        SERVER_ALONE,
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
                    ? onServer(aggregates)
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

    /**
     * Beside a window, MariaDB may ignore HAVING and ORDER BY if it makes groups by sorting, as it does for a loadable
     * aggregate.
     */
    private Split onServer(ServerAggregates aggregates) throws SqlException, IOException {
        Split split = split(aggregates, Groups.SERVER);
        boolean faulty = settings.rules().mariadb()
                && !split.serverGroups().isEmpty()
                && !split.all(Term.Total.class).isEmpty()
                && (hasWindows() || split.inputs().stream().anyMatch(Probe::isRank));
        return faulty ? split(aggregates, Groups.SERVER_ALONE) : split;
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
        boolean trusted = groups != Groups.SERVER_ALONE;
        boolean regroups = trusted && groups != Groups.SERVER;
        Splitter ofGroups = new Splitter(regroups, aggregates, false, Splitter.Windows.NONE);
        boolean server = !regroups && block.inner() == null;
        List<String> serverHaving = new ArrayList<>();
        List<Term> having = new ArrayList<>();
        boolean guarded =
                !block.having().stream().allMatch(conjunct -> conjunct.term().isPlain());
        for (Clause conjunct : block.having()) {
            if (server
                    && trusted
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
        Splitter splitter = new Splitter(regroups, aggregates, otherRows, new ProxyWindows(probe, ofGroups));
        // What is refused for its constants must be so before the server is asked about any key.
        List<@Nullable Term> outputs = outputs(splitter, groups);
        List<Term> keys = new Keys(probe, Splitter.ROWS).identities(server ? List.of() : terms(block.keys()));
        // A position counts the plain outputs, and is wrong once the server is not sent one of them.
        UnaryOperator<Clause> sent = server
                        && block.outputs().stream()
                                .map(Block.Output::term)
                                .allMatch(term -> !term.isPlain() || splitter.leaves(term))
                ? key -> key
                : Clause::detached;
        List<String> serverGroups = groups == Groups.BY_KEY ? byKey() : server ? serverGroups(sent) : List.of();
        List<Clause> order =
                order(!server || !trusted || serverGroups.size() > block.keys().size());
        int kept = order.size();
        while (kept > 0
                && trusted
                && block.inner() == null
                && splitter.leaves(order.get(kept - 1).term())) {
            kept--;
        }
        List<String> serverOrder = order.subList(kept, order.size()).stream()
                .map(sent)
                .map(ClauseSplitter::directed)
                .toList();
        Keys ofResults = new Keys(probe, splitter);
        List<ReadPlan.Sort> sort = ofResults.sortKeys(order.subList(0, kept));
        requireDrawnOnce(terms(order.subList(0, kept)));
        requireDrawnOnce(block.distinct());
        requireDrawnOnce(server ? List.of() : terms(block.keys()));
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

    /** The server would work a random output out again for its key. */
    private void requireDrawnOnce(List<Term> keys) throws SqlException {
        for (Term key : keys) {
            if (key.isPlain()
                    && Sameness.isRandom(key.text())
                    && block.outputs().stream()
                            .map(Block.Output::term)
                            .anyMatch(output -> output.isPlain()
                                    && key.text().contains(output.text())
                                    && Sameness.isRandom(output.text()))) {
                throw Refusal.CLAUSE.of("sorting or grouping by a random item of the select list");
            }
        }
    }

    private static List<Term> terms(List<Clause> clauses) {
        return clauses.stream().map(Clause::term).toList();
    }

    private static String directed(Clause key) {
        return key.sql() + (key.descending() ? " DESC" : "");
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
            if (sql != null && mayBeHashed(sql)) {
                serverWhere.add(Sameness.testedAgain(sql));
            }
            // Only there, since any condition makes the server run its query once more, to find the packs.
            if (block.inner() == null && block.hasOuterJoin()) {
                Stream.ofNullable(Shipping.presence(term, true)).forEach(serverWhere::add);
            }
            if (sql == null || !whole) {
                filter.add(Splitter.ROWS.condition(term));
            }
        }
        return filter;
    }

    private boolean mayBeHashed(String sql) {
        return keyed != null
                && !settings.rules().mariadb()
                && !Sameness.isRandom(sql)
                && keyed.columns().stream().anyMatch(outer -> sql.contains(outer.text()));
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

    private List<String> serverGroups(UnaryOperator<Clause> sent) throws SqlException, IOException {
        List<String> keys = new ArrayList<>();
        if (block.results().flatMap(Term::all).anyMatch(term -> term instanceof Term.Aggregate && !term.isPlain())) {
            probe.learn(terms(block.keys()));
            for (Clause key : block.keys()) {
                String digest = probe.digest(key.term());
                if (digest != null) {
                    keys.add(digest);
                }
            }
        }
        block.keys().forEach(key -> keys.add(directed(sent.apply(key))));
        return keys;
    }

    /** @param regrouped whether the groups are not made by the client's own GROUP BY, by which MariaDB also sorts */
    private List<Clause> order(boolean regrouped) {
        if (block.isGrouped() && block.keys().isEmpty()) {
            return List.of();
        }
        boolean implied =
                regrouped && settings.rules().mariadb() && block.order().isEmpty();
        return (implied ? block.keys() : block.order())
                .stream().filter(key -> !(key.term() instanceof Term.Constant)).toList();
    }
}
