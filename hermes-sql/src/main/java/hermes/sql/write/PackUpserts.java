package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Writing;
import hermes.sql.run.packs.PackWriter;
import hermes.sql.run.packs.PackWriter.Place;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs an ON DUPLICATE KEY UPDATE that sets amounts of a packed table. The server notes each row that a new one meets,
 * and what the amounts read there. It stores none of them, so one run is enough.
 */
final class PackUpserts {
    private final Writing writing;
    private final Bound.Insert insert;
    private final Bound.Upsert upsert;
    private final PackedRows table;
    private final PackWriter.Numbers numbers;
    private final Meetings meetings;
    private final List<String> plain;
    private final Map<Place, List<@Nullable BigDecimal>> changed = new HashMap<>();
    /** Rows of which only an amount has changed. */
    private final Set<Long> unnoticed = new LinkedHashSet<>();

    private List<Place> added = List.of();

    PackUpserts(Writing writing, Bound.Insert insert, Bound.Upsert upsert, PackedRows table, PackWriter.Numbers numbers)
            throws SqlException, IOException {
        if (insert.target().ignore()) {
            throw Refusal.PACKED.of("IGNORE with an ON DUPLICATE KEY UPDATE that sets an amount");
        }
        if (upsert.settings().size() > 1
                && ChangePlanner.isSimultaneous(writing.execution().rules())) {
            throw Refusal.PACKED.of("an ON DUPLICATE KEY UPDATE of several columns under SIMULTANEOUS_ASSIGNMENT");
        }
        this.writing = writing;
        this.insert = insert;
        this.upsert = upsert;
        this.table = table;
        this.numbers = numbers;
        this.meetings = new Meetings(
                writing, insert, upsert, new Cells(writing, insert.target().table()));
        this.plain = Insertion.plainAssignments(upsert);
    }

    /** @param values for each row, in the order of the table's columns */
    Outcome run(Insertion insertion, List<Store.NewRow> rows, List<List<@Nullable BigDecimal>> values)
            throws SqlException, IOException {
        table.fixTime();
        List<Outcome> outcomes = send(insertion);
        List<Meetings.Meeting> met = meetings.read(rows.size());
        PackWriter writer = table.writer();
        List<Place> places = new ArrayList<>();
        for (Meetings.Meeting meeting : met) {
            places.add(Place.of(meeting.noted().get(0)));
        }
        Map<Place, List<@Nullable BigDecimal>> known = writer.get(
                places.stream().filter(place -> place.row() < numbers.first()).toList());
        for (int i = 0; i < values.size(); i++) {
            known.put(numbers.place(i), values.get(i));
        }
        Meetings.Solution solution = meetings.solve(List.of(), insertion, rows);
        long affected = (long) rows.size() - met.size();
        long duplicates = 0;
        boolean anyChanged = false;
        for (int i = 0; i < met.size(); i++) {
            // The server counts 2 for a row that changes, and 0 or 1, as the client has asked, for one that stays.
            long counted = plain.isEmpty()
                    ? (outcomes.get(0).affectedRows() - rows.size() + met.size()) / met.size()
                    : outcomes.get(met.get(i).row()).affectedRows();
            if (change(solution, met.get(i), places.get(i), known, writer.fields()) && counted < 2) {
                unnoticed.add(places.get(i).row());
                counted = 2;
            }
            affected += counted;
            anyChanged |= counted > 1;
            duplicates += Long.signum(counted);
        }
        store(writer, values);
        Outcome last = outcomes.get(outcomes.size() - 1);
        long id = insertId(outcomes, met, anyChanged);
        String info = rows.size() == 1 && insert.source() == null
                ? ""
                : "Records: " + rows.size() + "  Duplicates: " + duplicates + "  Warnings: 0";
        return new Outcome(affected, id, 0, last.status(), Bytes.utf8(info), last.stateChanges());
    }

    /** The rows that have met none. */
    List<Place> added() {
        return added;
    }

