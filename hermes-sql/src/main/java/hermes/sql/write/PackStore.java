package hermes.sql.write;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.run.Writing;
import hermes.sql.run.packs.PackWriter;
import hermes.sql.run.packs.PackWriter.Place;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A packed table. The server changes the rows, and then the proxy writes their packs anew. */
final class PackStore implements Store {
    private static final Pattern COUNTS = Pattern.compile("\\D*(\\d+)\\D+(\\d+)\\D+\\d.*");
    private static final Pattern NUMBER = Pattern.compile(".* = (\\d{1,18})");

    /** A place, and its entry in a map. */
    private static final int PLACE_BYTES = 80;

    private final Writing writing;
    private final Bound.Target target;
    private final PackedRows table;
    private final Map<Place, List<@Nullable BigDecimal>> values = new HashMap<>();
    private final List<Place> gone = new ArrayList<>();
    private List<Field.Encrypted> fields = List.of();

    PackStore(Writing writing, Bound.Target target) {
        this.writing = writing;
        this.target = target;
        this.table = new PackedRows(writing, target);
    }

    @Override
    public Outcome insert(Bound.Insert insert, List<NewRow> rows, boolean whole, Answer answer)
            throws SqlException, IOException {
        return new PackInsert(writing, insert, table, rows, whole).run(answer);
    }

    /** The server cannot see that an amount changes. So rows of which one does are sent apart, and counted here. */
    @Override
    public Outcome update(List<Term.Cell> columns, List<String> plain, List<ChangedRow> rows, boolean ordered)
            throws SqlException, IOException {
        if (target.ignore() && !plain.isEmpty() && !columns.isEmpty()) {
            throw Refusal.PACKED.of("an UPDATE IGNORE of both plain and encrypted columns");
        }
        for (ChangedRow row : rows) {
            List<@Nullable BigDecimal> amounts = row.amounts();
            for (int i = 0; amounts != null && i < amounts.size(); i++) {
                Cells.requireFit(columns.get(i).field(), amounts.get(i));
            }
        }
        // Judged whatever the amounts are, since the server must not learn from a refusal which of them stay.
        if (rows.size() > 1 && !columns.isEmpty()) {
            new PackAssignments(writing, target.table()).requireDivisible(plain);
        }
        PackWriter writer = table.writer();
        Map<Long, Place> places = new HashMap<>();
        writer.find(table.any(numbers(rows))).forEach(place -> places.put(place.row(), place));
        writer.touch(places.values());
        if (!columns.isEmpty() && !rows.isEmpty()) {
            writer.compareRows(table.any(numbers(rows)));
        }
        Outcome outcome = updateRows(plain, runs(rows, plain), ordered);
        writing.hold((long) PLACE_BYTES * rows.size());
        fields = columns.stream().map(Term.Cell::field).toList();
        for (ChangedRow row : rows) {
            List<@Nullable BigDecimal> amounts = row.amounts();
            Place place = places.get(number(row.key()));
            if (place == null) {
                throw new IllegalStateException("an UPDATE did not find the rows that it had locked");
            } else if (amounts != null) {
                values.put(place, amounts);
            }
        }

        return outcome;
    }

    @Override
    public Outcome delete(List<String> keys, boolean ordered) throws SqlException, IOException {
        List<Long> numbers = new ArrayList<>();
        for (String key : keys) {
            numbers.add(number(key));
        }
        List<Place> places = table.writer().find(table.any(numbers));
        // Under sql_safe_updates MariaDB takes no constant for a DELETE's condition.
        String row = Quoting.name(table.rowColumn());
        String test = numbers.isEmpty() ? row + " < 0 AND " + row + " > 0" : table.any(numbers);
        Outcome outcome =
                writing.run(target.head() + " WHERE " + test + (target.takesOrder() ? end(numbers, ordered) : ""));
        writing.hold((long) PLACE_BYTES * places.size());
        gone.addAll(table.gone(places));
        return outcome;
    }

