package hermes.sql.run.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.client.packs.PackEdit;
import hermes.client.packs.PackValues;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Lock;
import hermes.sql.layout.PackTables;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a table's packs in step with its rows, for one statement, which must be all or nothing. It takes its locks in
 * the order of every writer: the catalogue's entry if it adds rows, then rows, then packs in ascending order.
 */
public final class PackWriter {
    private final Execution execution;
    private final PackTables tables;
    private final List<Field.Encrypted> fields;
    private final Ranges ranges;
    private final boolean joinsTransaction;

    /** Where a row's values are. */
    public record Place(long pack, long row) {
        public static Place of(@Nullable Bytes reference) throws SqlException {
            Digits digits = new Digits(reference);
            return new Place(digits.next(), digits.next());
        }
    }

    /**
     * Numbers for new rows, which are this statement's until its transaction ends.
     *
     * @param lastPack 0 if the table has no range yet
     * @param step from each number to the next
     */
    public record Numbers(String keyId, long first, long lastPack, long step, int capacity) {
        /** Which of the offered rows has this number. */
        public long index(long row) {
            return Math.floorDiv(row - first, step);
        }

        public Place place(int index) {
            long row = first + index * step;
            long start = lastPack > 0 && first - lastPack < capacity ? lastPack : first;
            return new Place(row - (row - start) % capacity, row);
        }
    }

    /** For one statement. If that joins the client's transaction, the client may go on to read there. */
    public PackWriter(Execution execution, Relation.Table table, boolean joinsTransaction)
            throws SqlException, IOException {
        this.execution = execution;
        this.fields = table.fields().stream()
                .filter(Field.Encrypted.class::isInstance)
                .map(Field.Encrypted.class::cast)
                .toList();
        this.tables = PackTables.of(fields.get(0));
        this.ranges = new Ranges(execution, fields, joinsTransaction);
        this.joinsTransaction = joinsTransaction;
        requireWritable(table.name());
    }

    /** The encrypted columns, in the order of their numbers. */
    public List<Field.Encrypted> fields() {
        return fields;
    }

    public PackTables tables() {
        return tables;
    }

    /**
     * Locks the place for new rows, and checks that no row or range lies beyond it.
     *
     * @param generatesKeys whether a driver works them out from the first and {@code auto_increment_increment}
     */
    public Numbers reserve(boolean generatesKeys) throws SqlException, IOException {
        List<@Nullable Bytes> entry = Digits.onlyRow(execution.query("SELECT CAST(key_id AS BINARY),"
                + " CONCAT(next_row, X'3A', last_pack, X'3A', " + (generatesKeys ? "@@auto_increment_increment" : "1")
                + ") FROM " + tables.catalogue() + " WHERE " + tables.isListed()
                + " LIMIT 1 FOR UPDATE"));
        String keyId = Digits.keyId(entry.get(0));
        Digits frontier = new Digits(entry.get(1));
        Numbers numbers = new Numbers(
                keyId,
                frontier.next(),
                frontier.next(),
                Math.max(1, frontier.next()),
                PackEdit.capacity(execution.shared().keys(), keyId));
        String row = Quoting.name(tables.rowColumn());
        List<@Nullable Bytes> beyond = Digits.onlyRow(execution.query("SELECT CAST(EXISTS (SELECT 1 FROM "
                + tables.rows() + " WHERE " + row + " < 1 OR " + row + " >= " + numbers.first()
                + ") OR EXISTS (SELECT 1 FROM " + tables.packs() + " WHERE column_number = 1 AND pack > "
                + numbers.lastPack() + ") AS BINARY) LIMIT 1"));
        if (numbers.first() <= numbers.lastPack() || numbers.first() < 1 || Digits.of(beyond.get(0)) != 0) {
            throw Damage.behind(tables);
        }
        // Once it has moved the entry, the transaction would take a newer row without a value for one that is NULL.
        String seen = "SELECT CAST(" + tables.entry("next_row") + " AS BINARY) LIMIT 1";
        if (joinsTransaction
                && !Bytes.utf8("" + numbers.first())
                        .equals(Digits.onlyRow(execution.query(seen)).get(0))) {
            new Moment(execution).noteMixed();
        }
        return numbers;
    }

    /** For rows that are about to be written, and that the transaction will then see in their latest form. */
    public void touch(Collection<Place> places) throws SqlException, IOException {
        for (long pack : places.stream().map(Place::pack).distinct().sorted().toList()) {
            ranges.compare(pack);
        }
    }

    /**
     * For locked rows whose amounts are about to change. The server makes no new version of a row that looks
     * the same, so the transaction would see the new amounts beside the plain columns of its snapshot.
     */
    public void compareRows(String test) throws SqlException, IOException {
        if (joinsTransaction) {
            new Moment(execution)
                    .noteIfStale("SELECT * FROM " + tables.rows() + " WHERE " + test + " ORDER BY "
                            + Quoting.name(tables.rowColumn()) + " LIMIT " + Long.MAX_VALUE);
        }
    }

    /** As {@link #touch}, where only the server knows which rows those are. */
    public void touchAny() throws SqlException, IOException {
        if (joinsTransaction) {
            new Moment(execution).noteMixed();
        }
    }

    /** The places of the rows that pass a test, which are locked. In ascending order. */
    public List<Place> find(String test) throws SqlException, IOException {
        return find(test, Lock.EXCLUSIVE);
    }