    /** That of the first new row. Without one, that of the last row met, if any has changed. */
    private long insertId(List<Outcome> outcomes, List<Meetings.Meeting> met, boolean anyChanged) throws SqlException {
        if (added.isEmpty()) {
            return met.isEmpty() || !anyChanged
                    ? 0
                    : Trace.number(met.get(met.size() - 1).id()).longValue();
        }
        return outcomes.get(
                        plain.isEmpty() ? 0 : (int) numbers.index(added.get(0).row()))
                .insertId();
    }

    /** Only a statement of its own tells whether the plain assignments have changed a row. */
    private List<Outcome> send(Insertion insertion) throws SqlException, IOException {
        List<String> assignments = assignments();
        writing.ask("SET " + Trace.START);
        if (plain.isEmpty()) {
            return List.of(writing.run(insertion.sql(assignments)));
        }
        List<Outcome> outcomes = new ArrayList<>();
        for (List<String> row : insertion.rows()) {
            Insertion one = new Insertion(insert, insertion.columns(), List.of(row), insertion.selects());
            outcomes.add(writing.run(one.sql(assignments)));
        }
        return outcomes;
    }

    private List<String> assignments() throws SqlException, IOException {
        String counter = table.counter();
        List<String> assignments = new ArrayList<>();
        List<String> noted = new ArrayList<>(List.of(
                "(VALUES(" + Quoting.name(table.rowColumn()) + ") - " + numbers.first() + ") DIV " + numbers.step()
                        + " + 1",
                counter == null ? "0" : Quoting.name(insert.target().alias(), counter)));
        for (int i = 0; i < upsert.settings().size(); i++) {
            if (upsert.settings().get(i) instanceof Setting.Plain setting) {
                assignments.add(setting.sql());
            } else {
                noted.addAll(meetings.noted(i));
                if (!noted.isEmpty()) {
                    assignments.add(table.noting(noted));
                }
                noted.clear();
            }
        }
        return assignments;
    }

    /** Tells whether an amount has changed. */
    private boolean change(
            Meetings.Solution solution,
            Meetings.Meeting meeting,
            Place place,
            Map<Place, List<@Nullable BigDecimal>> known,
            List<Field.Encrypted> fields)
            throws SqlException {
        List<@Nullable BigDecimal> old = known.get(place);
        if (old == null) {
            throw Trace.malformed();
        }
        Map<Term.Cell, @Nullable BigDecimal> before = new HashMap<>();
        meetings.old().forEach(cell -> before.put(cell, old.get(fields.indexOf(cell.field()))));
        List<@Nullable BigDecimal> now = new ArrayList<>(old);
        for (Map.Entry<Term.Cell, @Nullable BigDecimal> after :
                solution.after(meeting, before).entrySet()) {
            Cells.requireFit(after.getKey().field(), after.getValue());
            now.set(fields.indexOf(after.getKey().field()), after.getValue());
        }
        known.put(place, now);
        boolean same = fields.stream().mapToInt(fields::indexOf).allMatch(i -> Amounts.isSame(old.get(i), now.get(i)));
        if (!same) {
            changed.put(place, now);
        }
        return !same;
    }

    private void store(PackWriter writer, List<List<@Nullable BigDecimal>> offered) throws SqlException, IOException {
        List<String> stamps = unnoticed.isEmpty() ? List.of() : table.stamps(plain);
        if (!stamps.isEmpty()) {
            writing.run("UPDATE " + writer.tables().rows() + " SET " + String.join(", ", stamps) + " WHERE "
                    + table.any(unnoticed) + " LIMIT " + unnoticed.size());
        }
        List<List<@Nullable BigDecimal>> values = new ArrayList<>();
        for (List<@Nullable BigDecimal> own : offered) {
            values.add(Objects.requireNonNullElse(changed.remove(numbers.place(values.size())), own));
        }
        writer.set(writer.fields(), changed);
        added = writer.add(numbers, values);
    }
}
