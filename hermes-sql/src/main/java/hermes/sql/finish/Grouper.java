package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Memory;
import hermes.sql.value.Formula;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes groups, in the order of their first rows. A group's row is its first, with the aggregates put into it. */
final class Grouper implements Rows {
    private static final int TALLY_BYTES = 160;

    private final Rows source;
    private final List<Formula> keys;
    private final List<Tally.Kind> aggregates;
    private final int end;
    private final @Nullable Object[] withoutRows;
    private final Memory memory;
    private @Nullable Iterator<Group> groups;

    private static final class Group {
        final @Nullable Object[] row;
        final List<Tally> tallies;

        Group(@Nullable Object[] row, List<Tally> tallies) {
            this.row = row;
            this.tallies = tallies;
        }
    }

    /**
     * @param end the place in a row after the aggregates
     * @param withoutRows stands for the first row if there are no keys and no rows
     */
    Grouper(
            Rows source,
            List<Formula> keys,
            List<Tally.Kind> aggregates,
            int end,
            @Nullable Object[] withoutRows,
            Memory memory) {
        this.end = end;
        this.source = source;
        this.keys = keys;
        this.aggregates = aggregates;
        this.withoutRows = withoutRows;
        this.memory = memory;
    }

    @Override
    public @Nullable Object @Nullable [] next() throws SqlException, IOException {
        if (groups == null) {
            groups = collect().iterator();
        }
        if (!groups.hasNext()) {
            return null;
        }
        Group group = groups.next();
        int first = end - aggregates.size();
        for (int i = 0; i < aggregates.size(); i++) {
            group.row[first + i] = group.tallies.get(i).result();
        }
        return group.row;
    }

    private Collection<Group> collect() throws SqlException, IOException {
        Map<List<@Nullable Object>, Group> all = new LinkedHashMap<>();
        for (@Nullable Object[] row = source.next(); row != null; row = source.next()) {
            List<@Nullable Object> key = Rows.key(keys, row);
            Group group = all.get(key);
            if (group == null) {
                memory.hold(Memory.sizeOf(key)
                        + Memory.sizeOf(Arrays.asList(row))
                        + (long) TALLY_BYTES * aggregates.size());
                group = start(row);
                all.put(key, group);
            }
            for (Tally tally : group.tallies) {
                tally.add(row);
            }
        }
        return all.isEmpty() && keys.isEmpty() ? List.of(start(withoutRows)) : all.values();
    }

    private Group start(@Nullable Object[] row) {
        return new Group(
                row, aggregates.stream().map(kind -> kind.start().get()).toList());
    }
}
