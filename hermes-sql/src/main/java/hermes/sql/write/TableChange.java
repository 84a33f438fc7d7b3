package hermes.sql.write;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.finish.InputRows;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import hermes.sql.write.ChangePlan.Step;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table that an UPDATE or DELETE changes. A row whose amounts stay the same keeps their cells, so that
 * the server counts changed rows, and sets their timestamps, as it would have.
 */
final class TableChange {
    /** Each row of a statement goes through all its cases, so the server's work grows with the square of this. */
    private static final int BATCH = 256;

    /** For a statement whose parts would see each other's changes. */
    private static final int MOST_AT_ONCE = 4096;

    private static final int ROW_IS_REFERENCED = 1451;

    private static final Pattern COUNTS = Pattern.compile("\\D*(\\d+)\\D+(\\d+)\\D+\\d.*");

    private final Writing writing;
    private final ChangePlan plan;
    private final ChangePlan.Part part;
    private final InputRows source;
    private final Store store;
    private final Amounts amounts;
    private final List<Step.Secret> secrets;
    private final List<Term.Cell> assigned;
    private final List<Term> traced;
    private final List<Row> rows = new ArrayList<>();
    private final Set<String> keys = new HashSet<>();
    private long matched;
    private long failed;
    private long changed;
    private long affected;
    private int written;
    private boolean missed;

    /**
     * A row to write.
     *
     * @param inputs as it was read, if its amounts wait for a trace
     * @param carried a literal for each plain value that comes from the joined row
     */
    @SuppressWarnings("ArrayRecordComponent") // As the formulas read it.
    private record Row(
            Store.ChangedRow change, @Nullable Object @Nullable [] inputs, List<String> carried, long number) {
        String key() {
            return change.key();
        }
    }

    TableChange(Writing writing, ChangePlan plan, ChangePlan.Part part, InputRows source) throws SqlException {
        this.writing = writing;
        this.plan = plan;
        this.part = part;
        this.source = source;
        this.store = Store.of(writing, part.target());
        this.amounts = new Amounts(writing, part.target(), false);
        this.secrets = part.secrets();
        this.assigned = part.assigned();
        this.traced = part.traced();
    }

    /** In a join the first of a row's matches counts. */
    void add(@Nullable Object[] inputs) throws SqlException {
        String key = keyOf(source, inputs);
        if (key == null || (!keys.add(key) && plan.joined())) {
            return;
        }
        List<String> carried = new ArrayList<>();
        for (Step step : part.steps()) {
            if (step instanceof Step.Carried value) {
                carried.add(value.carrier().literal(source, inputs));
            }
        }
        Row row = new Row(new Store.ChangedRow(key, null), inputs, List.copyOf(carried), ++matched);
        writing.hold(List.of(key));
        writing.hold(traced.isEmpty() ? carried : Arrays.asList(inputs));
        row = traced.isEmpty() ? withAmounts(row, Collections.emptyIterator()) : row;
        if (row != null) {
            rows.add(row);
        }
    }

    /** Null for a row that an outer join has made up. */
    @Nullable
    String keyOf(InputRows read, @Nullable Object[] inputs) throws SqlException {
        List<String> values = new ArrayList<>();
        for (int i = 0; i < part.locator().columns().size(); i++) {
            Bytes value = read.text(inputs, part.key() + i);
            if (value == null && plan.joined()) {
                return null;
            }
            values.add(value == null ? "?" : value.decode(StandardCharsets.ISO_8859_1));
        }
        return part.locator().test(values);
    }

    /** Whether a DELETE took fewer rows than it had locked. */
    boolean missed() {
        return missed;
    }

    Set<String> keys() {
        return keys;
    }

    /** MariaDB does not count a row that fails a check. */
    long matched() {
        return writing.execution().rules().mariadb() ? matched - failed : matched;
    }

    long changed() {
        return changed;
    }

    boolean takesSeveralSteps() {
        return !traced.isEmpty() || (part.divisible() && rows.size() > BATCH);
    }

    /** Whether a DELETE has failed on rows that another table still refers to, and may be written again later. */
    boolean mayWait(SqlException e) {
        return part.deletes() && !part.target().table().isPacked() && e.error().code() == ROW_IS_REFERENCED;
    }

    Outcome write() throws SqlException, IOException {
        if (!part.divisible() && rows.size() > MOST_AT_ONCE) {
            throw Refusal.WRITE.of(
                    "an UPDATE of more than " + MOST_AT_ONCE + " rows that sets their keys or has a subquery in SET,");
        }
        int size = part.divisible() ? BATCH : MOST_AT_ONCE;

        Outcome last = Outcome.NOTHING;
        for (; written == 0 || written < rows.size(); written += size) {
            List<Row> batch = rows.subList(written, Math.min(rows.size(), written + size));
            if (part.deletes()) {
                last = store.delete(batch.stream().map(Row::key).toList(), plan.ordered());
            } else {
                last = traced.isEmpty() || batch.isEmpty() ? update(batch, false, true) : updateAfterTrial(batch);
                changed += changedOf(last);
            }
            affected += last.affectedRows();
        }
        store.finish();
        Execution execution = writing.execution();
        affected += execution.server().state().foundRows() && !execution.rules().mariadb() ? failed : 0;
        missed = part.deletes() && affected < rows.size() && !part.target().ignore();
        return new Outcome(affected, last.insertId(), 0, last.status(), Bytes.EMPTY, Bytes.EMPTY);
    }

