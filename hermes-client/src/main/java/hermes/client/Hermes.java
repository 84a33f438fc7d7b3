package hermes.client;

import hermes.HermesException;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.tables.Layouts;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** A database and the keys for it. Safe to share between threads; it takes a connection for each call. */
public final class Hermes {
    private final DataSource source;
    private final KeyChain keys;

    private Hermes(DataSource source, KeyChain keys) {
        this.source = source;
        this.keys = keys;
    }

    /**
     * Opens no connection yet.
     *
     * @param keys encrypts new tables
     * @param moreKeys for data under other keys, as while a table changes keys
     */
    public static Hermes of(DataSource source, Keys keys, Keys... moreKeys) {
        return new Hermes(
                source,
                new KeyChain(Stream.concat(Stream.of(keys), Stream.of(moreKeys))
                        .map(Keys::set)
                        .toList()));
    }

    /** Runs a query that gives one ciphertext, such as a HERMES_PACK_GLOBAL_SUM, and decrypts it. Empty for NULL. */
    public Optional<BigDecimal> decrypt(String query, Object... parameters) throws SQLException {
        List<Optional<byte[]>> rows = new Transactions(source, null)
                .direct(sql -> sql.session()
                        .inCallersMode(() -> sql.list(
                                query, Arrays.asList(parameters), row -> Optional.ofNullable(row.getBytes(1)))));
        if (rows.size() != 1) {
            throw HermesException.of("the query must give one row, and gave %d", rows.size());
        }
        return rows.get(0).map(keys::decrypt);
    }

    /** The encrypted table of this name in the connection's database. Its existence is checked when it is used. */
    public EncryptedTable table(String name) {
        return new EncryptedTable(new Layouts(new TableName(name), keys), new Transactions(source, null));
    }

    /** Starts to describe a load into a new encrypted table, or an existing one. */
    public Load load(String table) {
        return new Load(new Layouts(new TableName(table), keys), source);
    }
}
