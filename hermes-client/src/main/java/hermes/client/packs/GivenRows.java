package hermes.client.packs;

import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.layout.LoadRequest;
import hermes.client.layout.RowBatch;
import hermes.client.layout.RowFeed;
import java.sql.SQLException;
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
        RowFeed feed = new RowFeed(schema, new LoadRequest.FromRows(columns, rows));
        RowBatch batch = new RowBatch(sql, schema, table, List.of(schema.rowColumn(), Schema.PACK), feed.plain());
        feed.run(progress, (values, amounts) -> batch.add(List.of(appender.nextRow(), appender.add(amounts)), values));
        batch.flush();
        return appender.finish();
    }
}
