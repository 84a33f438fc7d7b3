package hermes.client.packs;

import hermes.client.Group;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.layout.Layout;
import hermes.client.layout.LoadRequest;
import hermes.client.layout.SumRequest;
import hermes.client.layout.SumScope;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A table whose encrypted columns are keyed packs in a second table. */
public record PackedLayout(TableName name, KeyChain keys) implements Layout {
    /** The schema, once it is known to describe all that the packs hold. */
    static Schema readable(Sql sql, TableName name) throws SQLException {
        Schema schema = new Catalogue(sql, name).schema();
        new Packs(sql, schema).requireNoOtherColumn();
        return schema;
    }

    /** As {@link #readable}, for a table that can take a write. */
    static Schema writable(Sql sql, TableName name) throws SQLException {
        Schema schema = readable(sql, name);
        new Catalogue(sql, name).requireTransactions(name.packsName());
        if (!schema.key().indexed()
                && sql.number(
                                "SELECT SUM(column_name = ?) = 0 FROM information_schema.statistics WHERE"
                                        + " table_schema = DATABASE() AND"
                                        + " table_name = ? AND index_name = 'hermes_key'",
                                schema.keyColumn(),
                                name.name())
                        > 0) {
            throw new DamageException(
                    name,
                    "the catalogue's key, " + schema.keyColumn()
                            + ", is not in its index hermes_key; correct key_column in hermes_tables");
        }
        return schema;
    }

    @Override
    public Schema schema(Sql sql) throws SQLException {
        return asRecorded(sql, readable(sql, name));
    }

    /** Fails if the server calls a column plain that the owner has seen encrypted. */
    private Schema asRecorded(Sql sql, Schema schema) {
        new PackedRecords(keys).requireNoneOpen(sql.session().database(), name.onServer(sql), schema.columns());
        return schema;
    }

    @Override
    public List<Group> sum(Sql sql, SumRequest request) throws SQLException {
        Schema schema = schema(sql);
        return new OneMoment(sql, schema).read(view -> new Sums(view, schema, keys).sum(request));
    }

    @Override
    public String sumSql(Sql sql, SumRequest request) throws SQLException {
        SumScope scope = SumScope.of(sql, schema(sql), request);
        SumPlan plan = new SumPlan(sql, scope);
        return scope.shown(scope.isWhole() ? plan.wholeSql() : plan.filteredSql());
    }

    @Override
    public Optional<Map<String, @Nullable Object>> get(Sql sql, Object key, boolean lock) throws SQLException {
        Schema schema = schema(sql);
        return lock
                ? new Rows(sql, schema, keys).get(key, true)
                : new OneMoment(sql, schema).read(view -> new Rows(view, schema, keys).get(key, false));
    }

    @Override
    public void export(Sql sql, Consumer<? super Map<String, @Nullable Object>> rows) throws SQLException {
        Schema schema = schema(sql);
        new Rows(new OneMoment(sql, schema).view(keys), schema, keys).export(rows);
    }

    @Override
    public List<String> verify(Sql sql, LongConsumer progress, Consumer<String> notes) throws SQLException {
        try {
            Schema schema = writable(sql, name);
            return new Verification(new OneMoment(sql, schema).view(keys), schema, keys).run(progress, notes);
        } catch (DamageException e) {
            return List.of(e.finding());
        }
    }

    @Override
    public List<Object> insert(Sql sql, List<? extends Map<String, ? extends @Nullable Object>> rows)
            throws SQLException {
        return new Inserts(sql, asRecorded(sql, writable(sql, name)), keys).insert(rows);
    }

    @Override
    public int update(Sql sql, Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey)
            throws SQLException {
        return new Edits(sql, asRecorded(sql, writable(sql, name)), keys).update(valuesByKey);
    }

    @Override
    public int delete(Sql sql, Collection<?> rowKeys) throws SQLException {
        return new Edits(sql, writable(sql, name), keys).delete(rowKeys);
    }

    @Override
    public long load(Transactions transactions, LoadRequest request) throws SQLException {
        return transactions.direct(sql -> {
            LoadSource rows = LoadSource.of(request);
            if (request.append()) {
                schema(sql);
                return new Append(sql, name, keys, request.key(), rows).load(request.progress());
            }
            long loaded = new NewTable(sql, name, keys.first(), request.key(), rows).load(request.progress());
            rows.losses(name, request.key()).ifPresent(request.notes());
            return loaded;
        });
    }

    @Override
    public long refresh(Transactions transactions, LongConsumer progress) throws SQLException {
        return new Rewrite(transactions.read(this::schema).table(), transactions, keys).refresh(progress);
    }

    @Override
    public long rekey(Transactions transactions, KeySet target, LongConsumer progress) throws SQLException {
        TableName table = transactions.read(this::schema).table();
        long written = new Rewrite(table, transactions, keys.with(target)).rekey(target, progress);
        transactions.stepwise(sql -> {
            new ViewsEntry(sql, table, keys.with(target)).moveTo(target.id());
            return true;
        });
        return written;
    }

    @Override
    public void drop(Sql sql) throws SQLException {
        Catalogue catalogue = new Catalogue(sql, name);
        if (!catalogue.hasEntry()) {
            throw catalogue.missing();
        }
        boolean ours = Schema.isPacked(ColumnType.of(sql, name.name()));
        sql.execute("DROP TABLE IF EXISTS " + (ours ? name.live().rows() + ", " : "")
                + name.live().packs());
        Transactions.once(sql, inTransaction -> {
            catalogue.remove();
            return true;
        });
    }
}
