package hermes.core.pack;

import hermes.HermesException;
import java.util.Arrays;
import java.util.BitSet;

/** A public set of row keys, in ascending order: those of a keyed pack, or those that a filter chose. */
public record RowKeys(Runs runs) {
    public static final int MAX_SIZE = 1 << 23;

    public RowKeys {
        for (int run = 1; run < runs.runCount(); run++) {
            if (runs.first(run) <= runs.last(run - 1)) {
                throw new HermesException("the row keys are damaged: they are not in ascending order");
            }
        }
    }

    /** The distinct keys among the first {@code count}, whose order may be changed. */
    public static RowKeys of(long[] keys, int count) {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, keys[i]);
            most = Math.max(most, keys[i]);
        }
        // Keys that lie close together, as row numbers do, are sorted sooner by a bitmap that is no larger than they.
        long span = most - least;
        boolean close = span >= 0 && span < Math.min((long) Long.SIZE * count, Integer.MAX_VALUE);
        return new RowKeys(close ? byBitmap(keys, count, least) : bySorting(keys, count));
    }

    private static Runs byBitmap(long[] keys, int count, long least) {
        BitSet bitmap = new BitSet();
        for (int i = 0; i < count; i++) {
            bitmap.set((int) (keys[i] - least));
        }
        Runs.Builder builder = new Runs.Builder();
        for (int start = bitmap.nextSetBit(0); start >= 0; ) {
            int end = bitmap.nextClearBit(start);
            builder.add(least + start, end - start);
            start = bitmap.nextSetBit(end);
        }
        return builder.build();
    }

    private static Runs bySorting(long[] keys, int count) {
        Arrays.sort(keys, 0, count);
        Runs.Builder builder = new Runs.Builder();
        for (int i = 0; i < count; i++) {
            if (i == 0 || keys[i] != keys[i - 1]) {
                builder.add(keys[i], 1);
            }
        }
        return builder.build();
    }

    public int size() {
        return runs.size();
    }

    /** As {@link Arrays#binarySearch(long[], long)}: the key's index, or -1 less the index that it would get. */
    public int indexOf(long key) {
        int run = runs.floorRun(key);
        return run >= 0 && key <= runs.last(run)
                ? runs.offset(run) + (int) (key - runs.first(run))
                : -runs.offset(run + 1) - 1;
    }

    /** The indexes of the keys that are also in {@code other}. */
    BitSet indexesOf(RowKeys other) {
        BitSet indexes = new BitSet(size());
        Runs theirs = other.runs;
        for (int run = 0; run < runs.runCount(); run++) {
            long first = runs.first(run);
            long last = runs.last(run);
            for (int r = Math.max(0, theirs.floorRun(first)); r < theirs.runCount() && theirs.first(r) <= last; r++) {
                if (theirs.last(r) >= first) {
                    int from = (int) (Math.max(first, theirs.first(r)) - first);
                    int to = (int) (Math.min(last, theirs.last(r)) - first);
                    indexes.set(runs.offset(run) + from, runs.offset(run) + to + 1);
                }
            }
        }
        return indexes;
    }
}
