package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.bind.Term;
import hermes.sql.plan.ChangePlan;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.WritePlanner;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Type;
import hermes.sql.value.Values;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an UPDATE or DELETE whose rows the proxy must see. A row whose values stay the same keeps its cells, so that the
 * server counts changed rows, and sets their timestamps, as it would have.
 */
public final class Changes {
    /** Each row of a statement goes through all its cases, so the server's work grows with the square of this. */
    private static final int BATCH = 256;

    /** For a statement whose parts would see each other's changes. */
    private static final int MOST_AT_ONCE = 4096;

    private static final Map<Integer, String> STRICT =
            Map.of(1292, "22007", 1365, "22012", 1366, "HY000", 1367, "22007", 1411, "HY000", 1441, "22008");

    private static final Pattern COUNTS = Pattern.compile("\\D*(\\d+)\\D+(\\d+)\\D+\\d+\\D*");

    private final Execution execution;
    private final ChangePlan plan;
    private final CellWriter writer;
    private final List<Term.Cell> cells;
    private String time = "";

    /** @param cells SQL for the new cell of each column that is set; null where it stays */
    private record Row(String test, List<@Nullable String> cells) {}

    public Changes(Execution execution, ChangePlan plan) {
        this.execution = execution;
        this.plan = plan;
        this.writer = new CellWriter(execution, plan.target());
        this.cells = plan.cells();
    }

    public Outcome run() throws SqlException, IOException {
        execution.transaction().keepLocks();
        List<Row> rows = read();
        execution.finishStep();
        requireStrict();
        if (!plan.divisible() && rows.size() > MOST_AT_ONCE) {
            throw Refusal.WRITE.of(
                    "an UPDATE of more than " + MOST_AT_ONCE + " rows that sets their keys or has a subquery in SET,");
        }
        int batch = plan.divisible() ? BATCH : MOST_AT_ONCE;
        boolean several = rows.size() > batch;
        if (several) {
            execution.transaction().save();
        }
        long affected = 0;
        long changed = 0;
        Outcome last = Outcome.NOTHING;
        for (int from = 0; from == 0 || from < rows.size(); from += batch) {
            List<Row> part = rows.subList(from, Math.min(rows.size(), from + batch));
            send(statement(part), several);
            last = execution.finishStep();
            affected += last.affectedRows();
            changed += plan.deletes() ? 0 : changedOf(last, part.size());
        }
        if (plan.deletes() && affected < rows.size() && !plan.target().ignore()) {
            requireGone(rows);
        }
        String info = plan.deletes() ? "" : "Rows matched: " + rows.size() + "  Changed: " + changed + "  Warnings: 0";
        return new Outcome(affected, last.insertId(), 0, last.status(), Bytes.utf8(info), Bytes.EMPTY);
    }

    /** A cascade may have taken some before their turn. If one is still there, its key has not found it. */
    private void requireGone(List<Row> deleted) throws SqlException, IOException {
        if (!Collections.disjoint(new HashSet<>(deleted), read())) {
            throw new IllegalStateException("a DELETE did not find the rows that it had locked");
        }
    }

    private List<Row> read() throws SqlException, IOException {
        Cursor cursor = Finisher.start(execution, plan.rows());
        int keys = plan.key().columns().size();
        List<Term> inputs = plan.inputs();
        List<Type> types = new ArrayList<>();
        for (Term input : inputs) {
            types.add(
                    input instanceof Term.Cell cell
                            ? cell.type()
                            : Type.of(cursor.columns().get(keys + 1 + types.size())));
        }
        Compiler compiler = execution.compiler(
                term -> execution.formulas().input(inputs.indexOf(term), types.get(inputs.indexOf(term))));
        List<@Nullable Formula> formulas = new ArrayList<>();
        for (Setting.Secret assignment : plan.assignments()) {
            formulas.add(assignment.value() == null ? null : compiler.compile(assignment.value()));
        }
        List<Formula> checks = cells.isEmpty()
                ? List.of()
                : compiler.compile(plan.target().checks().stream()
                        .map(Bound.Check::condition)
                        .toList());
        List<Row> rows = new ArrayList<>();
        for (List<@Nullable Bytes> text = cursor.next(); text != null; text = cursor.next()) {
            List<String> key = text.subList(0, keys + 1).stream()
                    .map(value -> value == null ? "?" : value.decode(StandardCharsets.ISO_8859_1))
                    .toList();
            time = key.get(keys);
            @Nullable Object[] before = new Object[inputs.size()];
            for (int i = 0; i < before.length; i++) {
                before[i] = types.get(i).read(text.get(keys + 1 + i));
            }
            Row row = new Row(plan.key().test(key), newCells(before, formulas, checks, rows.size() + 1L));
            execution.memory().hold(Memory.sizeOf(row.cells()) + Memory.sizeOf(List.of(row.test())));
            rows.add(row);
        }
        return rows;
    }

