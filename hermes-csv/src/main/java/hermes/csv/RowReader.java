package hermes.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import hermes.HermesException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a text that are not blank, as FastCSV splits them, within limits that bound the memory used. */
final class RowReader implements Closeable {
    static final int MAX_ROW_CHARACTERS = 1_000_000;

    /** The width of a spreadsheet, which may save every one of its empty columns. */
    private static final int MAX_CELLS = 16_384;

    /** The parser needs a quote character. Unicode keeps this one out of text. */
    private static final char NO_QUOTE = 0xFFFF;

    private static final String QUOTE_REMEDY =
            "Write a quote inside quotes as two, or pass --no-quotes if quotes are ordinary characters in this file";

    private final TextReader text;
    private final Collector collector;
    private final CsvReader<Row> parser;
    private final Iterator<Row> rows;
    private int linesToSkip;

    RowReader(TextReader text, Dialect dialect, long firstLine) {
        this.text = text;
        collector = new Collector(dialect.lineBreak());
        parser = CsvReader.builder()
                .fieldSeparator(dialect.separator())
                .quoteCharacter(dialect.quotes() ? '"' : NO_QUOTE)
                .trimWhitespacesAroundQuotes(true)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(MAX_ROW_CHARACTERS)
                .build(collector, text);
        rows = parser.iterator();
        linesToSkip = Math.toIntExact(firstLine - 1);
    }

    @Nullable
    Row next() throws IOException {
        try {
            parser.skipLines(linesToSkip);
            linesToSkip = 0;
            return rows.hasNext() ? rows.next() : null;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (CsvParseException e) {
            if (linesToSkip > 0) {
                return null;
            }
            // The parser's exception is not kept as a cause, since it quotes the text.
            Throwable cause = e.getCause() == null ? e : e.getCause();
            if (cause instanceof HermesException refusal) {
                throw refusal;
            }
            throw String.valueOf(cause.getMessage()).contains("closing quote")
                    ? collector.error("text follows a closing quote. " + QUOTE_REMEDY)
                    : collector.tooLong();
        }
    }

    TextReader text() {
        return text;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    private static final class Collector extends CsvCallbackHandler<Row> {
        private final String lineBreak;
        private List<String> cells = new ArrayList<>();
        private Map<Integer, String> verbatim = Map.of();
        private long line;
        private int characters;
        private boolean blank;
        private boolean allQuoted;
        private boolean multiline;

        Collector(String lineBreak) {
            this.lineBreak = lineBreak;
        }

        @Override
        protected void beginRecord(long startingLine) {
            line = startingLine;
            cells = new ArrayList<>(cells.size());
            verbatim = Map.of();
            characters = 0;
            blank = true;
            allQuoted = true;
            multiline = false;
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            if (length > 0 && buffer[offset + length - 1] == TextReader.END) {
                if (quoted) {
                    throw error("a quote opens and is never closed. " + QUOTE_REMEDY);
                }
                return;
            }
            characters += length;
            if (characters > MAX_ROW_CHARACTERS) {
                throw tooLong();
            }
            if (cells.size() == MAX_CELLS) {
                throw error("the row is too wide. A file can have " + Header.MAX_COLUMNS + " columns");
            }
            String written = new String(buffer, offset, length);
            if (quoted && (written.indexOf('\n') >= 0 || written.indexOf('\r') >= 0)) {
                multiline = true;
                written = written.replace(lineBreak, "\n");
            }
            String cell = Padding.strip(written);
            if (quoted && (cell.isEmpty() || cell.length() < written.length())) {
                verbatim = verbatim.isEmpty() ? new HashMap<>() : verbatim;
                verbatim.put(cells.size(), written);
            }
            blank &= cell.isEmpty();
            allQuoted &= quoted || cell.isEmpty();
            cells.add(cell);
        }

        @Override
        protected @Nullable Row buildRecord() {
            return blank ? null : new Row(line, cells, verbatim, allQuoted, multiline);
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.size();
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {}

        @Override
        protected void setEmpty() {}

        HermesException tooLong() {
            return error("the row is longer than the limit of " + MAX_ROW_CHARACTERS
                    + " characters. Look for a quote that is never closed, or pass --no-quotes");
        }

        HermesException error(String problem) {
            return HermesException.of("line %d, column %d: %s", line, cells.size() + 1, problem);
        }
    }
}
