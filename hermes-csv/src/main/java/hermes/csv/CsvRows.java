package hermes.csv;

import hermes.HermesException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pass over the rows of an inspected file, for one thread. A change to the file may show only in the checksum at the
 * end, so commit nothing until {@link #next} has given null.
 */
public final class CsvRows implements AutoCloseable {
    private final Path path;
    private final DataRows rows;
    private final List<TypedColumn> columns;
    private final long checksum;
    private long remaining;

    CsvRows(Path path, DataRows rows, List<TypedColumn> columns, long rowCount, long checksum) {
        this.path = path;
        this.rows = rows;
        this.columns = columns;
        this.checksum = checksum;
        remaining = rowCount;
    }

    /**
     * The next row in a new array, or null after the last. A cell is null, a String, a BigDecimal at its column's
     * scale, a LocalDate or a LocalDateTime.
     */
    public @Nullable Object @Nullable [] next() {
        try {
            Row row = rows.next();
            if (row == null ? rows.checksum() != checksum : remaining-- == 0) {
                throw new HermesException("its contents differ");
            }
            if (row == null) {
                return null;
            }
            @Nullable Object[] cells = new Object[columns.size()];
            for (int i = 0; i < cells.length; i++) {
                cells[i] = columns.get(i).value(row);
            }
            return cells;
        } catch (IOException e) {
            throw CsvFile.unreadable(path, e);
        } catch (HermesException e) {
            // The first pass accepted every row, so any refusal now means other bytes.
            throw new HermesException(path + ": the file changed while it was being read. Load it again", e);
        }
    }

    @Override
    public void close() {
        try {
            rows.close();
        } catch (IOException e) {
            throw CsvFile.unreadable(path, e);
        }
    }
}
