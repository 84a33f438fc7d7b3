package hermes.sql.run.packs;

import hermes.client.inventory.Field;
import hermes.client.packs.PackValues;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Runs;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.PackTables;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The decrypted packs of one column that a query needs. */
final class HeldColumn {
    private final Field.Encrypted field;
    private final NavigableMap<Long, Range> ranges = new TreeMap<>();
    /** Rows mostly come in the order of their numbers. */
    private @Nullable Range recent;

    /** @param end the first row number that it cannot have */
    private record Range(long pack, long end, PackValues values) {}

    HeldColumn(Field.Encrypted field) {
        this.field = field;
    }

    void add(long pack, long end, PackValues values) {
        Long next = ranges.higherKey(pack);
        Map.Entry<Long, Range> before = ranges.lowerEntry(pack);
        ranges.put(pack, new Range(pack, next == null ? end : Math.min(end, next), values));
        if (before != null && before.getValue().end() > pack) {
            ranges.put(
                    before.getKey(),
                    new Range(before.getKey(), pack, before.getValue().values()));
        }
    }

    /** A row outside its range must not pass for one whose value is NULL. */
    @Nullable
    BigDecimal value(Bytes reference) throws SqlException {
        Digits digits = new Digits(reference);
        long pack = digits.next();
        long row = digits.next();
        Range range = recent != null && recent.pack() == pack ? recent : ranges.get(pack);
        if (range == null || row < pack || row >= range.end()) {
            throw Damage.unplaced(PackTables.of(field));
        }
        recent = range;
        return range.values().get(row);
    }

    /**
     * Adds up a set of rows. Before it stand their number, since a set would hide a row that came twice, and the sum of
     * the packs that they name, which differs if one of those is not here.
     */
    Summed sum(Bytes rowSet) throws SqlException {
        Digits digits = new Digits(rowSet);
        long rows = digits.next();
        BigInteger packs = digits.nextLarge();
        Runs runs = digits.hasMore() ? ValueFormat.readKeySet(digits.rest()).runs() : new Runs.Builder().build();
        Walk walk = new Walk();
        for (int run = 0; run < runs.runCount(); run++) {
            walk.add(runs.first(run), runs.last(run));
        }
        if (runs.size() != rows || !walk.packs().equals(packs)) {
            throw Damage.unplaced(PackTables.of(field));
        }
        return new Summed(walk.sum.value(field.scale()), walk.sum.count());
    }

    /** Goes through ascending rows, from one range to the next. */
    private final class Walk {
        final PackValues.Sum sum = new PackValues.Sum();
        private BigInteger earlierPacks = BigInteger.ZERO;
        private @Nullable Range range;
        private long rows;

        void add(long first, long last) throws SqlException {
            for (long from = first; from <= last; ) {
                Range here = range == null || from >= range.end() ? enter(from) : range;
                long to = Math.min(last, here.end() - 1);
                here.values().addTo(sum, from, to);
                rows += to - from + 1;
                from = to + 1;
            }
        }

        /** The sum of the pack numbers of all rows so far. */
        BigInteger packs() {
            return range == null
                    ? earlierPacks
                    : earlierPacks.add(BigInteger.valueOf(range.pack()).multiply(BigInteger.valueOf(rows)));
        }

        private Range enter(long row) throws SqlException {
            Map.Entry<Long, Range> entry = ranges.floorEntry(row);
            if (entry == null || row >= entry.getValue().end()) {
                throw Damage.unplaced(PackTables.of(field));
            }
            earlierPacks = packs();
            rows = 0;
            range = entry.getValue();
            return range;
        }
    }
}
