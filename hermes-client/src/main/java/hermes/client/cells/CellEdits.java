package hermes.client.cells;

import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.layout.Change;
import hermes.client.layout.KeyLookup;
import hermes.client.layout.RowBatch;
import hermes.client.layout.RowUpdate;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Inserts, updates and deletes by key. Each touches only its own rows. */
record CellEdits(CellTable table) {
    /** Gives the keys of the new rows. */
    List<Object> insert(List<? extends Map<String, ? extends @Nullable Object>> rows) throws SQLException {
        Schema schema = table.schema();
        CellTable.Writer writer = table.writer();
        ColumnType keyColumn = schema.key();
        boolean counted = schema.numbered() || counts(keyColumn);
        List<Object> keys = new ArrayList<>();
        for (Map<String, ? extends @Nullable Object> row : rows) {
            Change change = Change.of(schema, row);
            schema.secrets().stream()
                    .filter(column -> !change.secret().containsKey(column))
                    .forEach(column -> change.secret().put(column, writer.absent(column)));
            Object given = change.plain().get(keyColumn);
            Object key = asksForNumber(given) && counted ? null : schema.requireKey(given);
            RowBatch one = new RowBatch(
                    table.sql(),
                    schema,
                    table.name(),
                    table.storedColumns(),
                    List.copyOf(change.plain().keySet()));
            one.add(
                    writer.cells(change.amounts(schema)),
                    new ArrayList<>(change.plain().values()));
            one.flush();
            keys.add(
                    key != null
                            ? key
                            : table.sql()
                                    .list("SELECT LAST_INSERT_ID()", List.of(), id -> id.getBigDecimal(1))
                                    .get(0));
        }
        return keys;
    }

    /** Gives the number of rows. */
    int update(Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey) throws SQLException {
        List<Map.Entry<Object, Change>> changes = Change.byKey(table.schema(), valuesByKey);
        lock(changes.stream().map(Map.Entry::getKey).toList());
        CellTable.Writer writer = table.writer();
        RowUpdate update =
                new RowUpdate(table.sql(), table.schema(), table.schema().keyColumn());
        for (Map.Entry<Object, Change> change : changes) {
            Map<String, @Nullable Object> values = change.getValue().plainByName();
            change.getValue()
                    .secret()
                    .forEach((column, amount) -> values.put(column.stored(), writer.cell(column, amount)));
            update.set(table.schema().requireKey(change.getKey()), values);
        }
        return changes.size();
    }

    /** Gives the number of rows. */
    int delete(Collection<?> keys) throws SQLException {
        lock(keys);
        for (Object key : keys) {
            table.sql()
                    .execute(
                            "DELETE FROM " + table.name() + " WHERE " + table.key() + " = ?",
                            table.schema().requireKey(key));
        }
        return keys.size();
    }

    private boolean counts(ColumnType key) throws SQLException {
        return ColumnTraits.of(
                        table.sql(),
                        table.sql().session().database(),
                        table.schema().table().name())
                .stream()
                .anyMatch(column ->
                        column.name().equals(key.name()) && column.extra().contains("auto_increment"));
    }

    private boolean asksForNumber(@Nullable Object key) {
        return key == null
                || (key instanceof BigDecimal number
                        && number.signum() == 0
                        && !table.sql().session().hasMode("NO_AUTO_VALUE_ON_ZERO"));
    }

    /** All rows are found before any changes, since a change may give a row another's old key. */
    private void lock(Collection<?> keys) throws SQLException {
        KeyLookup lookup = new KeyLookup(table.sql(), table.schema());
        Set<String> found = new HashSet<>();
        for (Object key : keys) {
            String stored = lookup.find(key, "HEX(CONCAT(" + table.key() + "))", true, row -> row.getString(1))
                    .orElseThrow(() -> lookup.missing(key));
            if (!found.add(stored)) {
                throw lookup.repeated(key);
            }
        }
    }
}
