package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Inputs;
import hermes.sql.run.Memory;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's steps, ready to run. A row has the feed's columns, and after them a place for each joined table's row, each
 * aggregate and each window. A subquery's steps are run in two parts: reading once, and the rest for each outer row.
 */
final class Steps {
    private final Execution execution;
    private final ReadPlan plan;
    private final Cursor feed;
    private final Inputs inputs;
    private final Memory memory;
    private final Compiler compiler;
    private final int width;
    private final Map<Term, Formula> known;
    private final Map<Term, Feeds> unbuilt = new HashMap<>();
    private final Map<Term, Subquery> subqueries = new HashMap<>();
    private final List<HeldTable> joins = new ArrayList<>();
    private final List<Tally.Kind> aggregates = new ArrayList<>();
    private final List<WindowFunction> windows = new ArrayList<>();
    private final List<@Nullable Formula> results = new ArrayList<>();
    private final List<Formula> early;
    private final List<Formula> late;
    private final List<Formula> groups;
    private final List<Formula> having;
    private final List<Formula> distinct;
    private final List<Formula> sort;
    private final @Nullable List<@Nullable Bytes> withoutRows;

    /** @param arguments the secret values of the query around it */
    Steps(Execution execution, Feeds feeds, Map<Term, Formula> arguments) throws SqlException {
        this.execution = execution;
        plan = feeds.plan();
        withoutRows = feeds.withoutRows();
        Feeds inner = feeds.inner();
        feed = inner == null ? Objects.requireNonNull(feeds.sent()) : new Finisher(execution, inner);
        inputs = feeds.inputs(execution, feed.columns());
        memory = execution.memory().part();
        known = inputs.formulas(execution.formulas());
        known.putAll(arguments);
        compiler = execution.compiler(this::formula);
        width = place(feeds.sides().iterator());
        Map<Boolean, List<Term>> filter = plan.filter().stream()
                .collect(Collectors.partitioningBy(term -> term.all().anyMatch(Term.Argument.class::isInstance)));
        early = conditions(Objects.requireNonNull(filter.get(false)));
        late = conditions(Objects.requireNonNull(filter.get(true)));
        groups = keys(
                compiler, plan.grouping() == null ? List.of() : plan.grouping().keys(), false);
        having = conditions(plan.having());
        distinct = keys(compiler, plan.distinct(), false);
        sort = keys(compiler, plan.sort().stream().map(ReadPlan.Sort::term).toList(), true);
        for (ReadPlan.Result result : plan.results()) {
            results.add(result instanceof ReadPlan.Result.Computed computed ? compiler.compile(computed.term()) : null);
        }
    }

    /** Gives its place in the row to all that has one, and returns the width of a row. */
    private int place(Iterator<Feeds> sides) throws SqlException {
        plan.subqueries().keySet().forEach(term -> unbuilt.put(term, sides.next()));
        int place = feed.columns().size();
        for (ReadPlan.Join join : plan.joins()) {
            HeldTable table = new HeldTable(execution, sides.next(), join, compiler.compile(join.key()), place++);
            joins.add(table);
            known.putAll(table.formulas());
        }
        ReadPlan.Grouping grouping = plan.grouping();
        if (grouping != null) {
            // So the server does where no index gives the groups in order.
            boolean inTable =
                    !grouping.keys().isEmpty() && grouping.aggregates().stream().noneMatch(Term.Aggregate::distinct);
            for (Term.Aggregate aggregate : grouping.aggregates()) {
                Tally.Kind kind = Tally.Kind.of(aggregate, compiler, execution, memory, inTable);
                known.put(aggregate, execution.formulas().input(place++, kind.type()));
                aggregates.add(kind);
            }
        }
        for (Term.Window window : plan.windows()) {
            WindowFunction function = new WindowFunction(window, compiler, execution, place++);
            known.put(window, function.result());
            windows.add(function);
        }
        return place;
    }

