package hermes.cli.tables;

import hermes.core.ring.RandomStream;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Rows in a secret random order, in bounded memory and with nothing on disk. Each row draws a lot, the same in every
 * pass over the source, and a pass keeps as many of the next lowest lots as fit.
 */
final class Shuffle implements Iterator<List<@Nullable Object>> {
    /** Generous for the objects of one cell, and for those that hold a row. */
    private static final int OVERHEAD_BYTES = 96;

    private static final Comparator<Lot> ORDER =
            Comparator.comparingLong(Lot::draw).thenComparingLong(Lot::index);

    private final Iterable<List<@Nullable Object>> source;
    private final long maxBytes;
    private final byte[] key = RandomStream.newKey();
    private final NavigableMap<Lot, List<@Nullable Object>> held = new TreeMap<>(ORDER);

    /** The lowest lot that the last pass had no room for; null once there is none. */
    private @Nullable Lot rest = new Lot(Long.MIN_VALUE, 0);

    /** The index parts equal draws, so that no row is lost to one. */
    private record Lot(long draw, long index) {}

    Shuffle(Iterable<List<@Nullable Object>> source, long maxBytes) {
        this.source = source;
        this.maxBytes = maxBytes;
    }

    @Override
    public boolean hasNext() {
        if (held.isEmpty() && rest != null) {
            pass(rest);
        }
        return !held.isEmpty();
    }

    @Override
    public List<@Nullable Object> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return held.pollFirstEntry().getValue();
    }

    private void pass(Lot from) {
        RandomStream draws = RandomStream.of(key, 0);
        long index = 0;
        long bytes = 0;
        rest = null;
        for (List<@Nullable Object> row : source) {
            Lot lot = new Lot(draws.nextLong(), index++);
            if (ORDER.compare(lot, from) >= 0 && (rest == null || ORDER.compare(lot, rest) < 0)) {
                held.put(lot, row);
                bytes += bytes(row);
                while (bytes > maxBytes && held.size() > 1) {
                    Map.Entry<Lot, List<@Nullable Object>> highest = held.pollLastEntry();
                    bytes -= bytes(highest.getValue());
                    rest = highest.getKey();
                }
            }
        }
    }

    private static long bytes(List<@Nullable Object> row) {
        long bytes = OVERHEAD_BYTES * (row.size() + 1L);
        for (Object cell : row) {
            bytes += cell instanceof String text ? 2L * text.length() : 0;
        }
        return bytes;
    }
}
