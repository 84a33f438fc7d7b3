package hermes.sql.write;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Cursor;
import hermes.sql.run.Task;
import hermes.sql.run.Writing;
import hermes.sql.run.packs.PackWriter;
import hermes.sql.run.packs.PackWriter.Place;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds rows to a packed table. Each is offered under a new number, and the server shows which it has taken. */
record PackInsert(Writing writing, Bound.Insert insert, PackedRows table, List<Store.NewRow> rows, boolean whole) {
    private static final String LITERAL = "(?is)[-( ]*[0-9.]+[) ]*|(_\\w+ ?|X)?'([^'\\\\]|'')*+'";

    Outcome run(Answer answer) throws SqlException, IOException {
        if (insert.upsert() != null
                && (!insert.returned().isEmpty()
                        || (Upserts.areNeededBy(insert) && !insert.returning().isEmpty()))) {
            throw Refusal.PACKED.of("RETURNING with an amount and ON DUPLICATE KEY UPDATE");
        }
        Insertion given = withoutAmounts();
        requireUnnumbered(given);
        PackWriter writer = table.writer();
        List<List<@Nullable BigDecimal>> values = values(writer.fields());
        PackWriter.Numbers numbers = writer.reserve(table.isNumbered() && (rows.size() > 1 || !whole));
        List<Place> places =
                IntStream.range(0, rows.size()).mapToObj(numbers::place).toList();
        Insertion insertion = given.with(
                        Quoting.name(table.rowColumn()),
                        places.stream().map(place -> "" + place.row()).toList())
                .with(
                        Quoting.name(Schema.PACK),
                        places.stream().map(place -> "" + place.pack()).toList());
        Bound.Upsert upsert = insert.upsert();
        if (upsert != null) {
            writing.ownDeprecations();
            writer.touchAny();
        }
        if (upsert != null && !rows.isEmpty() && Upserts.areNeededBy(insert)) {
            PackUpserts upserts = new PackUpserts(writing, insert, upsert, table, numbers);
            Outcome outcome = upserts.run(insertion, rows, values);
            return numbered(outcome, upserts.added());
        }
        List<Place> replaced = replaced(given);
        Cursor result = Cursor.of(writing.send(insertion.sql(Insertion.plainAssignments(upsert))));
        Cursor returned = insert.returning().isEmpty() ? null : returned(result, numbers, writer.fields(), values);
        Outcome outcome = writing.execution().finishStep();
        writer.remove(table.gone(replaced));
        outcome = numbered(outcome, writer.add(numbers, values));
        if (returned != null) {
            Task.give(returned, answer);
        }
        return outcome;
    }

    private Insertion withoutAmounts() throws SqlException {
        List<Store.NewRow> blank = rows.stream()
                .map(row -> new Store.NewRow(
                        row.plain(), Collections.nCopies(row.amounts().size(), null), row.beside()))
                .toList();
        Insertion all = Insertion.of(
                insert, blank, whole, new Cells(writing, insert.target().table()));
        return new Insertion(
                insert,
                plain(all.columns()),
                all.rows().stream().map(this::plain).toList(),
                all.selects());
    }

    private List<String> plain(List<String> row) {
        List<Setting> columns = insert.columns();
        return IntStream.range(0, row.size())
                .filter(i -> i >= columns.size() || columns.get(i) instanceof Setting.Plain)
                .mapToObj(row::get)
                .toList();
    }

    /** A number of the client's could be that of a deleted row, whose values are still in a pack. */
    private void requireUnnumbered(Insertion given) throws SqlException {
        boolean zeroCounts = !writing.execution().rules().modes().contains("NO_AUTO_VALUE_ON_ZERO");
        if (!given.valuesOf(Quoting.name(table.rowColumn())).stream()
                .allMatch(value -> value.matches("(?i)NULL|DEFAULT") || (zeroCounts && value.equals("0")))) {
            throw Refusal.PACKED.of("a write to " + table.rowColumn());
        }
    }

    /** For each row, in the order of the table's columns. */
    private List<List<@Nullable BigDecimal>> values(List<Field.Encrypted> fields) throws SqlException {
        List<Field.Encrypted> given = insert.columns().stream()
                .filter(Setting.Secret.class::isInstance)
                .map(setting -> ((Setting.Secret) setting).column().field())
                .toList();
        List<List<@Nullable BigDecimal>> all = new ArrayList<>();
        for (Store.NewRow row : rows) {
            List<@Nullable BigDecimal> values = new ArrayList<>();
            for (Field.Encrypted field : fields) {
                BigDecimal value = row.amounts().get(given.indexOf(field));
                Cells.requireFit(field, value);
                values.add(value);
            }
            all.add(values);
        }
        return all;
    }

    /**
     * The rows that a REPLACE is likely to delete. Any that it finds otherwise than by a literal key leaves its values
     * behind, as after a plain DELETE.
     */
    private List<Place> replaced(Insertion given) throws SqlException, IOException {
        String key = Quoting.name(table.keyColumn());
        String type = Definition.typeOf(insert.target().table(), table.keyColumn());
        boolean text = type.matches("(?s)(var)?(char|binary).*");
        // One of another kind would be compared as a DOUBLE, with warnings and without the index.
        List<String> keys = given.valuesOf(key).stream()
                .map(value ->
                        type.matches("[a-z]*int\\b.*") ? value.replaceFirst("^(?:_\\w+ ?)?'(-?\\d+)'$", "$1") : value)
                .filter(value -> value.matches(LITERAL) && value.endsWith("'") == text)
                .toList();
        return keys.isEmpty() || !insert.target().head().matches("(?is)REPLACE.*")
                ? List.of()
                : table.writer().find(key + " IN (" + String.join(", ", keys) + ")");
    }

    /** Where the row number is the table's key, it stands in for AUTO_INCREMENT. */
    private Outcome numbered(Outcome outcome, List<Place> added) throws SqlException, IOException {
        if (added.isEmpty() || outcome.insertId() != 0 || !table.isNumbered()) {
            return outcome;
        }
        long id = added.get(0).row();
        writing.ask("DO LAST_INSERT_ID(" + id + ")");
        return new Outcome(
                outcome.affectedRows(),
                id,
                outcome.warnings(),
                outcome.status(),
                outcome.info(),
                outcome.stateChanges());
    }

    /** The rows of RETURNING, with values for their references. They are held until the packs are written. */
    private Cursor returned(
            Cursor result,
            PackWriter.Numbers numbers,
            List<Field.Encrypted> fields,
            List<List<@Nullable BigDecimal>> values)
            throws SqlException, IOException {
        List<Column> columns = new ArrayList<>(result.columns());
        insert.returned().forEach((i, cell) -> columns.set(i, writing.declared(cell, columns.get(i))));
        List<List<@Nullable Bytes>> all = new ArrayList<>();
        for (List<@Nullable Bytes> given = result.next(); given != null; given = result.next()) {
            List<@Nullable Bytes> row = new ArrayList<>(given);
            for (Map.Entry<Integer, Term.Cell> column : insert.returned().entrySet()) {
                Term.Cell cell = column.getValue();
                long index = numbers.index(Place.of(given.get(column.getKey())).row());
                if (index < 0 || index >= values.size()) {
                    throw Trace.malformed();
                }
                row.set(
                        column.getKey(),
                        cell.type().write(values.get((int) index).get(fields.indexOf(cell.field()))));
            }
            writing.hold(row);
            all.add(row);
        }
        return Cursor.of(columns, all);
    }
}
