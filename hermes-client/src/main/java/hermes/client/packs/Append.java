package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Adds the rows of a load to an existing table, in new packs and in one transaction. */
record Append(
        Sql sql, TableName table, KeyChain keys, @Nullable String key, LoadSource rows) {
    /** Gives the number of rows. */
    long load(LongConsumer progress) throws SQLException {
        return Transactions.once(sql, inTransaction -> {
            Schema schema = PackedLayout.writable(sql, table);
            requireSameColumns(schema, rows.columns());
            Catalogue.Frontier before = Inserts.lockFrontier(sql, schema, keys);
            Appender appender = new Appender(
                    new Packs(sql, schema), keys.byId(before.keyId()).packer(), before);
            Catalogue.Frontier after = rows.fill(sql, schema, table.live().rows(), appender, progress);
            new Catalogue(sql, schema.table()).moveFrontier(after);
            return after.nextRow() - before.nextRow();
        });
    }

    private void requireSameColumns(Schema schema, List<Column> given) {
        if (key != null && !key.equalsIgnoreCase(schema.keyColumn())) {
            throw HermesException.of("the key of %s is %s, not %s", table, schema.keyColumn(), key);
        }
        NewTable.requireDistinct(given);
        for (Column column : given) {
            boolean encrypted = schema.findSecret(column.name()).isPresent();
            if (!encrypted && schema.plainColumn(column.name()).name().equals(schema.rowColumn())) {
                throw HermesException.of("%s numbers its own rows; leave out the column %s", table, column.name());
            }
            if (encrypted != column instanceof Column.Encrypted) {
                throw HermesException.of(
                        "the column %s of %s is %s", column.name(), table, encrypted ? "encrypted" : "not encrypted");
            }
        }
        for (Column column : schema.columns()) {
            if (!column.name().equals(schema.rowColumn())
                    && given.stream().noneMatch(c -> c.name().equalsIgnoreCase(column.name()))) {
                throw HermesException.of("the new rows lack the column %s of %s", column.name(), table);
            }
        }
    }
}
