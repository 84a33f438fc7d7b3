package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.core.pack.Amount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A caller's values for one row, checked against the table and parted into ordinary and encrypted ones. */
public record Change(Map<ColumnType, @Nullable Object> plain, Map<Schema.Secret, @Nullable Amount> secret) {
    public static Change of(Schema schema, Map<String, ? extends @Nullable Object> values) {
        Change change = new Change(new LinkedHashMap<>(), new HashMap<>());
        for (String name : values.keySet()) {
            int before = change.plain.size() + change.secret.size();
            Schema.Secret secret = schema.findSecret(name).orElse(null);
            if (secret != null) {
                change.secret.put(secret, secret.amount(values.get(name)));
            } else {
                ColumnType column = schema.plainColumn(name);
                if (column.name().equals(schema.rowColumn())) {
                    throw HermesException.of(
                            "%s is the row's number, which Hermes gives and which never changes", name);
                }
                change.plain.put(column, column.convert(values.get(name)));
            }
            if (change.plain.size() + change.secret.size() == before) {
                throw HermesException.of("the column %s is given twice", name);
            }
        }
        return change;
    }

    /** The changes of an update, in the order in which the server is to see them. */
    public static List<Map.Entry<Object, Change>> byKey(
            Schema schema, Map<?, ? extends Map<String, ? extends @Nullable Object>> changes) {
        List<Map.Entry<Object, Change>> given = new ArrayList<>();
        changes.forEach((key, values) -> given.add(Map.entry(key, Change.of(schema, values))));
        // The caller's order may be that of an encrypted column. It matters only where keys change hands.
        if (given.stream().noneMatch(entry -> entry.getValue().plain().containsKey(schema.key()))) {
            given.sort(Comparator.comparing(entry -> Arrays.deepToString(new Object[] {entry.getKey()})));
        }
        return given;
    }

    /** The ordinary values by their columns' names, in a new map. */
    public Map<String, @Nullable Object> plainByName() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        plain.forEach((column, value) -> values.put(column.name(), value));
        return values;
    }

    /** The values of all encrypted columns, in order, with null for those not given. */
    public List<@Nullable Amount> amounts(Schema schema) {
        List<@Nullable Amount> amounts = new ArrayList<>();
        schema.secrets().forEach(column -> amounts.add(secret.get(column)));
        return amounts;
    }
}
