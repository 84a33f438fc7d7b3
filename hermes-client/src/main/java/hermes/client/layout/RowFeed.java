package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.core.pack.Amount;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Checks the rows that a caller gives to a load, and parts each into its ordinary and its encrypted values. */
public record RowFeed(Schema schema, LoadRequest.FromRows input) {
    /** Takes the values of {@link #plain}, converted, and those of the encrypted columns, in order. */
    public interface Sink {
        void accept(List<@Nullable Object> values, List<@Nullable Amount> amounts) throws SQLException;
    }

    /** The ordinary columns that get a value. */
    public List<ColumnType> plain() {
        return schema.plain().stream()
                .filter(column -> !column.name().equals(schema.rowColumn()))
                .toList();
    }

    /** Gives the number of rows. */
    public long run(LongConsumer progress, Sink sink) throws SQLException {
        List<ColumnType> plain = plain();
        int[] plainIndexes =
                plain.stream().mapToInt(column -> indexOf(column.name())).toArray();
        int[] secretIndexes = schema.secrets().stream()
                .mapToInt(secret -> indexOf(secret.name()))
                .toArray();
        int keyIndex = schema.numbered() ? -1 : indexOf(schema.keyColumn());
        long count = 0;
        while (input.rows().hasNext()) {
            count++;
            List<? extends @Nullable Object> row = input.rows().next();
            List<@Nullable Object> values = new ArrayList<>(plain.size());
            List<@Nullable Amount> amounts = new ArrayList<>(secretIndexes.length);
            try {
                if (row.size() != input.columns().size()) {
                    throw HermesException.of(
                            "it has %d values for %d columns",
                            row.size(), input.columns().size());
                }
                if (keyIndex >= 0 && row.get(keyIndex) == null) {
                    schema.requireKey(null);
                }
                for (int i = 0; i < plainIndexes.length; i++) {
                    values.add(plain.get(i).convert(row.get(plainIndexes[i])));
                }
                for (int i = 0; i < secretIndexes.length; i++) {
                    amounts.add(schema.secrets().get(i).amount(row.get(secretIndexes[i])));
                }
            } catch (HermesException e) {
                throw new HermesException("row " + count + ": " + e.getMessage(), e);
            }
            sink.accept(values, amounts);
            progress.accept(count);
        }
        return count;
    }

    private int indexOf(String name) {
        int index = 0;
        while (!input.columns().get(index).name().equalsIgnoreCase(name)) {
            index++;
        }
        return index;
    }
}
