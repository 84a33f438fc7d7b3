package hermes.client.layout;

import hermes.client.Group;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeySet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One table, in one way of storing its encrypted columns. A method that takes an {@link Sql} works inside the
 * transaction that is open on it; one that takes {@link Transactions} commits as it goes. {@code EncryptedTable} says
 * what each means.
 */
public interface Layout {
    Schema schema(Sql sql) throws SQLException;

    List<Group> sum(Sql sql, SumRequest request) throws SQLException;

    String sumSql(Sql sql, SumRequest request) throws SQLException;

    Optional<Map<String, @Nullable Object>> get(Sql sql, Object key, boolean lock) throws SQLException;

    void export(Sql sql, Consumer<? super Map<String, @Nullable Object>> rows) throws SQLException;

    List<String> verify(Sql sql, LongConsumer progress, Consumer<String> notes) throws SQLException;

    /** Gives the keys of the new rows. */
    List<Object> insert(Sql sql, List<? extends Map<String, ? extends @Nullable Object>> rows) throws SQLException;

    /** Gives the number of rows. */
    int update(Sql sql, Map<?, ? extends Map<String, ? extends @Nullable Object>> valuesByKey) throws SQLException;

    /** Gives the number of rows. */
    int delete(Sql sql, Collection<?> rowKeys) throws SQLException;

    /** Gives the number of rows. */
    long load(Transactions transactions, LoadRequest request) throws SQLException;

    long refresh(Transactions transactions, LongConsumer progress) throws SQLException;

    long rekey(Transactions transactions, KeySet target, LongConsumer progress) throws SQLException;

    /** Not in a transaction. */
    void drop(Sql sql) throws SQLException;
}
