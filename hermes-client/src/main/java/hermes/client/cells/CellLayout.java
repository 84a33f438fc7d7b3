package hermes.client.cells;

import hermes.HermesException;
import hermes.client.Group;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellCatalogue.Use;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.StoredEntry;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.layout.Layout;
import hermes.client.layout.LoadRequest;
import hermes.client.layout.SumRequest;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A table whose encrypted values are cells in its own rows. Every use of it needs the secret key. */
public record CellLayout(TableName name, KeyChain keys) implements Layout {
    @Override
    public Schema schema(Sql sql) throws SQLException {
        return open(sql, Use.READ).schema();
    }

    @Override
    public List<Group> sum(Sql sql, SumRequest request) throws SQLException {
        return new CellReads(open(sql, Use.READ)).sum(request);
    }

    @Override
    public String sumSql(Sql sql, SumRequest request) throws SQLException {
        return new CellReads(open(sql, Use.READ)).sumSql(request);
    }

    @Override
    public Optional<Map<String, @Nullable Object>> get(Sql sql, Object key, boolean lock) throws SQLException {
        return new CellReads(open(sql, Use.READ)).get(key, lock);
    }

    @Override
    public void export(Sql sql, Consumer<? super Map<String, @Nullable Object>> rows) throws SQLException {
        new CellReads(open(sql, Use.READ)).export(rows);
    }

    @Override
    public List<String> verify(Sql sql, LongConsumer progress, Consumer<String> notes) throws SQLException {
        try {
            CellTable table = open(sql, Use.READ);
            new Catalogue(sql, name).requireTransactions(CellCatalogue.TABLE);
            return new CellVerification(table).run(progress, notes);
        } catch (DamageException e) {
            return List.of(e.finding());
        }
    }

    @Override
    public List<Object> insert(Sql sql, List<? extends Map<String, ? extends @Nullable Object>> rows)
            throws SQLException {
        return new CellEdits(open(sql, Use.WRITE)).insert(rows);
    }

    @Override
    public int update(Sql sql, Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey)
            throws SQLException {
        return new CellEdits(open(sql, Use.WRITE)).update(valuesByKey);
    }

    @Override
    public int delete(Sql sql, Collection<?> rowKeys) throws SQLException {
        return new CellEdits(open(sql, Use.WRITE)).delete(rowKeys);
    }

    @Override
    public long load(Transactions transactions, LoadRequest request) throws SQLException {
        if (!(request.input() instanceof LoadRequest.FromRows rows)) {
            throw new HermesException(
                    "a plain table can be copied only into packs; export it to a file, and load that");
        }
        return transactions.direct(sql -> {
            CellLoad load = new CellLoad(sql, name, keys, request, rows);
            return request.append() ? load.append() : load.create();
        });
    }

    @Override
    public long refresh(Transactions transactions, LongConsumer progress) throws SQLException {
        return new CellRewrite(name, transactions, keys).refresh(progress);
    }

    @Override
    public long rekey(Transactions transactions, KeySet target, LongConsumer progress) throws SQLException {
        return new CellRewrite(name, transactions, keys.with(target)).rekey(target, progress);
    }

    /** A table with no column of Hermes' is not the one that the entry was made for, and stays. */
    @Override
    public void drop(Sql sql) throws SQLException {
        List<ColumnType> all = ColumnType.of(sql, name.name());
        if (!all.isEmpty()) {
            requireLoaded(sql, all.stream().anyMatch(column -> column.name().startsWith(Schema.OWN)));
        }
        List<ColumnType> own = all.stream()
                .filter(column -> column.name().startsWith(Schema.OWN))
                .toList();
        if (own.stream().anyMatch(column -> column.sqlType().equals(CellCatalogue.CELL_TYPE))) {
            sql.execute("DROP TABLE " + name.live().rows());
        } else if (!own.isEmpty()) {
            throw new DamageException(
                    name,
                    own.get(0).name()
                            + " is no column of cells; undo the change, or drop the table with plain SQL first");
        }
        Transactions.once(sql, inTransaction -> {
            CellCatalogue.remove(sql, name);
            return true;
        });
    }

    /** A drop has only the public key, and needs no more: a server that forged an entry could drop the table itself. */
    private void requireLoaded(Sql sql, boolean hasCells) throws SQLException {
        for (StoredEntry stored : CellCatalogue.claimed(sql, name)) {
            CellEntry entry = stored.claim().orElse(null);
            boolean converted = entry != null && (entry.isTombstone() || entry.move() != null);
            if (converted || (hasCells && (entry == null || entry.origin() == CellEntry.Origin.USER))) {
                throw HermesException.of(
                        "%s stays, since its entry does not say that hermes load made it as it is. If you mean it, run"
                                + " DROP TABLE, and then hermes drop to remove the entry",
                        name);
            }
        }
    }

    private CellTable open(Sql sql, Use use) throws SQLException {
        return CellTable.open(sql, name, keys, use);
    }
}
