package hermes.csv;

import hermes.HermesException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Where the table is in a file. The first rows are split at each separator in turn, and the split that looks most like
 * a table wins.
 *
 * @param header the header's row; on line 0 if the names come from the command line alone
 * @param titles the rows above it
 * @param fitting how many of the sampled rows have the header's width
 */
record Layout(Dialect dialect, long firstLine, Row header, List<Row> titles, long fitting) {
    static final String SEPARATORS = ",;\t|";

    private static final int SAMPLE_ROWS = 100;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)(\"?)sep=([^\"\r\n])\\1[,;\t| ]*[\r\n]");
    private static final Pattern LINE_BREAK = Pattern.compile("\r\n|\r|\n");

    static Layout detect(Source source, CsvOptions options, Set<String> wanted) throws IOException {
        String start = start(source);
        Matcher hint = SEPARATOR_LINE.matcher(start);
        boolean hinted = hint.lookingAt();
        String separators =
                options.separator != null ? options.separator.toString() : hinted ? hint.group(2) : SEPARATORS;
        long firstLine = options.headerLine != null ? options.headerLine : hinted ? 2 : 1;
        Matcher found = LINE_BREAK.matcher(start);
        String lineBreak = found.find() ? found.group() : "\n";

        List<Layout> layouts = new ArrayList<>();
        List<HermesException> failures = new ArrayList<>();
        for (int i = 0; i < separators.length(); i++) {
            Dialect dialect = new Dialect(separators.charAt(i), !options.noQuotes, lineBreak);
            List<Row> sample = sample(source, dialect, firstLine, failures);
            if (!sample.isEmpty()) {
                layouts.add(of(dialect, firstLine, sample, options, wanted));
            }
        }
        Comparator<Layout> merit = Comparator.<Layout, Boolean>comparing(layout -> names(layout.header, wanted))
                .thenComparing(Layout::looksSplit)
                .thenComparing(layout -> layout.header.span() > 1)
                .thenComparingLong(Layout::fitting);
        layouts.sort(merit.reversed());
        if (layouts.isEmpty() || (!failures.isEmpty() && layouts.get(0).isUnsplit(wanted))) {
            throw failures.isEmpty()
                    ? new HermesException(
                            options.headerLine == null ? "the file is empty" : "the file ends before --header-line")
                    : failures.get(0);
        }
        Layout best = layouts.get(0);
        if (layouts.size() > 1 && best.header.span() > 1 && best.fitting > 0) {
            best.requireBetterThan(layouts.get(1), merit);
        }
        return best;
    }

    private void requireBetterThan(Layout second, Comparator<Layout> merit) {
        if (merit.compare(this, second) == 0) {
            throw HermesException.of(
                    "line %d: both '%s' and '%s' could separate the columns. Pass --separator",
                    Math.max(header.line(), 1), dialect.separator(), second.dialect.separator());
        }
    }

    private static String start(Source source) throws IOException {
        try (TextReader text = source.open()) {
            char[] start = new char[1 << 16];
            return new String(start, 0, text.read(start));
        }
    }

    /** The first rows, up to any that this dialect cannot parse. If it is the right one, the full pass reports that. */
    private static List<Row> sample(Source source, Dialect dialect, long firstLine, List<HermesException> failures)
            throws IOException {
        List<Row> sample = new ArrayList<>();
        try (RowReader rows = new RowReader(source.open(), dialect, firstLine)) {
            long characters = 0;
            for (Row row = rows.next(); row != null; row = rows.next()) {
                sample.add(row);
                characters += row.cells().stream().mapToInt(String::length).sum();
                if (sample.size() == SAMPLE_ROWS || characters >= RowReader.MAX_ROW_CHARACTERS) {
                    break;
                }
            }
        } catch (HermesException e) {
            failures.add(e);
        }
        return sample;
    }

    private static Layout of(
            Dialect dialect, long firstLine, List<Row> sample, CsvOptions options, Set<String> wanted) {
        int index = options.headerLine == null && options.header.isEmpty() ? headerIndex(sample, wanted) : 0;
        Row found = sample.get(index);
        Row header = options.header.isEmpty()
                ? found
                : new Row(
                        options.headerLine == null ? 0 : found.line(),
                        options.header,
                        Map.of(),
                        found.allQuoted(),
                        false);
        long fitting = sample.stream()
                .filter(row -> row.width() >= header.span() && row.span() <= header.span())
                .count();
        return new Layout(dialect, firstLine, header, List.copyOf(sample.subList(0, index)), fitting);
    }

    /** The first row too full to be a title that names the wanted columns, or failing that the first at all. */
    private static int headerIndex(List<Row> sample, Set<String> wanted) {
        int usualSpan =
                sample.stream().collect(Collectors.groupingBy(Row::span, Collectors.counting())).entrySet().stream()
                        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                        .orElseThrow()
                        .getKey();
        Integer first = null;
        for (int i = 0; i < sample.size(); i++) {
            Row row = sample.get(i);
            int filled = row.filled().size();
            if (row.span() >= usualSpan ? filled > 1 || usualSpan == 1 : 2 * filled > usualSpan) {
                if (names(row, wanted)) {
                    return i;
                }
                first = first == null ? Integer.valueOf(i) : first;
            }
        }
        return first == null ? 0 : first;
    }

    private static boolean names(Row row, Set<String> wanted) {
        return row.cells().stream().map(CsvColumn::normalise).toList().containsAll(wanted);
    }

    /** A header of one cell that still holds a separator was split at the wrong one; so was one that holds values. */
    private boolean looksSplit() {
        return header.span() > 1
                ? titles.isEmpty() || header.cells().stream().noneMatch(Header::isValue)
                : header.cell(0).chars().noneMatch(c -> SEPARATORS.indexOf(c) >= 0);
    }

    private boolean isUnsplit(Set<String> wanted) {
        return header.span() == 1 && !(looksSplit() && names(header, wanted));
    }
}