    private List<Place> find(String test, Lock lock) throws SqlException, IOException {
        String row = Quoting.name(tables.rowColumn());
        Cursor rows = execution.query("SELECT CONCAT(" + Schema.PACK + ", X'3A', " + row + ") FROM " + tables.rows()
                + " WHERE " + test + " ORDER BY " + row + " LIMIT " + Long.MAX_VALUE + lock.clause());
        List<Place> places = new ArrayList<>();
        for (List<@Nullable Bytes> text = rows.next(); text != null; text = rows.next()) {
            Place place = Place.of(text.get(0));
            if (place.row() < place.pack()) {
                throw Damage.unplaced(tables);
            }
            places.add(place);
        }
        return places;
    }

    /**
     * Stores the values of those new rows that the server has taken, and gives their places.
     *
     * @param values for each row that was offered, one for each of {@link #fields}
     */
    public List<Place> add(Numbers numbers, List<List<@Nullable BigDecimal>> values) throws SqlException, IOException {
        SortedMap<Long, SortedMap<Long, List<@Nullable BigDecimal>>> byPack = new TreeMap<>();
        // They are locked as new rows, and FOR UPDATE would need more than the right to insert.
        List<Place> places = find(Quoting.name(tables.rowColumn()) + " >= " + numbers.first(), Lock.SHARED);
        for (Place place : places) {
            long index = numbers.index(place.row());
            if (index >= values.size() || !place.equals(numbers.place((int) index))) {
                throw Damage.of(tables, "a trigger has changed the number or the pack of a new row");
            }
            byPack.computeIfAbsent(place.pack(), pack -> new TreeMap<>()).put(place.row(), values.get((int) index));
        }
        for (Map.Entry<Long, SortedMap<Long, List<@Nullable BigDecimal>>> pack : byPack.entrySet()) {
            Ranges.Change change = new Ranges.Change(
                    pack.getKey(), fields, pack.getValue(), pack.getValue().size());
            if (change.pack() == numbers.lastPack()) {
                ranges.edit(change);
            } else {
                ranges.create(change, numbers.keyId());
            }
        }
        if (!values.isEmpty()) {
            // The numbers of rows that were passed over are used up too, as those of AUTO_INCREMENT are.
            execution.send("UPDATE " + tables.catalogue() + " SET next_row = "
                    + numbers.place(values.size()).row() + (byPack.isEmpty() ? "" : ", last_pack = " + byPack.lastKey())
                    + " WHERE " + tables.isListed());
            execution.finishStep();
        }
        return places;
    }

    /** The latest values of rows that are locked: for each, one for each of {@link #fields}. */
    public Map<Place, List<@Nullable BigDecimal>> get(Collection<Place> places) throws SqlException, IOException {
        Map<Place, List<@Nullable BigDecimal>> values = new HashMap<>();
        for (List<Place> together : places.stream()
                .collect(Collectors.groupingBy(Place::pack, TreeMap::new, Collectors.toList()))
                .values()) {
            List<PackValues> packs = ranges.read(together.get(0).pack(), fields);
            for (Place place : together) {
                values.put(
                        place,
                        packs.stream()
                                .<@Nullable BigDecimal>map(pack -> pack.get(place.row()))
                                .toList());
            }
        }
        return values;
    }

    /** Gives each of these rows a value for each of the columns. */
    public void set(List<Field.Encrypted> columns, Map<Place, List<@Nullable BigDecimal>> values)
            throws SqlException, IOException {
        edit(columns, values, 0);
    }

    /** Erases the values of rows that have been deleted. */
    public void remove(List<Place> places) throws SqlException, IOException {
        List<@Nullable BigDecimal> none = Collections.nCopies(fields.size(), null);
        edit(fields, places.stream().collect(Collectors.toMap(place -> place, place -> none)), -1);
    }

    private void edit(List<Field.Encrypted> columns, Map<Place, List<@Nullable BigDecimal>> values, int rowsForEach)
            throws SqlException, IOException {
        SortedMap<Long, SortedMap<Long, List<@Nullable BigDecimal>>> byPack = new TreeMap<>();
        values.forEach((place, own) ->
                byPack.computeIfAbsent(place.pack(), pack -> new TreeMap<>()).put(place.row(), own));
        for (Map.Entry<Long, SortedMap<Long, List<@Nullable BigDecimal>>> pack : byPack.entrySet()) {
            ranges.edit(new Ranges.Change(
                    pack.getKey(),
                    columns,
                    pack.getValue(),
                    rowsForEach * pack.getValue().size()));
        }
    }

    /** The packs are opened first, so that the table cannot be made anew between this check and the write. */
    private void requireWritable(String name) throws SqlException, IOException {
        execution.send("SELECT 1 FROM " + tables.packs() + " LIMIT 0 FOR UPDATE");
        String transactional = Stream.of(name, new TableName(name).packsName(), Catalogue.TABLES)
                .map(table -> " AND EXISTS (SELECT 1 FROM information_schema.tables WHERE table_schema = "
                        + Quoting.unicode(tables.database()) + " AND table_name = " + Quoting.unicode(table)
                        + " AND engine IN ('InnoDB', 'RocksDB'))")
                .collect(Collectors.joining());
        List<@Nullable Bytes> facts = Digits.onlyRow(execution.query("SELECT CAST("
                + tables.hasOnly(fields, Lock.SHARED.clause()) + " AS BINARY), CAST(TRUE" + transactional
                + " AS BINARY) LIMIT 1"));
        if (Digits.of(facts.get(0)) != 1) {
            throw Damage.changed(tables);
        } else if (Digits.of(facts.get(1)) != 1) {
            throw Damage.of(tables, "Hermes writes only to tables with transactions; use ENGINE = InnoDB");
        }
    }
}
