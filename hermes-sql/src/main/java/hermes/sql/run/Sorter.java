package hermes.sql.run;

import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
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
    private final List<ReadPlan.Sort> order;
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

    Sorter(Rows source, List<Formula> keys, List<ReadPlan.Sort> order, long wanted, Memory memory) {
        this.source = source;
        this.keys = keys;
        this.order = order;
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
        for (int i = 0; i < order.size(); i++) {
            Object a = one.key.get(i);
            Object b = other.key.get(i);
            int result = a == null || b == null ? Boolean.compare(a != null, b != null) : Values.compare(a, b);
            if (result != 0) {
                return order.get(i).descending() ? -result : result;
            }
        }
        return 0;
    }
}
