package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.InputRows;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.Splitter;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Rules;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What ON DUPLICATE KEY UPDATE reads where a new row meets an old one, and the amounts that follow from it. */
final class Meetings {
    /** The start of a cell, a number, and the zeros that fill the column. */
    private static final Pattern MARKER = Pattern.compile("(?s).(\\d{1,9})\\x00{30,}");

    private final Writing writing;
    private final Bound.Insert insert;
    private final Bound.Upsert upsert;
    private final Cells cells;
    private final Amounts amounts;

    /** By the places of the settings: each secret one's split value, and the plain inputs that the server notes. */
    private final Map<Integer, Term> values = new HashMap<>();

    private final Map<Integer, List<Term>> inputs = new LinkedHashMap<>();

    /** The old row's amounts that count. The first secret assignment notes their cells. */
    private final List<Term.Cell> old;

    /**
     * One meeting.
     *
     * @param row the new one's place
     * @param id the number that it had drawn
     * @param noted the old cells, and then the inputs of each assignment
     */
    record Meeting(int row, @Nullable Bytes id, List<@Nullable Bytes> noted) {}

    Meetings(Writing writing, Bound.Insert insert, Bound.Upsert upsert, Cells cells) throws SqlException, IOException {
        this.writing = writing;
        this.insert = insert;
        this.upsert = upsert;
        this.cells = cells;
        this.amounts = new Amounts(writing, insert.target(), insert.source() == null);
        Set<Term.Cell> read = new LinkedHashSet<>(Amounts.checkedBy(insert.target()));
        for (int i = 0; i < upsert.settings().size(); i++) {
            if (upsert.settings().get(i) instanceof Setting.Secret secret) {
                read.add(secret.column());
                Term value = secret.value() == null ? null : Splitter.ROWS.value(secret.value());
                List<Term> parts = Stream.ofNullable(value).flatMap(Term::all).toList();
                parts.stream()
                        .filter(part ->
                                part instanceof Term.Cell && !upsert.offered().contains(part))
                        .forEach(part -> read.add((Term.Cell) part));
                inputs.put(
                        i,
                        parts.stream()
                                .filter(Term.Opaque.class::isInstance)
                                .distinct()
                                .toList());
                if (value != null) {
                    values.put(i, value);
                }
            }
        }
        old = List.copyOf(read);
    }

    static void requirePossible(Bound.Upsert upsert, Rules rules) throws SqlException, IOException {
        if (ChangePlanner.isSimultaneous(rules)) {
            requireIndependent(upsert.settings());
        }
        for (int i = 0; i < upsert.settings().size(); i++) {
            Term given = upsert.settings().get(i) instanceof Setting.Secret secret ? secret.value() : null;
            Term value = given == null ? Term.Constant.NULL : Splitter.ROWS.value(given);
            if (value.all().anyMatch(Term.Subquery.class::isInstance)) {
                throw Refusal.SUBQUERY.of("a subquery of ON DUPLICATE KEY UPDATE");
            } else if (i > 0
                    && value.all().anyMatch(part -> part instanceof Term.Stored && part.has(Term.Trait.COLUMN))) {
                // It keeps its old value until the row is written.
                throw Refusal.ASSIGNMENT_ORDER.of("a generated column");
            }
        }
    }

    /** Here that mode holds only for some columns of a table with triggers, and loses a second value for a column. */
    private static void requireIndependent(List<Setting> settings) throws SqlException {
        Set<Term> assigned = new HashSet<>();
        for (Setting setting : settings) {
            if (setting instanceof Setting.Secret secret
                    && (Stream.ofNullable(secret.value()).flatMap(Term::all).anyMatch(assigned::contains)
                            || !assigned.add(secret.column()))) {
                throw Refusal.WRITE.of(
                        "ON DUPLICATE KEY UPDATE that uses a column again under SIMULTANEOUS_ASSIGNMENT,");
            }
        }
    }

    /** What the first run stores in place of an amount: it names the meeting, for a later one with the same row. */
    static String marker(String row) {
        return "CONCAT(" + Trace.BLANK + ", CAST(" + row + " AS BINARY))";
    }

    List<Term.Cell> old() {
        return old;
    }

