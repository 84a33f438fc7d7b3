package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
import hermes.sql.plan.ReadPlan.Result;
import hermes.sql.run.Columns;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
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
    private final Steps steps;
    private @Nullable Rows rows;
    private long found;

    /** Sends the server its half. */
    public static Finisher start(Execution execution, ReadPlan plan) throws SqlException, IOException {
        return new Finisher(execution, Feeds.open(execution, plan, true));
    }

    /** The columns of its result, with nothing run. */
    public static List<Column> describe(Execution execution, ReadPlan plan) throws SqlException, IOException {
        return new Finisher(execution, Feeds.open(execution, plan, false)).columns();
    }

    Finisher(Execution execution, Feeds feeds) throws SqlException {
        plan = feeds.plan();
        steps = new Steps(execution, feeds, Map.of());
        for (Result result : plan.results()) {
            columns.add(column(
                    result, steps.results().get(columns.size()), steps.feed().columns(), execution.results()));
        }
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
        @Nullable Object[] row = nextInputs();
        return row == null ? null : result(row);
    }

    /** For a write, which stores hidden digits too: the formula of a result; null if it is handed on. */
    @Nullable
    Formula formula(int result) {
        return steps.results().get(result);
    }

    /** The next row as the formulas read it. A write may change an input, at its place in the plan, between two. */
    @Nullable
    Object @Nullable [] nextInputs() throws SqlException, IOException {
        if (rows == null) {
            rows = steps.all();
        }
        long end = plan.limit().end();
        while (found < end || plan.limit().countsAll()) {
            @Nullable Object[] row = rows.next();
            if (row == null) {
                break;
            }
            found++;
            if (found > plan.limit().offset() && found <= end) {
                return row;
            }
        }
        return null;
    }

    @Override
    public void abandon() {
        steps.feed().abandon();
    }

    /** What FOUND_ROWS() gives, once all rows are read; null if only the server knows, as past the last row. */
    public @Nullable Long found() {
        return found == 0 && plan.skipped() > 0 ? null : Long.valueOf(found + plan.skipped());
    }

    private List<@Nullable Bytes> result(@Nullable Object[] row) throws SqlException {
        List<@Nullable Formula> results = steps.results();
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
