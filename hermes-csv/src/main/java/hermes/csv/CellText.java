package hermes.csv;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes one column's cell from a row, and decides whether it is NULL. Both passes go through here, so they agree.
 *
 * @param nulls the texts that stand for NULL
 * @param keepsEmptyText whether a pair of quotes around nothing is a text
 */
record CellText(Field field, List<String> nulls, boolean keepsEmptyText) {
    /** For a number or a date, to which padding means nothing. */
    @Nullable
    String asValue(Row row) {
        String cell = row.cell(field.index());
        return cell.isEmpty() || nulls.contains(cell) ? null : cell;
    }

    /** For a text, which keeps the padding inside its quotes. */
    @Nullable
    String asText(Row row) {
        String verbatim = row.verbatim(field.index());
        if (verbatim == null) {
            return asValue(row);
        }
        return (verbatim.isEmpty() && !keepsEmptyText) || nulls.contains(row.cell(field.index())) ? null : verbatim;
    }
}
