package hermes.sql.run.packs;

import hermes.client.inventory.Field;
import hermes.client.keys.KeyChain;
import hermes.client.packs.PackEdit;
import hermes.client.packs.PackValues;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.PackTables;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the packs of a table's ranges. The caller has locked the rows, and goes through the ranges in their order. */
final class Ranges {
    /** A checksum, and enough of the ciphertext before it that no two versions of a pack end alike. */
    private static final int END_BYTES = 20;

    private final Execution execution;
    private final PackTables tables;
    private final KeyChain keys;
    private final List<Field.Encrypted> all;
    private final boolean joinsTransaction;
    private final Set<Long> compared = new HashSet<>();

    /**
     * What happens to one range.
     *
     * @param values by row number, one for each of the fields
     * @param moreRows how many rows it gains, or with a minus loses; if any, the fields are all of the table's
     */
    record Change(
            long pack,
            List<Field.Encrypted> fields,
            SortedMap<Long, List<@Nullable BigDecimal>> values,
            int moreRows) {}

    private record Stored(String keyId, long rowCount, Bytes ciphertext) {}

    /** @param joinsTransaction whether the client may go on to read in the same transaction */
    Ranges(Execution execution, List<Field.Encrypted> all, boolean joinsTransaction) {
        this.execution = execution;
        this.all = all;
        this.tables = PackTables.of(all.get(0));
        this.keys = execution.shared().keys();
        this.joinsTransaction = joinsTransaction;
    }

    void create(Change change, String keyId) throws SqlException, IOException {
        for (Field.Encrypted field : change.fields()) {
            String ciphertext = edited(PackEdit.ofNew(keys, keyId, field.scale()), change, field);
            write("INSERT INTO " + tables.packs() + " (column_number, pack, key_id, row_count, ciphertext) VALUES ("
                    + PackTables.number(field) + ", " + change.pack() + ", '" + keyId + "', " + change.moreRows() + ", "
                    + ciphertext + ")");
        }
    }

    void edit(Change change) throws SqlException, IOException {
        Map<Long, Stored> packs = lock(change.pack(), change.fields());
        compare(change.pack());
        Stored first = packs.get(1L);
        for (Field.Encrypted field : change.fields()) {
            Stored stored = packs.get((long) PackTables.number(field));
            if (first == null || stored == null || first.rowCount() + change.moreRows() < 0) {
                throw Damage.of(tables, "pack " + change.pack() + " is missing, or was written for fewer rows");
            }
            PackEdit edit = PackEdit.of(
                    keys, first.keyId(), field.scale(), stored.ciphertext().toArray());
            // A NULL stores nothing, so it would show any value that a deleted row of the same number has left.
            if (change.moreRows() > 0 && edit.reaches(change.values().firstKey())) {
                throw Damage.behind(tables);
            }
            write("UPDATE " + tables.packs() + " SET row_count = row_count + " + change.moreRows() + ", ciphertext = "
                    + edited(edit, change, field) + " WHERE column_number = " + PackTables.number(field)
                    + " AND pack = " + change.pack());
        }
    }

    /** Locks a range, and gives the values of these columns. */
    List<PackValues> read(long pack, List<Field.Encrypted> fields) throws SqlException, IOException {
        Map<Long, Stored> packs = lock(pack, fields);
        List<PackValues> values = new ArrayList<>();
        for (Field.Encrypted field : fields) {
            Stored stored = packs.get((long) PackTables.number(field));
            if (stored == null) {
                throw Damage.of(tables, "pack " + pack + " is missing");
            }
            values.add(PackValues.decrypt(keys, stored.ciphertext().toArray(), field.scale()));
        }
        return values;
    }

    private String from(long pack, List<Field.Encrypted> fields) {
        return " FROM " + tables.packs() + " WHERE pack = " + pack + " AND column_number IN (1, "
                + fields.stream()
                        .map(field -> String.valueOf(PackTables.number(field)))
                        .collect(Collectors.joining(", "))
                + ") ORDER BY column_number LIMIT " + Long.MAX_VALUE;
    }

    /** The pack of column 1 stands for the whole range. */
    private Map<Long, Stored> lock(long pack, List<Field.Encrypted> fields) throws SqlException, IOException {
        boolean first = fields.stream().anyMatch(field -> PackTables.number(field) == 1);
        Map<Long, Stored> packs = new HashMap<>();
        for (List<@Nullable Bytes> row : rows("SELECT CAST(column_number AS BINARY), CAST(key_id AS BINARY),"
                + " CAST(row_count AS BINARY), " + (first ? "ciphertext" : "IF(column_number = 1, NULL, ciphertext)")
                + from(pack, fields) + " FOR UPDATE")) {
            Bytes ciphertext = Objects.requireNonNullElse(row.get(3), Bytes.EMPTY);
            packs.put(Digits.of(row.get(0)), new Stored(Digits.keyId(row.get(1)), Digits.of(row.get(2)), ciphertext));
        }
        return packs;
    }

    /**
     * Before a write to a range or its rows: notes if any of its packs differs from what the transaction sees without
     * locks.
     */
    void compare(long pack) throws SqlException, IOException {
        if (!joinsTransaction || !compared.add(pack)) {
            return;
        }
        String ends = "SELECT column_number, row_count, RIGHT(ciphertext, " + END_BYTES + ")" + from(pack, all);
        new Moment(execution).noteIfStale(ends);
    }

    private static String edited(PackEdit edit, Change change, Field.Encrypted field) {
        int index = change.fields().indexOf(field);
        change.values().forEach((row, values) -> edit.set(row, values.get(index)));
        return Quoting.hex(edit.encrypt());
    }

    /** The server may count no change, since a pack without values is always the same. */
    private void write(String sql) throws SqlException, IOException {
        execution.send(sql);
        execution.finishStep();
    }

    private List<List<@Nullable Bytes>> rows(String sql) throws SqlException, IOException {
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        Cursor cursor = execution.query(sql);
        for (List<@Nullable Bytes> row = cursor.next(); row != null; row = cursor.next()) {
            rows.add(row);
        }
        return rows;
    }
}
