package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.core.pack.Amount;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows that the caller gives one by one. */
record GivenRows(List<Column> columns, Iterator<? extends List<? extends @Nullable Object>> rows)
        implements LoadSource {
    @Override
    public String definition(String table, String rowColumn, String indexes) {
        String plain = columns.stream()
                .filter(Column.Plain.class::isInstance)
                .map(column -> Sql.quote(column.name()) + " " + ((Column.Plain) column).sqlType() + ", ")
                .collect(Collectors.joining());
        return "CREATE TABLE " + table + " (" + LoadSource.ownColumns(rowColumn) + ", " + plain + indexes
                + ") ENGINE = InnoDB CHARACTER SET utf8mb4";
    }

    @Override
    public Catalogue.Frontier fill(Sql sql, Schema schema, String table, Appender appender, LongConsumer progress)
            throws SQLException {
        List<ColumnType> plain = schema.plain().stream()
                .filter(column -> !column.name().equals(schema.rowColumn()))
                .toList();
        int[] plainIndexes =
                plain.stream().mapToInt(column -> indexOf(column.name())).toArray();
        int[] secretIndexes = schema.secrets().stream()
                .mapToInt(secret -> indexOf(secret.name()))
                .toArray();
        int keyIndex = schema.numbered() ? -1 : indexOf(schema.keyColumn());
        RowBatch batch = new RowBatch(sql, schema, table, plain);
        for (long count = 1; rows.hasNext(); count++) {
            List<? extends @Nullable Object> row = rows.next();
            List<@Nullable Object> values = new ArrayList<>(plain.size());
            List<@Nullable Amount> amounts = new ArrayList<>(secretIndexes.length);
            try {
                if (row.size() != columns.size()) {
                    throw HermesException.of("it has %d values for %d columns", row.size(), columns.size());
                }
                if (keyIndex >= 0 && row.get(keyIndex) == null) {
                    Rows.requireKey(schema, null);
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
            batch.add(appender.nextRow(), appender.add(amounts), values);
            progress.accept(count);
        }
        batch.flush();
        return appender.finish();
    }

    private int indexOf(String name) {
        int index = 0;
        while (!columns.get(index).name().equalsIgnoreCase(name)) {
            index++;
        }
        return index;
    }
}
