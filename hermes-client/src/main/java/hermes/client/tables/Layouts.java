package hermes.client.tables;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.SpareCopy;
import hermes.client.catalogue.StoredEntry;
import hermes.client.catalogue.TableName;
import hermes.client.cells.CellLayout;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.layout.Layout;
import hermes.client.layout.LoadRequest;
import hermes.client.layout.NewName;
import hermes.client.packs.PackedLayout;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Finds the layout that a table has. It asks for each call, since the table may have been made anew. */
public record Layouts(TableName name, KeyChain keys) {
    public Layout of(Sql sql) throws SQLException {
        OwnerRecord record = new OwnerRecord(sql, name, keys);
        Layout layout = claimed(sql);
        if (layout instanceof PackedLayout && record.exists()) {
            if (!new Catalogue(sql, name).hasEntry()
                    && !ColumnType.of(sql, name.name()).isEmpty()) {
                throw record.lostEntry();
            }
            record.requireNoneOpen(layout.schema(sql).plain());
        }
        return layout;
    }

    /** Gives the number of steps that wrote. */
    public long rekey(Transactions transactions, KeySet target, LongConsumer progress) throws SQLException {
        Layout layout = transactions.read(sql -> {
            Layout found = of(sql);
            new SpareCopy(sql, name).requireNone("its copy of the values would stay under the old key");
            return found;
        });
        return layout.rekey(transactions, target, progress);
    }

    /** Gives what is wrong, in words. */
    public List<String> verify(Sql sql, LongConsumer progress, Consumer<String> notes) throws SQLException {
        List<String> findings = of(sql).verify(sql, progress, notes);
        if (new SpareCopy(sql, name).exists()) {
            notes.accept("a conversion has not ended, and has left a copy of the values; run hermes convert");
        }
        return findings;
    }

    /** It works on a damaged table too. */
    public void drop(Transactions transactions) throws SQLException {
        transactions.direct(sql -> {
            sql.session().database();
            return new NewName(sql, name).alone(() -> {
                Layout layout = claimed(sql);
                if (Schema.isPacked(ColumnType.of(sql, name.name()))
                        && CellCatalogue.claimed(sql, name).stream().anyMatch(Layouts::claimsUsers)) {
                    throw HermesException.of(
                            "%s stays, since hermes load did not make it. If you mean it, run DROP TABLE, and then"
                                    + " hermes drop to remove its packs",
                            name);
                }
                boolean spare = new SpareCopy(sql, name).hasUnlistedPacks();
                if (!spare || layout instanceof CellLayout) {
                    layout.drop(sql);
                }
                if (spare) {
                    sql.execute("DROP TABLE " + name.live().packs());
                }
                // A converted table may have an entry in each catalogue.
                if (layout instanceof PackedLayout) {
                    Transactions.once(sql, inTransaction -> {
                        CellCatalogue.remove(sql, name);
                        return true;
                    });
                } else if (new Catalogue(sql, name).hasEntry()) {
                    new PackedLayout(name, keys).drop(sql);
                }
                OwnerRecord.forget(sql, name, keys);
                return true;
            });
        });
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
        transactions.direct(sql -> sql.session().database());
        if (cells) {
            return new CellLayout(name, keys).load(transactions, request);
        }
        long rows = new PackedLayout(name, keys).load(transactions, request);
        transactions.direct(sql -> {
            OwnerRecord.forget(sql, name, keys);
            List<Column> columns = new Catalogue(sql, name).schema().columns();
            PackedRecords records = new PackedRecords(keys);
            records.forget(sql.session().database(), name.onServer(sql));
            return records.follow(sql.session().database(), name.onServer(sql), columns);
        });
        return rows;
    }

    /** Whether the entry says that its table was protected. It stays when that table is converted to packs. */
    public static boolean claimsUsers(StoredEntry stored) {
        return stored.claim()
                .filter(entry -> entry.origin() == CellEntry.Origin.USER && !entry.isTombstone())
                .isPresent();
    }

    /** By the server's word alone. An entry for cells may have outlived its table, and a packed one taken the name. */
    private Layout claimed(Sql sql) throws SQLException {
        boolean cells =
                !CellCatalogue.spellings(sql, name).isEmpty() && !Schema.isPacked(ColumnType.of(sql, name.name()));
        return cells ? new CellLayout(name, keys) : new PackedLayout(name, keys);
    }
}
