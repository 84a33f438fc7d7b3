package hermes.cli.tables;

import hermes.client.Column;
import hermes.csv.CsvColumn;
import hermes.csv.CsvFile;
import hermes.csv.CsvOptions;
import hermes.csv.CsvRows;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A CSV file as rows of a table. It can be read more than once. */
final class FileRows implements Iterable<List<@Nullable Object>>, AutoCloseable {
    private final CsvFile file;
    private final Set<String> secrets;
    private @Nullable CsvRows pass;

    /**
     * @param name a path, or - for standard input
     * @param numbers the columns to encrypt, beside those that are encrypted in the existing table
     * @param existing the columns of the table that the rows are for, or none for a new table
     */
    FileRows(String name, CsvOptions options, List<String> numbers, List<Column> existing, PrintWriter err) {
        Map<String, CsvColumn> known = new HashMap<>();
        existing.stream()
                .map(FileTypes::csvType)
                .filter(type -> type.precision() >= 0)
                .forEach(type -> known.put(type.name(), type));
        secrets = Stream.concat(numbers.stream(), ColumnNames.encrypted(existing).stream())
                .map(CsvColumn::normalise)
                .collect(Collectors.toSet());
        file = CsvFile.inspect(Path.of(name.equals("-") ? "/dev/stdin" : name), options, secrets, known);
        file.notes().forEach(note -> err.println("Note: " + note));
    }

    List<CsvColumn> columns() {
        return file.columns();
    }

    boolean isEncrypted(CsvColumn column) {
        return secrets.contains(column.name());
    }

    /** Starts a pass over the rows, and ends any earlier one. */
    @Override
    public Iterator<List<@Nullable Object>> iterator() {
        endPass();
        CsvRows rows = file.open();
        pass = rows;
        return Stream.generate(rows::next)
                .takeWhile(Objects::nonNull)
                .map(FileRows::asList)
                .iterator();
    }

    @Override
    public void close() {
        try (file) {
            endPass();
        }
    }

    private static List<@Nullable Object> asList(@Nullable Object @Nullable [] cells) {
        return Arrays.asList(Objects.requireNonNull(cells));
    }

    private void endPass() {
        if (pass != null) {
            pass.close();
            pass = null;
        }
    }
}
