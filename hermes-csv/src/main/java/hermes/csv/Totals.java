package hermes.csv;

import hermes.HermesException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds rows that seem to sum up others. Loading one doubles a sum and dropping one may lose a value, so it asks. */
final class Totals {
    private static final int MAX_LISTED = 50;
    private static final String[] LABELS = {
        "total",
        "totals",
        "subtotal",
        "sub-total",
        "grand total",
        "sum",
        "average",
        "summe",
        "gesamt",
        "gesamtsumme",
        "gesamtergebnis",
        "totale",
        "totaal",
        "somme",
        "suma",
        "summa"
    };

    private final List<Field> fields;
    private final List<Long> lines = new ArrayList<>();
    private String column = "";
    private @Nullable Row last;
    private long unlisted;
    private long rows;
    private long rowsWithoutFirstCell;

    Totals(List<Field> fields) {
        this.fields = fields;
    }

    /** Whether this row is labelled as a total. If so, {@link #requireNone} will fail. */
    boolean suspects(Row row) {
        Field label = label(row);
        if (label != null) {
            suspect(row, label);
            return true;
        }
        last = row;
        rows++;
        rowsWithoutFirstCell += row.cell(fields.get(0).index()).isEmpty() ? 1 : 0;
        return false;
    }

    void requireNone() {
        // A total without a label: the last row holds only numbers, and is the only one to lack a first cell.
        if (last != null
                && rows > 1
                && rowsWithoutFirstCell == 1
                && last.cell(fields.get(0).index()).isEmpty()
                && onlyNumbersFrom(last, 0)) {
            suspect(last, fields.get(0));
        }
        if (!lines.isEmpty()) {
            throw HermesException.of(
                    "line %d, column %s: this row looks like a total, which would be counted on top of the rows that"
                            + " it sums. Pass --skip-line %s to leave it out, or --keep-totals if it is data%s",
                    lines.get(0),
                    column,
                    lines.stream().map(String::valueOf).collect(Collectors.joining(",")),
                    unlisted == 0 ? "" : ". After those lines, " + unlisted + " more look like totals");
        }
    }

    private void suspect(Row row, Field field) {
        column = lines.isEmpty() ? field.name() : column;
        if (lines.size() < MAX_LISTED) {
            lines.add(row.line());
        } else {
            unlisted++;
        }
    }

    /** A cell that is a label, or a first cell such as "Sales total" with nothing after it but numbers. */
    private @Nullable Field label(Row row) {
        boolean first = true;
        for (Field field : fields) {
            String cell = row.cell(field.index());
            if (cell.length() >= 3
                    && Character.isLetter(cell.charAt(0))
                    && (isLabel(cell) || (first && hasLabel(cell) && onlyNumbersFrom(row, field.index() + 1)))
                    && row.cells().stream().anyMatch(Numeral::isNumber)) {
                return field;
            }
            first &= cell.isEmpty();
        }
        return null;
    }

    private static boolean isLabel(String cell) {
        String word = cell.endsWith(":") ? cell.substring(0, cell.length() - 1).strip() : cell;
        for (String label : LABELS) {
            if (label.length() == word.length() && label.equalsIgnoreCase(word)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasLabel(String cell) {
        int space = cell.indexOf(' ');
        return space > 0 && (isLabel(cell.substring(0, space)) || isLabel(cell.substring(cell.lastIndexOf(' ') + 1)));
    }

    private static boolean onlyNumbersFrom(Row row, int index) {
        return row.cells().stream().skip(index).allMatch(cell -> cell.isEmpty() || Numeral.isNumber(cell));
    }
}