    /** Null if the row fails a check under IGNORE. */
    private @Nullable Row withAmounts(Row row, Iterator<@Nullable Object> noted) throws SqlException {
        @Nullable Object[] inputs = Objects.requireNonNull(row.inputs());
        Map<Term.Cell, @Nullable BigDecimal> before = new HashMap<>();
        for (Map.Entry<Term.Cell, Integer> cell : part.cells().entrySet()) {
            before.put(cell.getKey(), (BigDecimal)
                    source.value(inputs, cell.getValue()).get());
        }
        Map<Term.Cell, @Nullable BigDecimal> after = new HashMap<>(before);
        for (Step.Secret step : secrets) {
            step.traced().forEach(input -> source.change(inputs, input, noted.next()));
            InputRows.Value given = step.value() == null ? null : source.value(inputs, step.value());
            BigDecimal value = amounts.value(step.column(), given, row.number(), false);
            after.put(step.column(), value);
            if (!plan.joined()
                    && !ChangePlanner.isSimultaneous(writing.execution().rules())) {
                source.change(inputs, step.column(), value);
            }
        }
        if (!secrets.isEmpty() && !amounts.pass(after)) {
            failed++;
            return null;
        }
        // If one cell changes, all do, so that the server learns only which rows.
        List<@Nullable BigDecimal> values = null;
        if (!assigned.stream().allMatch(column -> Amounts.isSame(before.get(column), after.get(column)))) {
            values = assigned.stream().<@Nullable BigDecimal>map(after::get).toList();
            writing.hold(values);
        }
        return new Row(new Store.ChangedRow(row.key(), values), null, row.carried(), row.number());
    }

    /** For amounts that read what a plain assignment before them has stored. */
    private Outcome updateAfterTrial(List<Row> batch) throws SqlException, IOException {
        List<Type> types = Trace.types(
                writing, traced.stream().map(Term::text).toList(), part.target().sql());
        writing.mark();
        writing.ask("SET " + Trace.START + ", " + Trace.LAST_ID + " = LAST_INSERT_ID()");
        update(batch, true, false);
        List<@Nullable Bytes> trace = Trace.read(writing);
        writing.rewind(part.target().table());
        if (trace.size() != batch.size() * traced.size()) {
            throw Trace.malformed();
        }
        List<Row> solved = new ArrayList<>();
        List<@Nullable Bytes> expected = new ArrayList<>();
        for (int i = 0; i < batch.size(); i++) {
            List<@Nullable Bytes> noted = trace.subList(i * traced.size(), (i + 1) * traced.size());
            List<@Nullable Object> values = new ArrayList<>();
            noted.forEach(text -> values.add(types.get(values.size()).read(text)));
            Row row = withAmounts(batch.get(i), values.iterator());
            if (row != null) {
                solved.add(row);
                expected.addAll(noted);
            }
        }
        writing.ask("SET " + Trace.START + ", " + Trace.LAST_ID + " = LAST_INSERT_ID(" + Trace.LAST_ID + ")");
        Outcome outcome = update(solved, true, true);
        if (!Trace.read(writing).equals(expected)) {
            throw Refusal.ASSIGNMENT_ORDER.of("a plain value that changes from one run to the next");
        }
        return outcome;
    }

    /** @param counted false for a run that is taken back */
    private Outcome update(List<Row> batch, boolean traces, boolean counted) throws SqlException, IOException {
        List<String> plain = new ArrayList<>();
        int carried = 0;
        for (Step step : part.steps()) {
            if (step instanceof Step.Plain own) {
                plain.add(own.sql());
            } else if (step instanceof Step.Carried value) {
                plain.add(Quoting.name(value.column()) + " = " + choice(batch, carried++));
            } else if (traces
                    && step instanceof Step.Secret secret
                    && !secret.traced().isEmpty()) {
                plain.add(store.noting(
                        secret.column(),
                        secret.traced().stream().map(Term::text).toList()));
            }
        }
        Outcome outcome =
                store.update(assigned, plain, batch.stream().map(Row::change).toList(), plan.ordered() || traces);
        Matcher counts = COUNTS.matcher(outcome.info().decode(StandardCharsets.ISO_8859_1));
        long missing = batch.size() - (counts.matches() ? Long.parseLong(counts.group(1)) : 0);
        if (missing > 0
                && part.target().ignore()
                && writing.execution().rules().mariadb()
                && outcome.warnings() >= missing) {
            // They have failed one of the server's own checks.
            failed += counted ? missing : 0;
        } else if (missing > 0 && plan.parts().size() > 1) {
            // There is a savepoint to go back to.
            throw Refusal.WRITE.of(
                    "a joined UPDATE whose foreign key or trigger changes a key in another of its tables,");
        } else if (missing != 0) {
            // The rows are locked, so one that is not found again means that a value would be lost.
            throw new IllegalStateException("an UPDATE did not find the rows that it had locked");
        }
        return outcome;
    }

    private static String choice(List<Row> batch, int carried) {
        if (batch.size() <= 1) {
            return batch.isEmpty() ? "NULL" : batch.get(0).carried().get(carried);
        }
        return batch.stream()
                .map(row -> " WHEN " + row.key() + " THEN " + row.carried().get(carried))
                .collect(Collectors.joining("", "CASE", " END"));
    }

    private static long changedOf(Outcome outcome) {
        Matcher counts = COUNTS.matcher(outcome.info().decode(StandardCharsets.ISO_8859_1));
        return counts.matches() ? Long.parseLong(counts.group(2)) : 0;
    }
}
