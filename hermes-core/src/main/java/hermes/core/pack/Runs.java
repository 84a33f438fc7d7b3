package hermes.core.pack;

import java.util.Arrays;

/** An immutable list of longs, kept as runs of consecutive numbers. Slot maps and row keys are mostly a few runs. */
public final class Runs {
    private final long[] starts;
    /** Entry r is the index of the first number of run r; the last entry is the size. */
    private final int[] offsets;

    private Runs(long[] starts, int[] offsets) {
        this.starts = starts;
        this.offsets = offsets;
    }

    public int size() {
        return offsets[starts.length];
    }

    public int runCount() {
        return starts.length;
    }

    public long first(int run) {
        return starts[run];
    }

    public long last(int run) {
        return starts[run] + length(run) - 1;
    }

    public int length(int run) {
        return offsets[run + 1] - offsets[run];
    }

    /** The index of a run's first number. */
    int offset(int run) {
        return offsets[run];
    }

    /** For an ascending list: the last run that starts at or before {@code number}, or -1. */
    int floorRun(long number) {
        int found = Arrays.binarySearch(starts, number);
        return found >= 0 ? found : -found - 2;
    }

    public long get(int index) {
        int found = Arrays.binarySearch(offsets, index);
        int run = found >= 0 ? found : -found - 2;
        return starts[run] + (index - offsets[run]);
    }

    public long[] toArray() {
        long[] numbers = new long[size()];
        for (int run = 0; run < starts.length; run++) {
            for (int i = offsets[run]; i < offsets[run + 1]; i++) {
                numbers[i] = starts[run] + (i - offsets[run]);
            }
        }
        return numbers;
    }

    Runs inserted(int index, long number) {
        return new Builder()
                .addSlice(this, 0, index)
                .add(number, 1)
                .addSlice(this, index, size())
                .build();
    }

    Runs removed(int index) {
        return new Builder()
                .addSlice(this, 0, index)
                .addSlice(this, index + 1, size())
                .build();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Runs runs && Arrays.equals(starts, runs.starts) && Arrays.equals(offsets, runs.offsets);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(starts) + Arrays.hashCode(offsets);
    }

    /** Collects numbers in order, and joins runs that touch, so that equal lists have equal runs. */
    public static final class Builder {
        private long[] starts = new long[4];
        private int[] offsets = new int[starts.length + 1];
        private int count;

        /** Adds {@code length} consecutive numbers, of which the last must fit a long. */
        public Builder add(long first, int length) {
            if (length <= 0) {
                return this;
            }
            boolean touches = count > 0
                    && first != Long.MIN_VALUE
                    && starts[count - 1] + (offsets[count] - offsets[count - 1]) == first;
            if (!touches) {
                if (count == starts.length) {
                    starts = Arrays.copyOf(starts, 2 * count);
                    offsets = Arrays.copyOf(offsets, 2 * count + 1);
                }
                starts[count] = first;
                offsets[count + 1] = offsets[count];
                count++;
            }
            offsets[count] += length;
            return this;
        }

        private Builder addSlice(Runs runs, int from, int to) {
            for (int run = 0; run < runs.runCount(); run++) {
                int start = Math.max(from, runs.offsets[run]);
                add(runs.starts[run] + (start - runs.offsets[run]), Math.min(to, runs.offsets[run + 1]) - start);
            }
            return this;
        }

        public Runs build() {
            return new Runs(Arrays.copyOf(starts, count), Arrays.copyOf(offsets, count + 1));
        }
    }
}
