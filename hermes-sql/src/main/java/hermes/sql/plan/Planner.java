package hermes.sql.plan;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Environment;
import hermes.sql.bind.Sameness;
import hermes.sql.plan.ReadPlan.Result;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Limit;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Lookup;
import hermes.sql.term.Select;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans queries. */
public record Planner(Settings settings, Describer describer) {
    /** For a query whose rows go to the client. */
    public ReadPlan statement(Block block) throws SqlException, IOException {
        Limit limit = block.limit();
        boolean limited = !limit.isGiven() && settings.selectLimit() < Limit.ALL;
        return plan(block, limited ? new Limit(0, settings.selectLimit(), limit.countsAll()) : limit, null);
    }

    /** For a query whose rows the proxy uses itself. */
    public ReadPlan part(Block block) throws SqlException, IOException {
        return plan(block, block.limit(), null);
    }

    /** See {@link Environment#export}. */
    public Environment.@Nullable Export export(Block query) throws SqlException, IOException {
        Block block = query.isPlain()
                        && query.order().isEmpty()
                        && query.having().stream().allMatch(test -> test.sql() != null)
                ? query.distinctOnServer()
                : query;
        if (block.inner() != null || !block.distinct().isEmpty()) {
            return null;
        }
        Probe probe = new Probe(settings, describer, block);
        Split split =
                new ClauseSplitter(settings, probe, block.limit().isGiven() ? block : block.unordered(), null).split();
        if (split.proxyGroups()
                || !split.all(Term.Window.class).isEmpty()
                || (block.limit().isGiven() && !split.keepsRows())) {
            return null;
        }
        Map<String, String> items = Output.named(block.outputs().stream()
                .filter(output -> output.term().isPlain())
                .toList());
        List<Term> inputs = split.inputs();
        inputs.forEach(input -> items.put(carrier(inputs, input), Term.column(probe.allowed(input))));
        items.put(Quoting.name(Environment.Export.PRESENT), "1");
        Term.Change carried = input -> Term.carried(input, carrier(inputs, input));
        Map<Integer, Term> outputs = new HashMap<>();
        for (int i = 0; i < split.outputs().size(); i++) {
            Term term = split.outputs().get(i);
            if (term != null) {
                outputs.put(i, term.withInputs(carried));
            }
        }
        List<Term> conditions = new ArrayList<>();
        for (Term term :
                Stream.concat(split.filter().stream(), split.having().stream()).toList()) {
            conditions.add(term.withInputs(carried));
        }
        String rest = split.clauses() + (block.limit().isGiven() ? limit(block.limit()) : "") + " " + block.locking();
        return new Environment.Export(
                new Select(block.with().own(), block.nestedOptions(), items, rest.strip()), outputs, conditions);
    }

    private static String carrier(List<Term> inputs, Term input) {
        return Quoting.name("hermes$" + (inputs.indexOf(input) + 1));
    }

    private ReadPlan plan(Block given, Limit limit, Lookup.@Nullable Keyed keyed) throws SqlException, IOException {
        Block block = pushedDown(given);
        Sameness.requireOwnTables(block.with().all(), block.from());
        Probe probe = new Probe(settings, describer, block);
        Split split = new ClauseSplitter(settings, probe, block, keyed).split();
        Block inner = block.inner();
        int first = inner == null ? 0 : inner.outputs().size();
        Iterator<Column> described = validated(block, split, probe).iterator();
        List<Output> fed = new ArrayList<>();
        List<Result> results = new ArrayList<>();
        for (Term term : split.outputs()) {
            Output output = results.size() < block.outputs().size()
                    ? block.outputs().get(results.size())
                    : Output.unnamed(new Term.Local(Objects.requireNonNull(term)));
            Column column = output.term().isPlain() && described.hasNext() ? described.next() : null;
            results.add(
                    term == null
                            ? new Result.HandedOn(output.label(), first + fed.size(), column)
                            : new Result.Computed(output.label(), term, column));
            if (term == null) {
                fed.add(
                        !split.proxyGroups() && inner == null
                                ? output
                                : Output.unnamed(inner == null ? output.term() : probe.allowed(output.term())));
            }
        }
        Map<Term, Integer> inputs = new LinkedHashMap<>();
        for (Term input : split.inputs()) {
            inputs.put(input, first + fed.size());
            fed.add(Output.unnamed(probe.allowed(input)));
        }
        boolean serverLimits = inner == null && keyed == null && split.keepsRows() && !limit.countsAll();
        return new ReadPlan(
                inner == null ? sent(block, fed, split, serverLimits ? limit : Limit.NONE) : finished(inner, fed),
                inputs,
                subqueries(split),
                joins(split),
                split.filter(),
                !split.proxyGroups()
                        ? null
                        : new ReadPlan.Grouping(
                                split.keys(), split.all(Term.Aggregate.class), withoutRows(block, split, fed, keyed)),
                split.having(),
                split.all(Term.Window.class),
                results,
                split.distinct(),
                split.sort(),
                serverLimits ? Limit.NONE : limit,
                serverLimits ? limit.offset() : 0);
    }

