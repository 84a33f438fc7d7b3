package hermes.client;

import hermes.HermesException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A bulk load: set its options, then call {@link #rows} or {@link #fromTable}. It streams, and either loads every row
 * or leaves the database as it was. For one thread.
 */
public final class Load {
    private final TableName table;
    private final DataSource source;
    private final KeyChain keys;
    private @Nullable String key;
    private boolean append;
    private LongConsumer progress = rows -> {};

    Load(TableName table, DataSource source, KeyChain keys) {
        this.table = table;
        this.source = source;
        this.keys = keys;
    }

    /** The ordinary column that identifies a row. Without one, rows are numbered from 1 in a column {@code row_id}. */
    public Load key(String column) {
        key = column;
        return this;
    }

    /** Adds to an existing table, which must have the same columns. Other inserts wait until the load ends. */
    public Load append() {
        append = true;
        return this;
    }

    /** Is told the number of rows read so far. By throwing, it can call the load off. */
    public Load progress(LongConsumer listener) {
        progress = listener;
        return this;
    }

    /**
     * Loads rows, of which there may be none, and gives their number.
     *
     * @param rows each with a value for every column, in order, of the classes that {@link EncryptedTable} takes
     */
    public long rows(List<Column> columns, Iterator<? extends List<? extends @Nullable Object>> rows)
            throws SQLException {
        return run(sql -> new GivenRows(columns, rows));
    }

    /**
     * Loads all rows of a plain table in the same database, and gives their number. That table is locked against
     * writers meanwhile, on a second connection, and is left as it is.
     *
     * @param encrypted the columns to encrypt
     * @param scales the scale of any of them that is not to have its own; FLOAT and DOUBLE need one, and are rounded
     */
    public long fromTable(String plainTable, List<String> encrypted, Map<String, Integer> scales) throws SQLException {
        try (Connection reader = source.getConnection()) {
            return run(sql -> new PlainTable(new Sql(reader), plainTable, encrypted, scales));
        }
    }

    private long run(Transactions.Work<LoadSource> opener) throws SQLException {
        try (Connection connection = source.getConnection()) {
            Sql sql = new Sql(connection);
            if (connection.getCatalog() == null || connection.getCatalog().isEmpty()) {
                throw new HermesException("no database is selected; name one in the connection's settings");
            }
            LoadSource rows = opener.run(sql);
            return append ? appendTo(sql, rows) : new NewTable(sql, table, keys.first(), key, rows).load(progress);
        }
    }

    private long appendTo(Sql sql, LoadSource rows) throws SQLException {
        return Transactions.once(sql, inTransaction -> {
            Catalogue catalogue = new Catalogue(sql, table);
            Layout layout = catalogue.layout();
            requireSameColumns(layout, rows.columns());
            Catalogue.Frontier before = catalogue.lockFrontier();
            Appender appender = new Appender(
                    new Packs(sql, layout), keys.byId(before.keyId()).packer(), before);
            Catalogue.Frontier after = rows.fill(sql, layout, table.live().rows(), appender, progress);
            catalogue.moveFrontier(after);
            return after.nextRow() - before.nextRow();
        });
    }

    private void requireSameColumns(Layout layout, List<Column> given) {
        if (key != null && !key.equalsIgnoreCase(layout.keyColumn())) {
            throw HermesException.of("the key of %s is %s, not %s", table, layout.keyColumn(), key);
        }
        NewTable.requireDistinct(given);
        for (Column column : given) {
            boolean encrypted = layout.findSecret(column.name()).isPresent();
            if (!encrypted && layout.plainColumn(column.name()).name().equals(layout.rowColumn())) {
                throw HermesException.of("%s numbers its own rows; leave out the column %s", table, column.name());
            }
            if (encrypted != column instanceof Column.Encrypted) {
                throw HermesException.of(
                        "the column %s of %s is %s", column.name(), table, encrypted ? "encrypted" : "not encrypted");
            }
        }
        for (Column column : layout.columns()) {
            if (!column.name().equals(layout.rowColumn())
                    && given.stream().noneMatch(c -> c.name().equalsIgnoreCase(column.name()))) {
                throw HermesException.of("the new rows lack the column %s of %s", column.name(), table);
            }
        }
    }
}
