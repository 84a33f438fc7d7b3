package hermes.csv;

import hermes.csv.Field.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Settles one column's type by elimination. When no reading is left, the column is text, if it may be. */
final class ColumnSurvey {
    private static final Set<String> PLACEHOLDERS =
            Set.of("n/a", "#n/a", "na", "nan", "null", "none", "\\n", "-", "--", "?", "0000-00-00");
    private static final Pattern IP_ADDRESS = Pattern.compile("([0-2]?\\d?\\d\\.){3}[0-2]?\\d?\\d");

    private final CellText cells;
    private final Field field;
    private final boolean declared;
    private List<Reading> readings = new ArrayList<>();
    private long accepted;
    private int longest;
    private boolean onlyAddresses;
    private long lastElimination;
    private @Nullable Cell disputed;
    private @Nullable Cell placeholder;
    private @Nullable String whyText;

    ColumnSurvey(CellText cells, @Nullable Declaration declaration, CsvOptions options) {
        this.cells = cells;
        field = cells.field();
        declared = declaration != null;
        onlyAddresses = !declared;
        CsvColumn.Type type = declaration == null ? null : declaration.type();
        if (type == null || type == CsvColumn.Type.NUMBER) {
            for (Convention mark : givenOr(options.decimalMark, Convention.DECIMAL_POINT, Convention.DECIMAL_COMMA)) {
                readings.add(new NumberReading(field, mark, declaration, options));
            }
        }
        if (type == null || type == CsvColumn.Type.DATE || type == CsvColumn.Type.DATETIME) {
            for (Convention order : givenOr(options.dateOrder, Convention.DAY_FIRST, Convention.MONTH_FIRST)) {
                readings.add(new DateReading(field, order, declaration, options));
            }
        }
    }

    private static List<Convention> givenOr(@Nullable Convention given, Convention... rivals) {
        return given == null ? List.of(rivals) : List.of(given);
    }

    void add(Row row) {
        String text = cells.asText(row);
        if (text != null && text.length() > longest) {
            longest = Math.max(longest, text.codePointCount(0, text.length()));
        }
        String value = readings.isEmpty() ? null : cells.asValue(row);
        if (value != null) {
            weigh(row.line(), value);
        }
    }

    private void weigh(long line, String text) {
        Object agreed = null;
        List<Reading> left = readings;
        for (Reading reading : readings) {
            Object value = reading.accept(line, text);
            if (value == null) {
                left = new ArrayList<>(left);
                left.remove(reading);
            } else if (agreed == null) {
                agreed = value;
            } else if (disputed == null && !agreed.equals(value)) {
                disputed = new Cell(line, text);
            }
        }
        if (left.isEmpty()) {
            refuse(new Cell(line, text));
            return;
        }
        if (left.size() < readings.size()) {
            readings = left;
            lastElimination = line;
        }
        accepted++;
        onlyAddresses = onlyAddresses && IP_ADDRESS.matcher(text).matches();
    }

    private void refuse(Cell cell) {
        String objection = readings.get(0).objection(cell.text());
        if (declared) {
            throw field.error(cell, objection);
        }
        if (PLACEHOLDERS.contains(cell.text().toLowerCase(Locale.ROOT))) {
            // The column will be text, but whether that is worth a note depends on the other cells.
            placeholder = placeholder == null ? cell : placeholder;
            return;
        }
        whyText = accepted > 0 ? field.describe(cell, objection) : null;
        readings = List.of();
    }

    private boolean isText() {
        return readings.isEmpty() || (!declared && (accepted == 0 || placeholder != null || onlyAddresses));
    }

    /** The convention that this column's own cells prove, if they prove one. */
    Optional<Convention> proven() {
        return !isText() && readings.size() == 1 ? Optional.of(readings.get(0).convention()) : Optional.empty();
    }

    /**
     * Decides the column, after the last row.
     *
     * @param proven the conventions that the file's columns prove
     * @param unusual one that is too odd for this file to take on another column's word
     */
    TypedColumn settle(Set<Convention> proven, @Nullable Convention unusual, List<String> notes) {
        if (isText()) {
            if (placeholder != null && accepted > 0 && whyText == null) {
                whyText = field.describe(placeholder, readings.get(0).objection(placeholder.text()));
            }
            if (whyText != null) {
                notes.add("column " + field.name() + " is text, because of " + whyText);
            }
            return new TypedColumn(new CsvColumn(field.name(), CsvColumn.Type.TEXT, longest, 0), cells, null);
        }
        Reading reading = readings.get(0);
        if (disputed != null) {
            String witness = "line " + lastElimination;
            if (readings.size() > 1) {
                reading = borrow(disputed, proven, unusual);
                witness = "another column";
            }
            notes.add("column " + field.name() + " is read " + reading.convention().phrase + ", as " + witness
                    + " shows");
        }
        return new TypedColumn(reading.column(), cells, reading);
    }

    private Reading borrow(Cell cell, Set<Convention> proven, @Nullable Convention unusual) {
        List<Reading> backed = readings.stream()
                .filter(reading -> proven.contains(reading.convention()))
                .toList();
        if (backed.size() == 1 && backed.get(0).convention() != unusual) {
            return backed.get(0);
        }
        Convention one = readings.get(0).convention();
        Convention other = readings.get(1).convention();
        throw field.error(
                cell,
                "can be read " + one.phrase + " or " + other.phrase + ", and the file does not show which. Pass "
                        + one.flag + " or " + other.flag + field.orAsText());
    }
}
