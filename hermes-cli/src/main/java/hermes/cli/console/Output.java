package hermes.cli.console;

import com.google.gson.stream.JsonWriter;
import hermes.HermesException;
import hermes.csv.CsvOutput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints rows in one of the formats. All but a table are printed as they come. */
public final class Output {
    private static final int WIDEST_CELL = 400;
    private static final int CHECK_EVERY_ROWS = 4096;

    private final PrintWriter out;
    private final List<String> header;
    private final Format format;
    private final Consumer<List<? extends @Nullable Object>> csv;
    private final JsonWriter json;
    private final List<List<? extends @Nullable Object>> held = new ArrayList<>();
    private long count;

    /** A table is for people; tsv is what the mysql client prints into a pipe. */
    public enum Format {
        TABLE,
        CSV,
        JSON,
        TSV;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** @param raw for CSV: leave text as it is; for TSV: leave out the header */
    public Output(PrintWriter out, Format format, List<String> header, boolean raw) {
        this.out = out;
        this.format = format;
        this.header = header;
        this.csv = new CsvOutput(out, raw)::row;
        this.json = new JsonWriter(out);
        if (format == Format.CSV || (format == Format.TSV && !raw)) {
            row(header);
        } else if (format == Format.JSON) {
            json.setIndent("  ");
            json(JsonWriter::beginArray);
        }
    }

    /** The launcher knows, and Java 17 cannot tell of standard output alone. */
    public static boolean isTerminal() {
        return Boolean.getBoolean("hermes.terminal");
    }

    public static HermesException unwritable() {
        return new HermesException("cannot write the output: the pipe is closed, or the disk is full");
    }

    public void row(List<? extends @Nullable Object> cells) {
        switch (format) {
            case TABLE -> held.add(cells);
            case CSV -> csv.accept(cells);
            case TSV ->
                out.print(cells.stream().map(cell -> escaped(text(cell))).collect(Collectors.joining("\t", "", "\n")));
            case JSON -> json(writer -> object(cells));
        }
        if (++count % CHECK_EVERY_ROWS == 0 && out.checkError()) {
            throw unwritable();
        }
    }

    /** Ends the output. After a failure it is not called, so that what was printed does not look whole. */
    public void finish() {
        if (format == Format.JSON) {
            json(JsonWriter::endArray);
            out.println();
        } else if (format == Format.TABLE) {
            table();
        }
        out.flush();
    }

    private void table() {
        List<List<String>> lines =
                new ArrayList<>(List.of(header.stream().map(Output::shown).toList()));
        held.forEach(row -> lines.add(row.stream().map(Output::shown).toList()));
        int[] widths = new int[header.size()];
        boolean[] numeric = new boolean[header.size()];
        for (int i = 0; i < widths.length; i++) {
            int column = i;
            widths[i] = lines.stream()
                    .mapToInt(line -> line.get(column).length())
                    .max()
                    .orElse(0);
            numeric[i] = held.stream().anyMatch(row -> row.get(column) instanceof Number);
        }
        lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        for (List<String> line : lines) {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - line.get(i).length());
                text.append(numeric[i] ? padding + line.get(i) : line.get(i) + padding)
                        .append("  ");
            }
            out.println(text.toString().stripTrailing());
        }
    }

    private void object(List<? extends @Nullable Object> cells) throws IOException {
        json.beginObject();
        for (int i = 0; i < cells.size(); i++) {
            Object cell = cells.get(i);
            json.name(header.get(i));
            if (cell == null || cell instanceof Number) {
                json.jsonValue(cell == null ? null : text(cell));
            } else {
                json.value(text(cell));
            }
        }
        json.endObject();
    }

    private interface JsonStep {
        void write(JsonWriter writer) throws IOException;
    }

    private void json(JsonStep step) {
        try {
            step.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String text(@Nullable Object cell) {
        if (cell instanceof byte[] bytes) {
            return "0x" + HexFormat.of().formatHex(bytes);
        }
        return cell == null ? "NULL" : cell instanceof BigDecimal number ? number.toPlainString() : cell.toString();
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\0", "\\0");
    }

    /** Short, and with nothing that a terminal would obey. */
    private static String shown(@Nullable Object cell) {
        String text = text(cell);
        String cut =
                text.length() <= WIDEST_CELL ? text : text.substring(0, 32) + "... (" + text.length() + " characters)";
        return cut.replace("\n", "\\n").replaceAll("\\p{Cc}", "?");
    }
}
