package hermes.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.HermesException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows below the header, each known to be legible and to have its cells under the right names. */
final class DataRows implements Closeable {
    private final RowReader reader;
    private final Charset charset;
    private final CsvOptions options;
    private final List<Field> fields;
    private final Row header;
    private final int span;
    private final int[] unnamed;
    private final char separator;
    private @Nullable Row first;
    private long repeatedHeaders;
    private long skipped;
    private long swallowingLine;

    DataRows(Source source, Header header, CsvOptions options) throws IOException {
        Layout layout = header.layout();
        this.options = options;
        this.header = layout.header();
        fields = header.fields();
        span = this.header.span();
        unnamed = IntStream.range(0, span)
                .filter(i -> layout.header().cell(i).isBlank())
                .toArray();
        separator = layout.dialect().separator();
        charset = source.charset();
        reader = new RowReader(source.open(), layout.dialect(), layout.firstLine());
    }

    @Nullable
    Row next() throws IOException {
        for (Row row = reader.next(); row != null; row = reader.next()) {
            if (row.line() <= header.line()) {
                continue;
            }
            if (!options.skippedLines.isEmpty() && options.skippedLines.contains(row.line())) {
                skipped++;
            } else if (repeatsHeader(row)) {
                repeatedHeaders++;
            } else {
                requireAligned(row);
                if (reader.text().damaged()) {
                    requireLegible(row);
                }
                if (row.multiline() && !options.trustQuotes && seemsToSwallowRows(row)) {
                    requireNoSwallowedSecret(row);
                    swallowingLine = swallowingLine == 0 ? row.line() : swallowingLine;
                }
                return row;
            }
        }
        return null;
    }

    /** Of all the bytes, once {@link #next} has given null. */
    long checksum() {
        return reader.text().checksum();
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (repeatedHeaders > 0) {
            notes.add("rows skipped because they repeat the header: " + repeatedHeaders);
        }
        if (!options.skippedLines.isEmpty()) {
            notes.add("rows skipped by --skip-line: " + skipped);
        }
        if (swallowingLine > 0) {
            notes.add("line " + swallowingLine + ": a quoted cell holds lines that look like rows, and is read as one"
                    + " text. If they are rows, pass --no-quotes");
        }
        return notes;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private boolean repeatsHeader(Row row) {
        for (Field field : fields) {
            if (!row.cell(field.index()).equalsIgnoreCase(header.cell(field.index()))) {
                return false;
            }
        }
        return fields.size() > 1 && row.span() == span;
    }

    /** No message here quotes a cell: in a row that is out of line, any cell may be a secret. */
    private void requireAligned(Row row) {
        if (row.width() < span && !options.padRows) {
            throw HermesException.of(
                    "line %d, column %d: the row ends after %d of %d cells. Pass --pad-rows if the rest are NULL, or"
                            + " --skip-line %1$d if it is not data",
                    row.line(), row.width() + 1, row.width(), span);
        }
        if (row.span() > span) {
            throw row.span() > header.width() ? tooWide(row) : nameless(row, row.span() - 1);
        }
        for (int index : unnamed) {
            if (!row.cell(index).isEmpty()) {
                throw nameless(row, index);
            }
        }
        // An empty cell too many is harmless if every row has it. Otherwise a stray separator may have pushed it out.
        first = first == null ? row : first;
        Row wider = row.width() > first.width() ? row : first;
        if (wider.width() > header.width() && (row.width() != first.width() || splitsThousands(row))) {
            throw tooWide(wider);
        }
    }

    private boolean splitsThousands(Row row) {
        for (int i = 1; separator == ',' && i < span; i++) {
            String cell = row.cell(i);
            boolean group = cell.length() == 3 || cell.indexOf('.') == 3;
            if (group && Numeral.parse(row.cell(i - 1) + "," + cell, '.') != null) {
                return true;
            }
        }
        return false;
    }

    private HermesException tooWide(Row row) {
        return HermesException.of(
                "line %d, column %d: the row has %d cells, and the header %d. Put quotes around a cell that holds the"
                        + " separator, or check --separator and --header-line",
                row.line(), header.width() + 1, row.width(), header.width());
    }

    private HermesException nameless(Row row, int index) {
        return HermesException.of(
                "line %d, column %d: there is a value under an empty header. Name the column in the file, or pass"
                        + " --header-line %d with --header NAME,NAME",
                row.line(), index + 1, header.line());
    }

    /** Two stray quotes in one column make a valid cell of all the rows between them. */
    private boolean seemsToSwallowRows(Row row) {
        return span > 1
                && row.cells().stream().anyMatch(cell -> {
                    long breaks = cell.lines().count() - 1;
                    return breaks > 0
                            && cell.chars().filter(c -> c == separator).count() >= breaks * (span - 1);
                });
    }

    /** Were they rows, their secrets would be left out of the sum, and stored in the clear. */
    private void requireNoSwallowedSecret(Row row) {
        String between = String.valueOf(separator);
        List<String[]> lines = String.join(between, row.cells())
                .lines()
                .map(line -> line.split(Pattern.quote(between), -1))
                .toList();
        for (Field field : fields) {
            if (field.secret()
                    && lines.stream()
                                    .filter(cells -> cells.length >= span
                                            && Numeral.isNumber(Padding.strip(cells[field.index()])))
                                    .count()
                            > 1) {
                throw HermesException.of(
                        "line %d: a quoted cell holds lines that look like rows, with numbers under %s."
                                + " Pass --no-quotes if they are rows, or --trust-quotes if they are one text",
                        row.line(), field.name());
            }
        }
    }

    private void requireLegible(Row row) {
        for (Field field : fields) {
            String cell = row.cell(field.index());
            if (TextReader.isDamaged(cell)) {
                throw undecodable(row.line(), field.name(), cell, field.secret(), charset);
            }
        }
    }

    static HermesException undecodable(long line, String column, String cell, boolean secret, Charset charset) {
        String problem;
        if (TextReader.heldNul(cell) && charset.equals(UTF_8)) {
            problem = "holds a NUL byte, so the file is damaged or binary. If it is UTF-16, pass --encoding";
        } else if (!charset.equals(UTF_8)) {
            problem = "is not text in " + charset + ". Check --encoding, and that the file is whole";
        } else {
            problem = "is not UTF-8."
                    + (secret ? "" : " As windows-1252 it reads " + Field.quote(TextReader.asWindows1252(cell)) + ".")
                    + " Pass --encoding windows-1252, or the code page in which the file was saved";
        }
        return HermesException.of("line %d, column %s: the cell %s", line, column, problem);
    }
}