    /** SQL for what the server is to note at a secret assignment. */
    List<String> noted(int setting) {
        Stream<String> first =
                setting == inputs.keySet().iterator().next() ? old.stream().map(Term.Cell::stored) : Stream.empty();
        return Stream.concat(
                        first,
                        Objects.requireNonNull(inputs.get(setting)).stream().map(Term::text))
                .toList();
    }

    /** Those of the last run, in their order. */
    List<Meeting> read(int rows) throws SqlException, IOException {
        List<@Nullable Bytes> trace = Trace.read(writing);
        int width =
                2 + old.size() + inputs.values().stream().mapToInt(List::size).sum();
        List<Meeting> met = new ArrayList<>();
        int last = 0;
        for (int at = 0; at < trace.size(); at += width) {
            BigInteger row = Trace.number(trace.get(at));
            if (at + width > trace.size() || row.bitLength() > 30 || row.intValue() <= last || row.intValue() > rows) {
                throw Trace.malformed();
            }
            last = row.intValue();
            met.add(new Meeting(last - 1, trace.get(at + 1), trace.subList(at + 2, at + width)));
        }
        return met;
    }

    Solution solve(List<Meeting> met, Insertion insertion, List<Store.NewRow> rows) throws SqlException, IOException {
        Solution solution = new Solution(insertion, rows);
        for (Meeting meeting : met) {
            solution.add(meeting);
        }
        return solution;
    }

    /** The cells for the second run, and what that must note. */
    final class Solution {
        private final List<Store.NewRow> rows;
        private final List<Term> slots = new ArrayList<>(old);
        private final List<Term> secretsBeside;
        private final List<Type> types = new ArrayList<>();
        private final Map<Integer, Formula> formulas = new HashMap<>();
        private final Map<Term.Cell, Integer> lastSetting = new HashMap<>();
        private final Map<Integer, String[]> literals = new HashMap<>();
        private final Map<Integer, List<@Nullable Bytes>> left = new HashMap<>();
        private final Map<Integer, List<@Nullable Bytes>> expected = new LinkedHashMap<>();

        private Solution(Insertion insertion, List<Store.NewRow> rows) throws SqlException, IOException {
            this.rows = rows;
            Bound.Selected source = insert.source();
            secretsBeside = source == null
                    ? List.of()
                    : source.beside().stream().filter(term -> !term.isPlain()).toList();
            slots.addAll(upsert.offered());
            slots.forEach(cell -> types.add(((Term.Cell) cell).type()));
            slots.addAll(secretsBeside);
            rows.get(0).beside().forEach(value -> types.add(value.formula().type()));
            List<Term> plain =
                    inputs.values().stream().flatMap(List::stream).distinct().toList();
            slots.addAll(plain);
            // A column of the new row has the type of the old row's.
            String own = Quoting.name(insert.target().alias()) + ".";
            types.addAll(Trace.types(
                    writing,
                    plain.stream()
                            .map(term -> term.text()
                                    .replace("VALUES(`", "(" + own + "`")
                                    .replace(Bound.Upsert.ALIAS + ".", own))
                            .toList(),
                    insert.target().sql() + (insertion.selects() ? ", " + insertion.table(rows.size()) : "")));
            Execution execution = writing.execution();
            Compiler compiler = execution.compiler(
                    term -> execution.formulas().input(slots.indexOf(term), types.get(slots.indexOf(term))));
            for (int setting : inputs.keySet()) {
                Term value = values.get(setting);
                if (value != null) {
                    formulas.put(setting, compiler.compile(value));
                }
                literals.put(setting, new String[rows.size()]);
                Arrays.fill(literals.get(setting), Trace.BLANK);
            }
        }

        /** SQL for the cell that an assignment stores, given that for the number of the new row. */
        String cells(int setting, String row) {
            String[] all = Objects.requireNonNull(literals.get(setting));
            return all.length == 1 ? all[0] : "ELT(" + row + ", " + String.join(", ", all) + ")";
        }

        boolean agreesWith(List<Meeting> met) {
            return met.size() == expected.size()
                    && met.stream().allMatch(meeting -> meeting.noted().equals(expected.get(meeting.row())));
        }

        private void add(Meeting meeting) throws SqlException {
            List<@Nullable Bytes> noted = new ArrayList<>(meeting.noted());
            Map<Term.Cell, @Nullable BigDecimal> before = new HashMap<>();
            for (int i = 0; i < old.size(); i++) {
                Bytes cell = resolved(noted.get(i), i);
                noted.set(i, cell);
                before.put(
                        old.get(i),
                        cell == null ? null : writing.decrypt(old.get(i).field(), cell));
            }
            expected.put(meeting.row(), noted);
            store(meeting.row(), noted.subList(0, old.size()), before, after(meeting, before));
        }