    private Formula formula(Term term) throws SqlException {
        Feeds side = unbuilt.remove(term);
        if (side != null && term instanceof Term.Subquery use) {
            Subquery subquery = new Subquery(execution, side, use.lookup(), compiler.compile(use.operands()));
            subqueries.put(term, subquery);
            known.put(term, subquery);
        }
        if (term instanceof Term.Argument && !known.containsKey(term)) {
            // It is in a step that is run only once, for all outer rows.
            throw Sameness.tangled();
        }
        return Objects.requireNonNull(known.get(term));
    }

    /** A condition that is text fails here, and not at its first row. */
    private List<Formula> conditions(List<Term> terms) throws SqlException {
        return compiler.compile(terms.stream()
                .<Term>map(term -> Term.Call.local("IS TRUE", term))
                .toList());
    }

    /** Only the server can compare texts, so a key that is no number must be one that it has made for that. */
    static List<Formula> keys(Compiler compiler, List<Term> terms, boolean sorts) throws SqlException {
        List<Formula> keys = compiler.compile(terms);
        for (int i = 0; i < keys.size(); i++) {
            boolean made = terms.get(i).isInput() || keys.get(i) instanceof Compiler.Weights;
            if (!keys.get(i).type().numeric() && (sorts || !made)) {
                throw Refusal.CLAUSE.of("sorting or grouping by a text that the proxy works out");
            }
        }
        return keys;
    }

    Cursor feed() {
        return feed;
    }

    /** Null for each result that is a column of the feed. */
    List<@Nullable Formula> results() {
        return results;
    }

    /** Of a plan whose results are all worked out in the proxy. */
    List<Formula> values() {
        return results.stream().map(Objects::requireNonNull).toList();
    }

    /** Takes in the rows of its subqueries and joined tables, and then gives those of the feed. */
    Rows read() throws SqlException, IOException {
        for (Term term : plan.subqueries().keySet()) {
            Objects.requireNonNull(subqueries.get(term)).load();
        }
        for (HeldTable table : joins) {
            table.load();
        }
        return () -> {
            List<@Nullable Bytes> row = feed.next();
            return row == null ? null : inputs.read(row, width);
        };
    }

    /** The joins, and the conditions that use no argument. */
    Rows filtered(Rows rows) {
        Rows joined = rows;
        for (HeldTable table : joins) {
            joined = table.join(joined);
        }
        return joined.where(early);
    }

    /** The groups of a keyed subquery, for all its keys at once. Only for one without arguments. */
    Rows groupedBy(Formula key, Rows rows) {
        List<Formula> keys = Stream.concat(Stream.of(key), groups.stream()).toList();
        return new Grouper(rows, keys, aggregates, width - windows.size(), new Object[width], memory);
    }

    /** @param blank stands for the first row of the one group, if there are no keys and no rows */
    Rows grouped(Rows rows, @Nullable Object[] blank) {
        return plan.grouping() == null
                ? rows.where(late)
                : new Grouper(rows.where(late), groups, aggregates, width - windows.size(), blank, memory);
    }

    @Nullable
    Object[] blank() throws SqlException {
        return withoutRows == null
                ? new Object[width]
                : inputs.read(withoutRows.subList(0, feed.columns().size()), width);
    }

    /** All after the groups but the limit, of which a sort needs to know. */
    Rows finished(Rows groupRows) {
        Rows rows = groupRows.where(having);
        rows = (windows.isEmpty() ? rows : new Windows(rows, windows, memory)).distinct(distinct, memory);
        long wanted = plan.limit().countsAll() ? Block.Limit.ALL : plan.limit().end();
        List<Boolean> descending =
                plan.sort().stream().map(ReadPlan.Sort::descending).toList();
        return sort.isEmpty() ? rows : new Sorter(rows, sort, descending, wanted, memory);
    }

    /** Every step but the limit. */
    Rows all() throws SqlException, IOException {
        return finished(grouped(filtered(read()), blank()));
    }

    /** Gives back what its steps hold. */
    void release() {
        memory.close();
    }
}
