package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Term;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.ReadPlan;
import hermes.sql.plan.ReadPlan.Result;
import hermes.sql.text.Encoding;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The proxy's half of a query. Rows stream through it, unless a step must see them all. */
public final class Finisher implements Cursor {
    private final ReadPlan plan;
    private final List<Column> columns = new ArrayList<>();
    private final List<@Nullable Formula> results = new ArrayList<>();
    private final Rows rows;
    private final long end;
    private long found;

    /** Sends the server its half. */
    public static Finisher start(Execution execution, ReadPlan plan) throws SqlException, IOException {
        ReadPlan.Grouping grouping = plan.grouping();
        List<@Nullable Bytes> withoutRows = grouping == null || grouping.withoutRows() == null
                ? null
                : execution.query(grouping.withoutRows()).next();
        Cursor feed = plan.feed() instanceof ReadPlan.Feed.Finished finished
                ? start(execution, finished.plan())
                : execution.query(((ReadPlan.Feed.Sent) plan.feed()).sql());
        return new Finisher(execution, plan, feed, withoutRows);
    }

    /** The columns of its result, with nothing run. */
    public static List<Column> describe(Execution execution, ReadPlan plan) throws SqlException, IOException {
        List<Column> fed = plan.feed() instanceof ReadPlan.Feed.Finished finished
                ? describe(execution, finished.plan())
                : execution.describe(((ReadPlan.Feed.Sent) plan.feed()).sql());
        return new Finisher(execution, plan, Cursor.of(fed, List.of()), null).columns();
    }

    private Finisher(Execution execution, ReadPlan plan, Cursor feed, @Nullable List<@Nullable Bytes> withoutRows)
            throws SqlException {
        this.plan = plan;
        Memory memory = execution.memory();
        Inputs inputs = new Inputs(plan.inputs(), feed.columns(), execution);
        Map<Term, Formula> known = inputs.formulas(execution.formulas());
        Compiler compiler = execution.compiler(term -> Objects.requireNonNull(known.get(term)));
        ReadPlan.Grouping grouping = plan.grouping();
        int fed = feed.columns().size();
        int width = fed + (grouping == null ? 0 : grouping.aggregates().size());
        Rows read = () -> {
            List<@Nullable Bytes> row = feed.next();
            return row == null ? null : inputs.read(row, width);
        };
        Rows steps = read.where(conditions(compiler, plan.filter()));
        if (grouping != null) {
            // So the server does where no index gives the groups in order.
            boolean inTable =
                    !grouping.keys().isEmpty() && grouping.aggregates().stream().noneMatch(Term.Aggregate::distinct);
            List<Tally.Kind> aggregates = new ArrayList<>();
            for (Term.Aggregate aggregate : grouping.aggregates()) {
                Tally.Kind kind = Tally.Kind.of(aggregate, compiler, execution, inTable);
                known.put(aggregate, execution.formulas().input(fed + aggregates.size(), kind.type()));
                aggregates.add(kind);
            }
            @Nullable
            Object[] blank = withoutRows == null ? new Object[width] : inputs.read(withoutRows.subList(0, fed), width);
            steps = new Grouper(steps, keys(compiler, grouping.keys(), false), aggregates, blank, memory);
        }
        steps = steps.where(conditions(compiler, plan.having()))
                .distinct(keys(compiler, plan.distinct(), false), memory);
        Block.Limit limit = plan.limit();
        end = limit.isGiven() && limit.count() < Block.Limit.ALL - limit.offset()
                ? limit.offset() + limit.count()
                : Block.Limit.ALL;
        List<Formula> sort =
                keys(compiler, plan.sort().stream().map(ReadPlan.Sort::term).toList(), true);
        rows = sort.isEmpty()
                ? steps
                : new Sorter(steps, sort, plan.sort(), limit.countsAll() ? Block.Limit.ALL : end, memory);
        for (Result result : plan.results()) {
            Formula formula = result instanceof Result.Computed computed ? compiler.compile(computed.term()) : null;
            results.add(formula);
            columns.add(column(result, formula, feed.columns(), execution.results()));
        }
    }

    /** A condition that is text fails here, and not at its first row. */
    private static List<Formula> conditions(Compiler compiler, List<Term> terms) throws SqlException {
        return compiler.compile(terms.stream()
                .<Term>map(term -> Term.Call.local("IS TRUE", term))
                .toList());
    }

    /** Only the server can compare texts, so a key that is no number must be one that it has made for that. */
    private static List<Formula> keys(Compiler compiler, List<Term> terms, boolean sorts) throws SqlException {
        List<Formula> keys = compiler.compile(terms);
        for (int i = 0; i < keys.size(); i++) {
            if (!keys.get(i).type().numeric() && (sorts || !terms.get(i).isInput())) {
                throw Refusal.CLAUSE.of("sorting or grouping by a text that the proxy works out");
            }
        }
        return keys;
    }

    private Column column(Result result, @Nullable Formula formula, List<Column> fed, Encoding encoding) {
        Bytes label = encoding.show(result.label());
        if (result.described() != null) {
            return Columns.named(result.described(), label);
        } else if (result instanceof Result.HandedOn handed) {
            return Columns.named(fed.get(handed.column()), label);
        }
        Column column = Objects.requireNonNull(formula).type().column(label);
        return ((Result.Computed) result).term() instanceof Term.Cell cell
                ? Columns.declared(
                        column, fed.get(Objects.requireNonNull(plan.inputs().get(cell))), cell.field(), encoding)
                : column;
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
        while (found < end || plan.limit().countsAll()) {
            @Nullable Object[] row = rows.next();
            if (row == null) {
                break;
            }
            found++;
            if (found > plan.limit().offset() && found <= end) {
                return result(row);
            }
        }
        return null;
    }

    /** What FOUND_ROWS() gives, once all rows are read; null if only the server knows, as past the last row. */
    public @Nullable Long found() {
        return found == 0 && plan.skipped() > 0 ? null : Long.valueOf(found + plan.skipped());
    }

    private List<@Nullable Bytes> result(@Nullable Object[] row) throws SqlException {
        List<@Nullable Bytes> values = new ArrayList<>(results.size());
        for (int i = 0; i < results.size(); i++) {
            Formula formula = results.get(i);
            values.add(
                    formula == null
                            ? (Bytes) row[((Result.HandedOn) plan.results().get(i)).column()]
                            : formula.type().write(formula.value(row)));
        }
        return values;
    }
}
