package hermes.client.packs;

import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.layout.Change;
import hermes.client.layout.KeyLookup;
import hermes.client.layout.RowUpdate;
import hermes.core.pack.Amount;
import hermes.core.pack.RowKeys;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Updates and deletes by key. Rows are locked first, then packs in ascending order. For one call. */
final class Edits {
    private final Sql sql;
    private final Schema schema;
    private final KeyChain keys;
    private final Rows rows;
    /** For each pack, and each row in it, the new encrypted values. */
    private final SortedMap<Long, SortedMap<Long, Map<Schema.Secret, @Nullable Amount>>> pending = new TreeMap<>();

    Edits(Sql sql, Schema schema, KeyChain keys) {
        this.sql = sql;
        this.schema = schema;
        this.keys = keys;
        this.rows = new Rows(sql, schema, keys);
    }

    /** Gives the number of rows. */
    int update(Map<?, ? extends Map<String, ? extends @Nullable Object>> changes) throws SQLException {
        // All rows are found before any changes, since a change may give a row another's old key.
        Map<Rows.Place, Change> found = new LinkedHashMap<>();
        for (Map.Entry<Object, Change> entry : Change.byKey(schema, changes)) {
            found.put(note(entry.getKey(), entry.getValue().secret()), entry.getValue());
        }
        RowUpdate update = new RowUpdate(sql, schema, schema.rowColumn());
        for (Map.Entry<Rows.Place, Change> entry : found.entrySet()) {
            update.set(entry.getKey().row(), entry.getValue().plainByName());
        }
        editPacks(false);
        return found.size();
    }

    /** Gives the number of rows. */
    int delete(Collection<?> rowKeys) throws SQLException {
        Map<Schema.Secret, @Nullable Amount> nulls = new HashMap<>();
        schema.secrets().forEach(secret -> nulls.put(secret, null));
        List<Rows.Place> places = new ArrayList<>();
        for (Object key : rowKeys) {
            places.add(note(key, nulls));
        }
        for (Rows.Place place : places) {
            sql.execute("DELETE FROM " + rows.table() + " WHERE " + rows.rowColumn() + " = ?", place.row());
        }
        editPacks(true);
        return places.size();
    }

    private Rows.Place note(Object key, Map<Schema.Secret, @Nullable Amount> values) throws SQLException {
        Rows.Place place = rows.find(key, true).orElseThrow(() -> new KeyLookup(sql, schema).missing(key));
        if (pending.computeIfAbsent(place.pack(), pack -> new TreeMap<>()).put(place.row(), values) != null) {
            throw new KeyLookup(sql, schema).repeated(key);
        }
        return place;
    }

    private void editPacks(boolean rowsAreGone) throws SQLException {
        Packs packs = new Packs(sql, schema);
        for (var entry : pending.entrySet()) {
            long pack = entry.getKey();
            if (entry.getValue().values().stream().allMatch(Map::isEmpty)) {
                continue;
            }
            KeySet packKeys = keys.byId(packs.lock(pack).keyId());
            for (Schema.Secret secret : schema.secrets()) {
                List<Packs.Edit> edits = new ArrayList<>();
                entry.getValue().forEach((row, values) -> {
                    if (values.containsKey(secret)) {
                        edits.add(new Packs.Edit(row, values.get(secret)));
                    }
                });
                if (edits.stream().anyMatch(edit -> edit.amount() == null)) {
                    // A value that is NULL already has no slot to give up.
                    RowKeys present = packs.read(secret, pack, true).requireKeys();
                    edits.removeIf(edit -> edit.amount() == null && present.indexOf(edit.row()) < 0);
                }
                packs.edit(
                        pack,
                        secret,
                        packKeys.packer(),
                        edits,
                        rowsAreGone ? -entry.getValue().size() : 0);
            }
        }
    }
}
