package hermes.client;

import hermes.HermesException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A table in which some columns are encrypted. Immutable, and safe to share between threads.
 *
 * <p>A row is a map from column name to value, where null is NULL. Numbers are given as {@code BigDecimal}, {@code
 * BigInteger}, a boxed integer or text. They are never rounded, and come back as {@code BigDecimal}, except in an
 * ordinary FLOAT or DOUBLE column, which has {@code Double}s. Dates and times come back as the server's text.
 * Each edit happens whole or not at all. Edits need only the public key.
 */
public final class EncryptedTable {
    private final TableName name;
    private final Transactions transactions;
    private final KeyChain keys;

    EncryptedTable(TableName name, Transactions transactions, KeyChain keys) {
        this.name = name;
        this.transactions = transactions;
        this.keys = keys;
    }

    /**
     * This table on the caller's connection, for one thread. With auto-commit off, calls join the open transaction and
     * never commit; one that fails undoes only itself, unless the server ended the transaction for a deadlock.
     */
    public EncryptedTable using(Connection connection) {
        return new EncryptedTable(name, new Transactions(transactions.source(), connection), keys);
    }

    /** The columns, in order. */
    public List<Column> columns() throws SQLException {
        return List.copyOf(transactions.read(this::layout).columns());
    }

    /** The column by which rows are found: the one given at the load, or else {@code row_id}. */
    public String keyColumn() throws SQLException {
        return transactions.read(this::layout).keyColumn();
    }

    /** SUM, COUNT and AVG, in one snapshot. Without groups the result is always one row, as in SQL. */
    public List<Group> sum(SumQuery query) throws SQLException {
        return transactions.readSnapshot(sql -> new Sums(sql, layout(sql), keys).sum(query));
    }

    /** The SQL by which the server makes the encrypted totals of a sum. */
    public String sumSql(SumQuery query) throws SQLException {
        SumPlan plan = new SumPlan(transactions.read(this::layout), query);
        return plan.isWhole() ? plan.wholeSql() : plan.filteredSql();
    }

    /** Inserts a row, and gives its key. An encrypted column that is not given is NULL. */
    public Object insert(Map<String, ? extends @Nullable Object> row) throws SQLException {
        return insertAll(List.of(row)).get(0);
    }

    /** Inserts rows, and gives their keys. */
    public List<Object> insertAll(List<? extends Map<String, ? extends @Nullable Object>> rows) throws SQLException {
        return transactions.write(sql -> new Inserts(sql, layout(sql), keys).insert(rows));
    }

    /** Sets the given columns of the row with this key, which must exist. */
    public void update(Object key, Map<String, ? extends @Nullable Object> values) throws SQLException {
        updateAll(Map.of(key, values));
    }

    /** As {@link #update} for several keys. */
    public void updateAll(Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey) throws SQLException {
        transactions.write(sql -> new Edits(sql, layout(sql), keys).update(valuesByKey));
    }

    /** Deletes the row with this key, which must exist. The key holder can read its values until a refresh. */
    public void delete(Object key) throws SQLException {
        deleteAll(List.of(key));
    }

    /** As {@link #delete} for several keys. */
    public void deleteAll(Collection<?> rowKeys) throws SQLException {
        transactions.write(sql -> new Edits(sql, layout(sql), keys).delete(rowKeys));
    }

    /** The row with this key, decrypted. */
    public Optional<Map<String, @Nullable Object>> get(Object key) throws SQLException {
        return transactions.readSnapshot(sql -> new Rows(sql, layout(sql), keys).get(key, false));
    }

    /**
     * As {@link #get}, like SELECT ... FOR UPDATE: the latest row, locked with its packs until the transaction ends.
     * So it needs the caller's transaction: see {@link #using}.
     */
    public Optional<Map<String, @Nullable Object>> getForUpdate(Object key) throws SQLException {
        if (!transactions.joins()) {
            throw new HermesException("getForUpdate would hold no lock outside a transaction; call it on"
                    + " using(connection), with auto-commit off");
        }
        return transactions.write(sql -> new Rows(sql, layout(sql), keys).get(key, true));
    }

    /**
     * Streams all rows of one snapshot, decrypted, in the order in which they were added. The consumer must not use a
     * connection that was given to {@link #using}.
     */
    public void export(Consumer<? super Map<String, @Nullable Object>> rows) throws SQLException {
        transactions.readSnapshot(sql -> {
            new Rows(sql, layout(sql), keys).export(rows);
            return true;
        });
    }

    /**
     * Decrypts every pack and checks it against the rows.
     *
     * @param progress is told the number of rows done
     * @return what is wrong, in words; empty for a sound table
     */
    public List<String> verify(LongConsumer progress) throws SQLException {
        return transactions.readSnapshot(sql -> new Verification(sql, layout(sql), keys).run(progress));
    }

    /**
     * Erases deleted values, and joins neighbouring packs that fit one. It runs beside writers, and if it is
     * interrupted, running it again does the rest.
     *
     * @param progress is told the number of rows done
     * @return how many ranges of rows were encrypted anew
     */
    public long refresh(LongConsumer progress) throws SQLException {
        transactions.requireOwn("a refresh");
        return new Rewrite(name, transactions, keys).refresh(progress);
    }

    /**
     * As {@link #refresh}, but to new keys, whose public part the service must have. Until it ends, every client of
     * the table needs both key sets.
     */
    public long rekey(Keys newKeys, LongConsumer progress) throws SQLException {
        transactions.requireOwn("a rekey");
        return new Rewrite(name, transactions, keys.with(newKeys)).rekey(newKeys, progress);
    }

    /** Drops the rows, the packs and the catalogue entry, or as many of them as are there. */
    public void drop() throws SQLException {
        transactions.requireOwn("a drop");
        transactions.direct(sql -> {
            Catalogue catalogue = new Catalogue(sql, name);
            if (!catalogue.hasEntry()) {
                throw catalogue.missing();
            }
            boolean ours = ColumnType.of(sql, name.name()).stream()
                    .anyMatch(column -> column.name().equals(Layout.PACK));
            sql.execute("DROP TABLE IF EXISTS " + (ours ? name.live().rows() + ", " : "")
                    + name.live().packs());
            return Transactions.once(sql, inTransaction -> {
                catalogue.remove();
                return true;
            });
        });
    }

    private Layout layout(Sql sql) throws SQLException {
        return new Catalogue(sql, name).layout();
    }
}