    /** So each pack is written once, and in ascending order, however the rows were divided. */
    @Override
    public void finish() throws SqlException, IOException {
        table.writer().set(fields, values);
        table.writer().remove(gone);
    }

    @Override
    public String noting(Term.Cell column, List<String> values) {
        return table.noting(values);
    }

    @Override
    public Outcome load(Bound.Loading loading, Answer answer) throws SqlException, IOException {
        return new PackLoad(writing, loading).run(answer);
    }

    /** Neighbours whose amounts all change, or all stay. Without plain assignments their order does not matter. */
    private static List<List<ChangedRow>> runs(List<ChangedRow> rows, List<String> plain) {
        if (plain.isEmpty() && !rows.isEmpty()) {
            return List.copyOf(rows.stream()
                    .collect(Collectors.groupingBy(row -> row.amounts() == null))
                    .values());
        }
        List<List<ChangedRow>> runs = new ArrayList<>();
        int from = 0;
        for (int i = 1; i < rows.size(); i++) {
            if ((rows.get(i).amounts() == null) != (rows.get(from).amounts() == null)) {
                runs.add(rows.subList(from, i));
                from = i;
            }
        }
        runs.add(rows.subList(from, rows.size()));
        return runs;
    }

    private Outcome updateRows(List<String> plain, List<List<ChangedRow>> runs, boolean ordered)
            throws SqlException, IOException {
        if (runs.size() > 1) {
            table.fixTime();
        }
        Outcome last = Outcome.NOTHING;
        long affected = 0;
        long matched = 0;
        long changed = 0;
        for (List<ChangedRow> run : runs) {
            boolean changes = !run.isEmpty() && run.get(0).amounts() != null;
            List<String> assignments = new ArrayList<>(plain);
            assignments.addAll(changes ? table.stamps(plain) : List.of());
            if (assignments.isEmpty()) {
                // The server still checks the account's rights, and runs its triggers.
                assignments.add(Schema.PACK + " = " + Schema.PACK);
            }
            List<Long> numbers = numbers(run);
            last = writing.run(target.head() + " SET " + String.join(", ", assignments) + " WHERE " + table.any(numbers)
                    + end(numbers, ordered));
            Matcher counts = COUNTS.matcher(last.info().decode(StandardCharsets.ISO_8859_1));
            boolean told = counts.matches();
            matched += told ? Long.parseLong(counts.group(1)) : 0;
            changed += changes ? run.size() : told ? Long.parseLong(counts.group(2)) : 0;
            affected += changes ? run.size() : last.affectedRows();
        }
        String info = "Rows matched: " + matched + "  Changed: " + changed + "  Warnings: 0";
        return new Outcome(affected, last.insertId(), 0, last.status(), Bytes.utf8(info), Bytes.EMPTY);
    }

    /** The LIMIT is for sql_safe_updates, which the statement has been held to already. */
    private String end(List<Long> numbers, boolean ordered) {
        String order = ordered && numbers.size() > 1
                ? IntStream.range(0, numbers.size())
                        .mapToObj(i -> numbers.get(i).toString())
                        .collect(Collectors.joining(
                                ", ", " ORDER BY FIELD(" + Quoting.name(table.rowColumn()) + ", ", ")"))
                : "";
        return order + " LIMIT " + numbers.size();
    }

    private static List<Long> numbers(List<ChangedRow> rows) throws SqlException {
        List<Long> numbers = new ArrayList<>();
        for (ChangedRow row : rows) {
            numbers.add(number(row.key()));
        }
        return numbers;
    }

    /** A packed table's key is its row number. */
    private static long number(String test) throws SqlException {
        Matcher number = NUMBER.matcher(test);
        if (!number.matches()) {
            throw Errors.failure("a row has a number that Hermes did not give; run hermes verify");
        }
        return Long.parseLong(number.group(1));
    }
}
