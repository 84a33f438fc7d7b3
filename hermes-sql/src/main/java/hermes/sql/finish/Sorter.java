package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Memory;
import hermes.sql.value.Formula;
import hermes.sql.value.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stable sort by numbers. If only the first rows are wanted, it holds at most about twice as many. */
final class Sorter implements Rows {
    private static final int LEAST_ROOM = 1024;

    private final Rows source;
    private final List<Formula> keys;
    private final List<Boolean> descending;
    private final long wanted;
    private final Memory memory;
    private @Nullable Iterator<Entry> sorted;

    private static final class Entry {
        final List<@Nullable Object> key;
        final @Nullable Object[] row;
        final long bytes;

        Entry(List<@Nullable Object> key, @Nullable Object[] row) {
            this.key = key;
            this.row = row;
            this.bytes = Memory.sizeOf(key) + Memory.sizeOf(Arrays.asList(row));
        }
    }

    Sorter(Rows source, List<Formula> keys, List<Boolean> descending, long wanted, Memory memory) {
        this.source = source;
        this.keys = keys;
        this.descending = descending;
        this.wanted = wanted;
        this.memory = memory;
    }

    @Override
    public @Nullable Object @Nullable [] next() throws SqlException, IOException {
        if (sorted == null) {
            List<Entry> entries = new ArrayList<>();
            for (@Nullable Object[] row = source.next(); row != null; row = source.next()) {
                List<@Nullable Object> key = new ArrayList<>(keys.size());
                for (Formula formula : keys) {
                    key.add(formula.value(row));
                }
                Entry entry = new Entry(key, row);
                memory.hold(entry.bytes);
                entries.add(entry);
                if (entries.size() > LEAST_ROOM && entries.size() / 2 > wanted) {
                    entries.sort(this::compare);
                    List<Entry> unwanted = entries.subList((int) wanted, entries.size());
                    unwanted.forEach(dropped -> memory.release(dropped.bytes));
                    unwanted.clear();
                }
            }
            entries.sort(this::compare);
            sorted = entries.iterator();
        }
        return sorted.hasNext() ? sorted.next().row : null;
    }

    private int compare(Entry one, Entry other) {
        return compare(one.key, other.key, descending);
    }

    /** NULL is the least. */
    static int compare(List<@Nullable Object> one, List<@Nullable Object> other, List<Boolean> descending) {
        for (int i = 0; i < descending.size(); i++) {
            Object a = one.get(i);
            Object b = other.get(i);
            int result = a == null || b == null ? Boolean.compare(a != null, b != null) : Values.compare(a, b);
            if (result != 0) {
                return descending.get(i) ? -result : result;
            }
        }
        return 0;
    }
}
