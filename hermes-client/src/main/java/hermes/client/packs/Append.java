package hermes.client.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.NewColumns;
import java.sql.SQLException;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Adds the rows of a load to an existing table, in new packs and in one transaction. */
record Append(
        Sql sql, TableName table, KeyChain keys, @Nullable String key, LoadSource rows) {
    /** Gives the number of rows. */
    long load(LongConsumer progress) throws SQLException {
        return Transactions.once(sql, inTransaction -> {
            Schema schema = PackedLayout.writable(sql, table);
            new NewColumns(rows.columns(), key).requireSame(schema);
            Catalogue.Frontier before = Inserts.lockFrontier(sql, schema, keys);
            Appender appender = new Appender(
                    new Packs(sql, schema), keys.byId(before.keyId()).packer(), before);
            Catalogue.Frontier after = rows.fill(sql, schema, table.live().rows(), appender, progress);
            new Catalogue(sql, schema.table()).moveFrontier(after);
            return after.nextRow() - before.nextRow();
        });
    }
}