    private List<@Nullable String> newCells(
            @Nullable Object[] before, List<@Nullable Formula> formulas, List<Formula> checks, long number)
            throws SqlException {
        @Nullable Object[] after = before.clone();
        @Nullable Object[] seen = WritePlanner.isSimultaneous(execution.rules()) ? before : after;
        for (int i = 0; i < formulas.size(); i++) {
            Term.Cell column = plan.assignments().get(i).column();
            after[plan.inputs().indexOf(column)] = writer.value(column, formulas.get(i), seen, number, false);
        }
        writer.check(checks, after);
        // If one cell changes, all do, so that the server learns only which rows.
        boolean same = cells.stream().mapToInt(plan.inputs()::indexOf).allMatch(i -> isSame(before[i], after[i]));
        List<@Nullable String> literals = new ArrayList<>();
        for (Term.Cell column : cells) {
            literals.add(
                    same
                            ? null
                            : writer.literal(
                                    column, (BigDecimal) after[plan.inputs().indexOf(column)]));
        }
        return literals;
    }

    private static boolean isSame(@Nullable Object one, @Nullable Object other) {
        return (one == null || other == null) ? Objects.equals(one, other) : Values.compare(one, other) == 0;
    }

    private String statement(List<Row> rows) {
        List<String> values = new ArrayList<>();
        for (Term.Cell column : cells) {
            int index = values.size();
            String cases = rows.stream()
                    .filter(row -> row.cells().get(index) != null)
                    .map(row -> " WHEN " + row.test() + " THEN " + row.cells().get(index))
                    .collect(Collectors.joining());
            if (cases.isEmpty()) {
                values.add(column.stored());
            } else {
                values.add(
                        rows.size() == 1
                                ? Objects.requireNonNull(rows.get(0).cells().get(index))
                                : "CASE" + cases + " ELSE " + column.stored() + " END");
            }
        }
        // The LIMIT is for sql_safe_updates, which the statement has been held to already.
        return rows.isEmpty()
                ? plan.write(values, "FALSE") + " LIMIT 0"
                : plan.write(values, rows.stream().map(Row::test).collect(Collectors.joining(" OR "))) + order(rows)
                        + " LIMIT " + rows.size();
    }

    private String order(List<Row> rows) {
        return plan.ordered() && rows.size() > 1
                ? IntStream.range(0, rows.size())
                        .mapToObj(i -> " WHEN " + rows.get(i).test() + " THEN " + i)
                        .collect(Collectors.joining("", " ORDER BY CASE", " END"))
                : "";
    }

    /** What a SELECT only warns of, a strict write fails on. */
    private void requireStrict() throws SqlException {
        for (Warning warning : execution.isLenient()
                ? List.<Warning>of()
                : execution.warnings().kept()) {
            String state = STRICT.get(warning.code());
            if (state != null && warning.level().equals("Warning")) {
                throw Errors.of(warning.code(), state, warning.message());
            }
        }
    }

    /** All parts of a statement get one time, as NOW() and ON UPDATE CURRENT_TIMESTAMP would have. */
    private void send(String sql, boolean several) throws SqlException, IOException {
        if (!several || plan.deletes() || !time.matches("[0-9.]+")) {
            execution.send(sql);
        } else if (execution.rules().mariadb()) {
            execution.sendWith(execution.prefix() + "SET STATEMENT timestamp = " + time + " FOR ", sql);
        } else {
            execution.send(sql.replaceFirst(
                    "(?i)^UPDATE\\s*(/\\*\\+(.*?)\\*/)?", "UPDATE /*+ SET_VAR(timestamp = " + time + ") $2 */ "));
        }
    }

    /** The rows are locked, so one that is not found again means that a value would be lost. */
    private static long changedOf(Outcome outcome, int rows) {
        Matcher counts = COUNTS.matcher(outcome.info().decode(StandardCharsets.ISO_8859_1));
        boolean told = counts.matches();
        if ((told ? Long.parseLong(counts.group(1)) : 0) != rows) {
            throw new IllegalStateException("an UPDATE did not find the rows that it had locked");
        }
        return told ? Long.parseLong(counts.group(2)) : 0;
    }
}