    private Map<Term.Subquery, ReadPlan> subqueries(Split split) throws SqlException, IOException {
        Map<Term.Subquery, ReadPlan> plans = new LinkedHashMap<>();
        for (Term.Subquery subquery : split.all(Term.Subquery.class)) {
            Lookup lookup = subquery.lookup();
            plans.put(subquery, plan(lookup.rows(), lookup.rows().limit(), lookup.keyed()));
        }
        return plans;
    }

    /** A held table is run for the columns that are used. */
    private List<ReadPlan.Join> joins(Split split) throws SqlException, IOException {
        List<ReadPlan.Join> joins = new ArrayList<>();
        for (List<Term.Held> columns : split.all(Term.Held.class).stream()
                .collect(Collectors.groupingBy(Term.Held::key, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            List<Output> outputs =
                    columns.stream().map(held -> Output.unnamed(held.column())).toList();
            joins.add(new ReadPlan.Join(columns, part(columns.get(0).table().extended(outputs, List.of()))));
        }
        return joins;
    }

    /** The plain conditions on a query's rows go to the server, if it makes no difference when they are tested. */
    private static Block pushedDown(Block block) {
        Block inner = block.inner();
        if (inner == null || !inner.isMergeable()) {
            return block;
        }
        Map<Boolean, List<Term>> plain = block.where().stream().collect(Collectors.partitioningBy(Term::isPlain));
        return block.reading(
                inner.extended(List.of(), Objects.requireNonNull(plain.get(true))),
                Objects.requireNonNull(plain.get(false)));
    }

    /** Where the proxy makes the groups, the server still says whether they are valid, and types the plain outputs. */
    private List<Column> validated(Block block, Split split, Probe probe) throws SqlException, IOException {
        if (!split.proxyGroups() || block.inner() != null) {
            return List.of();
        }
        List<Term> terms = block.outputs().stream().map(Output::term).toList();
        List<String> items = new ArrayList<>(
                terms.stream().filter(Term::isPlain).map(Term::text).toList());
        terms.stream().filter(Term.Cell.class::isInstance).map(Term::column).forEach(items::add);
        items.add("COUNT(*)");
        return describer.describe(
                block.with().all() + "SELECT " + String.join(", ", items) + " " + split.serverRows() + probe.groupBy());
    }

    private @Nullable String withoutRows(Block block, Split split, List<Output> fed, Lookup.@Nullable Keyed keyed)
            throws SqlException {
        Set<Term> outside = new HashSet<>();
        block.outputs().stream()
                .map(Output::term)
                .filter(term -> term.isPlain() && !term.has(Term.Trait.AGGREGATE) && !term.has(Term.Trait.WINDOW))
                .forEach(outside::add);
        Stream.concat(
                        split.outputs().stream().limit(block.outputs().size()).filter(Objects::nonNull),
                        split.having().stream())
                .forEach(term -> noteOutside(term, outside));
        if (!block.keys().isEmpty() || outside.isEmpty()) {
            return null;
        } else if (block.inner() != null && outside.stream().anyMatch(term -> term.has(Term.Trait.COLUMN))) {
            throw Refusal.CLAUSE.of("a column beside an aggregate over a derived table");
        } else if (keyed != null) {
            // Any row of a key stands for none, which is right for all but the subquery's own columns.
            if (outside.stream()
                    .anyMatch(term ->
                            term.has(Term.Trait.COLUMN) && !keyed.columns().contains(term))) {
                throw Refusal.SUBQUERY.of("a correlated subquery with a plain value beside its aggregate");
            }
            return null;
        }
        Block inner = block.inner();
        // Without the query's conditions, MySQL no longer sees that they fix a column.
        String form = settings.rules().mariadb() ? "%s" : "ANY_VALUE(%s)";
        return Stream.concat(
                        inner == null
                                ? Stream.empty()
                                : inner.outputs().stream().map(output -> "NULL"),
                        fed.stream()
                                .map(output -> outside.contains(output.term())
                                        ? form.formatted(output.term().text())
                                        : "NULL"))
                .collect(Collectors.joining(
                        ", ",
                        block.with().all() + "SELECT ",
                        inner == null ? ", COUNT(*) " + block.from() + " WHERE FALSE LIMIT 1" : " LIMIT 1"));
    }

    private static void noteOutside(Term term, Set<Term> outside) {
        if (term instanceof Term.Opaque) {
            outside.add(term);
        } else if (!(term instanceof Term.Aggregate)) {
            term.operands().forEach(operand -> noteOutside(operand, outside));
        }
    }

    private ReadPlan.Feed finished(Block inner, List<Output> fed) throws SqlException, IOException {
        List<Output> outputs = fed.stream()
                .map(output -> output.term() instanceof Term.Inner wrapped ? Output.unnamed(wrapped.term()) : output)
                .toList();
        return new ReadPlan.Feed.Finished(part(inner.extended(outputs, List.of())));
    }

    private ReadPlan.Feed sent(Block block, List<Output> fed, Split split, Limit limit) throws SqlException {
        List<String> items = fed.stream()
                .map(output -> output.term().isPlain() ? item(output, fed) : Term.column(output.term()))
                .toList();
        Sameness.requireOwnTables(block.with().all(), split.clauses() + items);
        List<String> shown = items.isEmpty() ? List.of("1") : items;
        String rows = limit.isGiven() ? limit(limit) : " LIMIT " + Limit.ALL;
        // The session's own limit is for the client's rows, and an inner query keeps its order only with a limit.
        boolean alone = limit.isGiven() || settings.selectLimit() < Limit.ALL;
        // One that MySQL merges can lose the unmatched rows of an outer join beside NOT IN.
        boolean nested = limit.isGiven()
                || (!settings.rules().mariadb()
                        && block.hasOuterJoin()
                        && block.where().stream().anyMatch(term -> term.has(Term.Trait.WILD)))
                || !split.serverOrder().isEmpty()
                || !split.serverGroups().isEmpty();
        return new ReadPlan.Feed.Sent(
                block.with().all() + select(block, block.options(), shown, split, alone ? rows : ""),
                block.with().all() + select(block, block.nestedOptions(), shown, split, nested ? rows : ""),
                !block.locking().isEmpty());
    }

    /** A column that only the proxy needs must not make the name of an output ambiguous. */
    private static String item(Output output, List<Output> all) {
        String name = output.term().text().replaceAll("[()`\"]|.*\\.", "");
        boolean clashes = output.label().isEmpty()
                && output.alias() == null
                && all.stream()
                        .anyMatch(other -> other.label().equalsIgnoreCase(name)
                                && !other.term().equals(output.term()));
        return clashes ? output.item() + " AS `hermes$input`" : output.item();
    }

    private static String select(Block block, String options, List<String> items, Split split, String limit) {
        return ("SELECT " + options + String.join(", ", items) + split.clauses() + limit + " " + block.locking())
                .strip();
    }

    private static String limit(Limit limit) {
        return " LIMIT " + limit.count() + (limit.offset() == 0 ? "" : " OFFSET " + limit.offset());
    }
}
