package hermes.csv;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One record of a file.
 *
 * @param line where it starts, from 1
 * @param cells without their padding
 * @param verbatim by index, the quoted cells that are empty or have padding inside the quotes
 * @param allQuoted whether every cell that is not empty stands in quotes
 * @param multiline whether a cell holds a line break
 */
record Row(long line, List<String> cells, Map<Integer, String> verbatim, boolean allQuoted, boolean multiline) {
    int width() {
        return cells.size();
    }

    String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    @Nullable
    String verbatim(int index) {
        return verbatim.isEmpty() ? null : verbatim.get(index);
    }

    /** The width without the empty cells at the end. */
    int span() {
        int span = cells.size();
        while (span > 0 && cells.get(span - 1).isEmpty()) {
            span--;
        }
        return span;
    }

    List<String> filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).toList();
    }
}
