package hermes.client.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeySet;
import hermes.client.layout.NewColumns;
import hermes.client.layout.NewName;
import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Makes a packed table. */
record NewTable(
        Sql sql, TableName table, KeySet keys, @Nullable String key, LoadSource source) {
    /** Gives the number of rows. */
    long load(LongConsumer progress) throws SQLException {
        NewColumns columns = new NewColumns(source.columns(), key);
        List<Schema.Secret> secrets = columns.secrets();
        return new NewName(sql, table).claim(() -> {
            Packs.requireServed(sql, keys);
            long rows = fill(columns, secrets, progress);
            sql.execute("RENAME TABLE %s TO %s, %s TO %s"
                    .formatted(
                            table.staging().rows(),
                            table.live().rows(),
                            table.staging().packs(),
                            table.live().packs()));
            return rows;
        });
    }

    private long fill(NewColumns columns, List<Schema.Secret> secrets, LongConsumer progress) throws SQLException {
        String rowColumn = columns.rowColumn();
        String keyColumn = columns.keyColumn();
        TableName.Pair staging = table.staging();
        Catalogue catalogue = new Catalogue(sql, table);
        catalogue.createTables();
        catalogue.requireTransactions();
        sql.execute(Packs.definition(staging.packs()));
        sql.session()
                .creating(() -> sql.execute(source.definition(
                        staging.rows(),
                        rowColumn,
                        "PRIMARY KEY (" + rowColumn + ")"
                                + (key == null ? "" : ", UNIQUE KEY hermes_key (" + Sql.quote(keyColumn) + ")"))));
        Schema schema = new Schema(
                table,
                Schema.visible(ColumnType.of(sql, table.stagingName())),
                secrets,
                keyColumn,
                rowColumn,
                keys.id(),
                null);
        return Transactions.once(sql, inTransaction -> {
            Appender appender = new Appender(
                    new Packs(sql, schema, staging.packs()), keys.packer(), new Catalogue.Frontier(keys.id(), 1, 0));
            Catalogue.Frontier frontier = source.fill(sql, schema, staging.rows(), appender, progress);
            // An entry that outlived its table would be taken for the new one's.
            CellCatalogue.remove(sql, table);
            catalogue.add(schema, frontier);
            return frontier.nextRow() - 1;
        });
    }
}
