package hermes.core.cell;

import java.util.Arrays;

/** Cells of one seed in a sum: the index and the weight of each. An index may repeat. For one thread while it grows. */
public final class Positions {
    /** The object, its arrays' headers, and its entry in a map. */
    private static final int OVERHEAD_BYTES = 160;

    private final Seed seed;
    private char[] indexes;
    private long[] weights;
    private int size;

    public Positions(Seed seed) {
        this(seed, new char[2], new long[2], 0);
    }

    private Positions(Seed seed, char[] indexes, long[] weights, int size) {
        this.seed = seed;
        this.indexes = indexes;
        this.weights = weights;
        this.size = size;
    }

    public void add(int index, long weight) {
        if (size == indexes.length) {
            indexes = Arrays.copyOf(indexes, 2 * size);
            weights = Arrays.copyOf(weights, 2 * size);
        }
        indexes[size] = (char) index;
        weights[size++] = weight;
    }

    public Seed seed() {
        return seed;
    }

    public int size() {
        return size;
    }

    public int index(int entry) {
        return indexes[entry];
    }

    public long weight(int entry) {
        return weights[entry];
    }

    long footprint() {
        return OVERHEAD_BYTES + (long) indexes.length * (Character.BYTES + Long.BYTES);
    }

    Positions copy() {
        return new Positions(seed, Arrays.copyOf(indexes, size + 1), Arrays.copyOf(weights, size + 1), size);
    }
}
