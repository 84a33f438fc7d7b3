package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Term;
import hermes.sql.value.Formula;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one partition of a window, in its order. Rows that tie in that order are peers. */
final class Partition {
    private final Term.Window window;
    private final List<Entry> entries = new ArrayList<>();

    private static final class Entry {
        final @Nullable Object[] row;
        final List<@Nullable Object> key;

        Entry(@Nullable Object[] row, List<@Nullable Object> key) {
            this.row = row;
            this.key = key;
        }
    }

    Partition(Term.Window window, List<Formula> order, List<@Nullable Object[]> rows) throws SqlException {
        this.window = window;
        for (@Nullable Object[] row : rows) {
            entries.add(new Entry(row, Arrays.asList(Rows.values(order, row))));
        }
        entries.sort((one, other) -> Sorter.compare(one.key, other.key, window.descending()));
    }

    int size() {
        return entries.size();
    }

    @Nullable
    Object[] row(int index) {
        return entries.get(index).row;
    }

    int firstPeer(int index) {
        return search(entries.get(index).key, false);
    }

    int afterPeers(int index) {
        return search(entries.get(index).key, true);
    }

    /** The first row of this row's frame. */
    int start(int index) {
        BigDecimal offset = window.frame().start();
        return offset == null ? 0 : edge(index, offset, false);
    }

    /** The first row after this row's frame. An empty frame may end before its start. */
    int end(int index) {
        BigDecimal offset = window.frame().end();
        return offset == null ? size() : edge(index, offset, true);
    }

    private int edge(int index, BigDecimal offset, boolean after) {
        if (window.frame().rows()) {
            return offset.add(BigDecimal.valueOf(after ? index + 1L : index))
                    .max(BigDecimal.ZERO)
                    .min(BigDecimal.valueOf(size()))
                    .intValueExact();
        }
        List<@Nullable Object> key = entries.get(index).key;
        if (offset.signum() == 0 || key.get(0) == null) {
            return search(key, after);
        }
        BigDecimal step = window.descending().get(0) ? offset.negate() : offset;
        Object value = Objects.requireNonNull(key.get(0));
        return search(
                Arrays.asList(
                        value instanceof BigDecimal exact
                                ? exact.add(step)
                                : (Object) ((Double) value + step.doubleValue())),
                after);
    }

    /** The first row that does not come before the key, or the first that comes after it. */
    private int search(List<@Nullable Object> key, boolean after) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Sorter.compare(entries.get(middle).key, key, window.descending()) < (after ? 1 : 0)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