        /** What a meeting makes of the {@link #old} amounts. */
        Map<Term.Cell, @Nullable BigDecimal> after(Meeting meeting, Map<Term.Cell, @Nullable BigDecimal> before)
                throws SqlException {
            List<@Nullable Bytes> noted = meeting.noted();
            @Nullable Object[] row = given(rows.get(meeting.row()));
            old.forEach(column -> row[old.indexOf(column)] = before.get(column));
            Map<Term.Cell, @Nullable BigDecimal> after = new HashMap<>(before);
            int next = old.size();
            for (Map.Entry<Integer, List<Term>> setting : inputs.entrySet()) {
                for (Term input : setting.getValue()) {
                    row[slots.indexOf(input)] = types.get(slots.indexOf(input)).read(noted.get(next++));
                }
                Term.Cell column = ((Setting.Secret) upsert.settings().get(setting.getKey())).column();
                Formula formula = formulas.get(setting.getKey());
                BigDecimal value = amounts.value(
                        column,
                        formula == null ? null : new InputRows.Value(formula, row),
                        meeting.row() + 1L,
                        insert.source() != null || insert.rows().size() == 1);
                after.put(column, value);
                lastSetting.put(column, setting.getKey());
                // Until the column's last assignment, the server can ask only whether it is NULL.
                Objects.requireNonNull(literals.get(setting.getKey()))[meeting.row()] =
                        value == null ? "NULL" : Trace.BLANK;
                row[old.indexOf(column)] = value;
            }
            if (!amounts.pass(after)) {
                throw Refusal.WRITE.of("IGNORE on an ON DUPLICATE KEY UPDATE that fails a check,");
            }
            return after;
        }

        /** A row whose amounts stay keeps its cells, so that the server counts it as unchanged. */
        private void store(
                int row,
                List<@Nullable Bytes> cellsBefore,
                Map<Term.Cell, @Nullable BigDecimal> before,
                Map<Term.Cell, @Nullable BigDecimal> after)
                throws SqlException {
            boolean same = old.stream().allMatch(column -> Amounts.isSame(before.get(column), after.get(column)));
            List<@Nullable Bytes> stored = new ArrayList<>(cellsBefore);
            for (Map.Entry<Term.Cell, Integer> last : lastSetting.entrySet()) {
                int place = old.indexOf(last.getKey());
                BigDecimal value = after.get(last.getKey());
                if (!same) {
                    stored.set(place, value == null ? null : Bytes.of(cells.encrypt(last.getKey(), value)));
                }
                Bytes cell = stored.get(place);
                Objects.requireNonNull(literals.get(last.getValue()))[row] =
                        cell == null ? "NULL" : Quoting.hex(cell.toArray());
            }
            left.put(row, stored);
        }

        /** The slots, with what the proxy knows of the new row. */
        private @Nullable Object[] given(Store.NewRow source) throws SqlException {
            @Nullable Object[] row = new Object[slots.size()];
            List<Field.Encrypted> fields = insert.columns().stream()
                    .filter(Setting.Secret.class::isInstance)
                    .map(setting -> ((Setting.Secret) setting).column().field())
                    .toList();
            for (Term offered : upsert.offered()) {
                row[slots.indexOf(offered)] = source.amounts().get(fields.indexOf(((Term.Cell) offered).field()));
            }
            for (int i = 0; i < secretsBeside.size(); i++) {
                row[slots.indexOf(secretsBeside.get(i))] =
                        source.beside().get(i).get();
            }
            return row;
        }

        /** The cell that a marker stands for. */
        private @Nullable Bytes resolved(@Nullable Bytes cell, int column) throws SqlException {
            Matcher marker = MARKER.matcher(cell == null ? "" : cell.decode(StandardCharsets.ISO_8859_1));
            if (!marker.matches()) {
                return cell;
            }
            List<@Nullable Bytes> stored = left.get(Integer.parseInt(marker.group(1)) - 1);
            if (stored == null) {
                throw Trace.malformed();
            }
            return stored.get(column);
        }
    }
}
