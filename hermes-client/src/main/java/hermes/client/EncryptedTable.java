package hermes.client;

import hermes.HermesException;
import hermes.client.jdbc.Transactions;
import hermes.client.tables.Layouts;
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
 * Each edit happens whole or not at all. Edits of a packed table need only the public key.
 */
public final class EncryptedTable {
    private final Layouts layouts;
    private final Transactions transactions;

    EncryptedTable(Layouts layouts, Transactions transactions) {
        this.layouts = layouts;
        this.transactions = transactions;
    }

    /**
     * This table on the caller's connection, for one thread. With auto-commit off, calls join the open transaction and
     * never commit; one that fails undoes only itself, unless the server ended the transaction for a deadlock.
     */
    public EncryptedTable using(Connection connection) {
        return new EncryptedTable(layouts, new Transactions(transactions.source(), connection));
    }

    /** The columns, in order. */
    public List<Column> columns() throws SQLException {
        return List.copyOf(transactions.read(sql -> layouts.of(sql).schema(sql)).columns());
    }

    /**
     * The column by which rows are found: the one given at the load, or else {@code row_id}. For a protected table it
     * is the primary key; if that has several columns, this fails, as does every call that takes or gives a key.
     */
    public String keyColumn() throws SQLException {
        return transactions.read(sql -> layouts.of(sql).schema(sql)).key().name();
    }

    /** SUM, COUNT and AVG, in one snapshot. Without groups the result is always one row, as in SQL. */
    public List<Group> sum(SumQuery query) throws SQLException {
        return transactions.readSnapshot(sql -> layouts.of(sql).sum(sql, query.request()));
    }

    /** The SQL by which the server makes the encrypted totals of a sum. */
    public String sumSql(SumQuery query) throws SQLException {
        return transactions.read(sql -> layouts.of(sql).sumSql(sql, query.request()));
    }

    /** Inserts a row, and gives its key. An encrypted column that is not given has its default, or else is NULL. */
    public Object insert(Map<String, ? extends @Nullable Object> row) throws SQLException {
        return insertAll(List.of(row)).get(0);
    }

    /** Inserts rows, and gives their keys. */
    public List<Object> insertAll(List<? extends Map<String, ? extends @Nullable Object>> rows) throws SQLException {
        return transactions.write(sql -> layouts.of(sql).insert(sql, rows));
    }

    /** Sets the given columns of the row with this key, which must exist. */
    public void update(Object key, Map<String, ? extends @Nullable Object> values) throws SQLException {
        updateAll(Map.of(key, values));
    }

    /** As {@link #update} for several keys. */
    public void updateAll(Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey) throws SQLException {
        transactions.write(sql -> layouts.of(sql).update(sql, valuesByKey));
    }

    /**
     * Deletes the row with this key, which must exist. In a pack, the key holder can read its values until a refresh.
     */
    public void delete(Object key) throws SQLException {
        deleteAll(List.of(key));
    }

    /** As {@link #delete} for several keys. */
    public void deleteAll(Collection<?> rowKeys) throws SQLException {
        transactions.write(sql -> layouts.of(sql).delete(sql, rowKeys));
    }

    /** The row with this key, decrypted. */
    public Optional<Map<String, @Nullable Object>> get(Object key) throws SQLException {
        return transactions.readSnapshot(sql -> layouts.of(sql).get(sql, key, false));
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
        return transactions.write(sql -> layouts.of(sql).get(sql, key, true));
    }

    /**
     * Streams all rows of one snapshot, decrypted, in the order in which they were added, or for cells in that of their
     * keys. The consumer must not use a connection that was given to {@link #using}.
     */
    public void export(Consumer<? super Map<String, @Nullable Object>> rows) throws SQLException {
        transactions.readSnapshot(sql -> {
            layouts.of(sql).export(sql, rows);
            return true;
        });
    }

    /**
     * Decrypts every pack or cell and checks it against the rows. It stops at one that does not decrypt.
     *
     * @param progress is told the number of rows done
     * @return what is wrong, in words; empty for a sound table
     */
    public List<String> verify(LongConsumer progress) throws SQLException {
        return verify(progress, note -> {});
    }

    /**
     * As {@link #verify(LongConsumer)}.
     *
     * @param notes is told what is no damage and a refresh would tidy, such as the values of rows that plain SQL
     *     deleted
     */
    public List<String> verify(LongConsumer progress, Consumer<String> notes) throws SQLException {
        return transactions.readSnapshot(sql -> layouts.verify(sql, progress, notes));
    }

    /**
     * Erases deleted values, and joins neighbouring packs that fit one, or cells of sparse seeds. It runs beside
     * writers, and if it is interrupted, running it again does the rest.
     *
     * @param progress is told the number of rows done
     * @return how many ranges of rows were encrypted anew
     */
    public long refresh(LongConsumer progress) throws SQLException {
        transactions.requireOwn("a refresh");
        return transactions.read(layouts::of).refresh(transactions, progress);
    }

    /**
     * As {@link #refresh}, but to new keys, whose public part the service must have. Until it ends, every client of
     * the table needs both key sets.
     */
    public long rekey(Keys newKeys, LongConsumer progress) throws SQLException {
        transactions.requireOwn("a rekey");
        return layouts.rekey(transactions, newKeys.set(), progress);
    }

    /** Drops the rows, any packs and the entry, or as many of them as are there. It refuses a protected table. */
    public void drop() throws SQLException {
        transactions.requireOwn("a drop");
        layouts.drop(transactions);
    }
}
