package hermes.client.tables;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.TableName;
import hermes.client.cells.CellLayout;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.Layout;
import hermes.client.layout.LoadRequest;
import hermes.client.packs.PackedLayout;
import java.sql.SQLException;

/** Finds the layout that a table has. It asks for each call, since the table may have been made anew. */
public record Layouts(TableName name, KeyChain keys) {
    public Layout of(Sql sql) throws SQLException {
        OwnerRecord record = new OwnerRecord(sql, name, keys);
        if (!CellCatalogue.spellings(sql, name).isEmpty()) {
            return new CellLayout(name, keys);
        }
        Layout packs = new PackedLayout(name, keys);
        if (record.exists()) {
            record.require(packs.schema(sql), OwnerRecord.UNPROVEN, false);
        }
        return packs;
    }

    /** Gives the number of rows. With {@code cells}, a new table gets cells, and an existing one must have them. */
    public long load(Transactions transactions, LoadRequest request, boolean cells) throws SQLException {
        if (request.append()) {
            Layout layout = transactions.read(this::of);
            if (cells && layout instanceof PackedLayout) {
                transactions.read(layout::schema);
                throw HermesException.of("%s has packs, not cells", name);
            }
            return layout.load(transactions, request);
        }
        OwnerRecord record = transactions.direct(sql -> new OwnerRecord(sql, name, keys));
        if (cells) {
            return new CellLayout(name, keys).load(transactions, request);
        }
        long rows = new PackedLayout(name, keys).load(transactions, request);
        record.forget();
        return rows;
    }
}
