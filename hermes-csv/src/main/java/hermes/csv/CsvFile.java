package hermes.csv;

import hermes.HermesException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A CSV or TSV file whose every cell has been checked, ready to be read as typed rows. */
public final class CsvFile implements AutoCloseable {
    private final Path path;
    private final Source source;
    private final CsvOptions options;
    private final Header header;
    private final List<String> notes = new ArrayList<>();
    private final List<TypedColumn> columns;
    private final long rowCount;
    private final long checksum;

    /**
     * Reads the whole file once, in constant memory, to settle its encoding, its layout and the types of its columns.
     *
     * @param mustBeNumbers the columns to encrypt: their cells must be numbers of 64 bits, and no message quotes them
     * @param known by normalised name, the types and scales of an existing table. Precision is reported, not enforced
     * @throws HermesException if anything is ambiguous or cannot be read exactly
     */
    public static CsvFile inspect(
            Path file, CsvOptions options, Set<String> mustBeNumbers, Map<String, CsvColumn> known) {
        Set<String> secrets =
                mustBeNumbers.stream().map(CsvColumn::normalise).collect(Collectors.toCollection(TreeSet::new));
        try {
            Source source = new Source(file, options.encoding);
            try {
                return new CsvFile(file, source, options, secrets, known);
            } catch (IOException | RuntimeException e) {
                source.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        } catch (HermesException e) {
            throw new HermesException(file + ": " + e.getMessage(), e);
        }
    }

    private CsvFile(Path path, Source source, CsvOptions options, Set<String> secrets, Map<String, CsvColumn> known)
            throws IOException {
        this.path = path;
        this.source = source;
        this.options = options;
        Layout layout = Layout.detect(source, options, secrets);
        header = Header.of(layout, source.charset(), options, secrets, known.keySet());
        if (!layout.titles().isEmpty()) {
            notes.add("the header is on line " + layout.header().line() + "; what is above it is skipped as a title");
        }
        List<ColumnSurvey> surveys = new ArrayList<>();
        for (Field field : header.fields()) {
            CellText cells = new CellText(field, List.copyOf(options.nulls), header.keepsEmptyText());
            surveys.add(new ColumnSurvey(cells, Declaration.of(field, options, known.get(field.name())), options));
        }
        try (DataRows rows = new DataRows(source, header, options)) {
            rowCount = survey(rows, surveys, new Totals(header.fields()), options.keepTotals);
            checksum = rows.checksum();
            notes.addAll(rows.notes());
        }
        columns = settle(surveys, layout.dialect(), notes);
    }

    private static long survey(DataRows rows, List<ColumnSurvey> surveys, Totals totals, boolean keepTotals)
            throws IOException {
        long count = 0;
        for (Row row = rows.next(); row != null; row = rows.next()) {
            if (keepTotals || !totals.suspects(row)) {
                for (ColumnSurvey survey : surveys) {
                    survey.add(row);
                }
                count++;
            }
        }
        totals.requireNone();
        return count;
    }

    private static List<TypedColumn> settle(List<ColumnSurvey> surveys, Dialect dialect, List<String> notes) {
        Set<Convention> proven =
                surveys.stream().flatMap(survey -> survey.proven().stream()).collect(Collectors.toSet());
        // Between commas, "1,2" is as likely a list as a number; between semicolons, 1.2 is as likely a version.
        Convention unusual = switch (dialect.separator()) {
            case ',' -> Convention.DECIMAL_COMMA;
            case ';' -> Convention.DECIMAL_POINT;
            default -> null;
        };
        List<TypedColumn> columns = new ArrayList<>();
        for (ColumnSurvey survey : surveys) {
            columns.add(survey.settle(proven, unusual, notes));
        }
        return columns;
    }

    public List<CsvColumn> columns() {
        return columns.stream().map(TypedColumn::column).toList();
    }

    /** The decisions that the user should hear of, such as a skipped title. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Starts another pass over the file. */
    public CsvRows open() {
        try {
            return new CsvRows(path, new DataRows(source, header, options), columns, rowCount, checksum);
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** Frees the copy of a pipe. An ordinary file holds nothing open between passes. */
    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    static HermesException unreadable(Path path, IOException e) {
        if (e instanceof NoSuchFileException missing) {
            return new HermesException(missing.getFile() + ": no such file", e);
        }
        if (e instanceof AccessDeniedException denied) {
            return new HermesException(denied.getFile() + ": permission denied", e);
        }
        return new HermesException(path + ": cannot be read: " + e.getMessage(), e);
    }
}
