package hermes.client;

import hermes.HermesException;
import hermes.client.jdbc.Transactions;
import hermes.client.layout.LoadRequest;
import hermes.client.tables.Layouts;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A bulk load: set its options, then call {@link #rows} or {@link #fromTable}. It streams, and either loads every row
 * or leaves the database as it was. For one thread.
 */
public final class Load {
    private final Layouts layouts;
    private final DataSource source;
    private @Nullable String key;
    private boolean append;
    private boolean cells;
    private LongConsumer progress = rows -> {};
    private Consumer<String> notes = note -> {};
    private List<String> omitted = List.of();

    Load(Layouts layouts, DataSource source) {
        this.layouts = layouts;
        this.source = source;
    }

    /** The ordinary column that identifies a row. Without one, rows are numbered from 1 in a column {@code row_id}. */
    public Load key(String column) {
        key = column;
        return this;
    }

    /**
     * Adds to an existing table, which must have the same columns. With packs, other inserts wait until the load ends.
     */
    public Load append() {
        append = true;
        return this;
    }

    /**
     * Stores each value as a cell in its own row, and not in a pack. An edit then writes only its own row, and
     * every use of the table needs the secret key. Not for {@link #fromTable}.
     */
    public Load cells() {
        cells = true;
        return this;
    }

    /** Is told the number of rows read so far. By throwing, it can call the load off. */
    public Load progress(LongConsumer listener) {
        progress = listener;
        return this;
    }

    /** Is told what a new table lacks that the plain one has, such as indexes, constraints and triggers. */
    public Load notes(Consumer<String> listener) {
        notes = listener;
        return this;
    }

    /** The columns that {@link #fromTable} is to leave out. */
    public Load omit(String... columns) {
        omitted = List.of(columns);
        return this;
    }

    /**
     * Loads rows, of which there may be none, and gives their number. The server sees their order, so do not sort them
     * by an encrypted column.
     *
     * @param rows each with a value for every column, in order, of the classes that {@link EncryptedTable} takes
     */
    public long rows(List<Column> columns, Iterator<? extends List<? extends @Nullable Object>> rows)
            throws SQLException {
        if (!omitted.isEmpty()) {
            throw new HermesException("omit applies only to fromTable; leave the columns out of the rows");
        }
        return run(new LoadRequest.FromRows(columns, rows));
    }

    /**
     * Loads all rows of a plain table in the same database, and gives their number. That table is locked against
     * writers meanwhile, on a second connection, and is left as it is. A generated column that would give an
     * encrypted one away is refused.
     *
     * @param encrypted the columns to encrypt
     * @param scales the scale of any of them that is not to have its own; FLOAT and DOUBLE need one, and are rounded
     */
    public long fromTable(String plainTable, List<String> encrypted, Map<String, Integer> scales) throws SQLException {
        return new Transactions(source, null)
                .direct(reader -> run(new LoadRequest.FromTable(reader, plainTable, encrypted, omitted, scales)));
    }

    private long run(LoadRequest.Input input) throws SQLException {
        return layouts.load(
                new Transactions(source, null), new LoadRequest(input, key, append, progress, notes), cells);
    }
}
