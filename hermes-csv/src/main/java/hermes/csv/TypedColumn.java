package hermes.csv;

import org.jspecify.annotations.Nullable;

/** A column whose type is settled, and the reading that gives its values; a text needs none. */
record TypedColumn(
        CsvColumn column, CellText cells, @Nullable Reading reading) {
    @Nullable
    Object value(Row row) {
        if (reading == null) {
            return cells.asText(row);
        }
        String text = cells.asValue(row);
        if (text == null) {
            return null;
        }
        Object value = reading.value(text, column);
        if (value == null) {
            throw cells.field().error(new Field.Cell(row.line(), text), "is not what the first pass read");
        }
        return value;
    }
}
