package hermes.csv;

import hermes.HermesException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes rows as RFC 4180 CSV that a spreadsheet can open without running anything. */
public final class CsvOutput {
    private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";
    private static final String NEEDS_QUOTES = "\"\r\n" + Layout.SEPARATORS;

    private final Appendable out;
    private final boolean raw;

    /**
     * Starts an output.
     *
     * @param raw whether to leave every text as it is, for a program to read. Rows then end in LF rather than CRLF, so
     *     that a CRLF inside a cell is known to be data when the file is loaded
     */
    public CsvOutput(Appendable out, boolean raw) {
        this.out = out;
        this.raw = raw;
    }

    /** Writes a header or a row. NULL is an empty cell, and an empty text is a pair of quotes. */
    public void row(List<? extends @Nullable Object> cells) {
        StringJoiner line = new StringJoiner(",", "", raw ? "\n" : "\r\n");
        for (Object cell : cells) {
            line.add(cell == null ? "" : format(cell));
        }
        try {
            out.append(line.toString());
        } catch (IOException e) {
            throw new HermesException("cannot write the CSV output: " + e.getMessage(), e);
        }
    }

    private String format(Object cell) {
        if (cell instanceof BigDecimal number) {
            return number.toPlainString();
        }
        if (cell instanceof Number number && Double.isFinite(number.doubleValue())) {
            return new BigDecimal(number.toString()).toPlainString();
        }
        if (cell instanceof LocalDateTime moment) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment).replace('T', ' ');
        }
        if (cell instanceof byte[] bytes) {
            return "0x" + HexFormat.of().formatHex(bytes);
        }
        String text = cell.toString();
        return quoted(!raw && isFormula(text) ? "'" + text : text);
    }

    private static boolean isFormula(String text) {
        String visible = Padding.strip(text);
        return (!visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0)
                || (!text.isEmpty() && Character.isISOControl(text.charAt(0)));
    }

    private static String quoted(String text) {
        boolean plain = !text.isEmpty() && Padding.strip(text).length() == text.length();
        for (int i = 0; plain && i < text.length(); i++) {
            plain = NEEDS_QUOTES.indexOf(text.charAt(i)) < 0;
        }
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
