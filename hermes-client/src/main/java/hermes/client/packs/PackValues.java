package hermes.client.packs;

import hermes.HermesException;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.core.pack.Amount;
import hermes.core.pack.Pack;
import hermes.core.pack.RowKeys;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decrypted pack. A statement may need all packs of a table at once, so each value takes only the bits of its
 * distance from the least.
 */
public final class PackValues {
    private static final int OVERHEAD = 256;

    private final RowKeys rows;
    private final int scale;
    private final long least;
    private final int width;
    private final long[] distances;
    /** The values of 2^63 or more, whose 64 bits are unsigned. */
    private final BitSet large = new BitSet(0);

    /** A running sum of up to 2^31 values, as sums of their high and low 32 bits. */
    public static final class Sum {
        private long high;
        private long low;
        private long count;

        public long count() {
            return count;
        }

        public BigDecimal value(int scale) {
            return new BigDecimal(
                    BigInteger.valueOf(high).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(low)), scale);
        }
    }

    private PackValues(RowKeys rows, int scale, List<BigDecimal> values) {
        this.rows = rows;
        this.scale = scale;
        long[] bits = new long[values.size()];
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int i = 0; i < bits.length; i++) {
            Amount amount = Amount.of(values.get(i), scale);
            bits[i] = amount.bits();
            if (bits[i] < 0 && !amount.negative()) {
                large.set(i);
            }
            min = Math.min(min, bits[i]);
            max = Math.max(max, bits[i]);
        }
        least = min;
        width = Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(max - min));
        distances = new long[(int) ((long) bits.length * width / Long.SIZE) + 2];
        for (int i = 0; i < bits.length; i++) {
            long at = (long) i * width;
            int word = (int) (at / Long.SIZE);
            distances[word] |= (bits[i] - min) << at;
            // Two shifts, since one by 64 would be none.
            distances[word + 1] |= (bits[i] - min) >>> 1 >>> ~at;
        }
    }

    /** Fails unless it is a keyed pack of this scale. */
    public static PackValues decrypt(KeyChain keys, byte[] ciphertext, int scale) {
        Pack pack = read(ciphertext, scale);
        return new PackValues(pack.requireKeys(), scale, keys.unpackerOf(pack).refreshableValues(pack));
    }

    static Pack read(byte[] ciphertext, int scale) {
        Pack pack = Ciphertexts.readPack(ciphertext);
        if (pack.scale() != scale) {
            throw HermesException.of("a pack has scale %d, not %d; run hermes verify", pack.scale(), scale);
        }
        return pack;
    }

    /** Null for a row that has no value here. */
    public @Nullable BigDecimal get(long row) {
        int index = rows.indexOf(row);
        if (index < 0) {
            return null;
        }
        return large.get(index)
                ? new Amount(bits(index), false, scale).toBigDecimal()
                : BigDecimal.valueOf(bits(index), scale);
    }

    /** Adds the values of the rows from one number to another, both included. */
    public void addTo(Sum sum, long first, long last) {
        int from = rows.indexOf(first);
        int to = first == last ? from : rows.indexOf(last);
        for (int i = from < 0 ? -from - 1 : from; i < (to < 0 ? -to - 1 : to + 1); i++) {
            long bits = bits(i);
            sum.high += large.get(i) ? bits >>> Integer.SIZE : bits >> Integer.SIZE;
            sum.low += bits & 0xffffffffL;
            sum.count++;
        }
    }

    /** The memory that it takes. */
    public long bytes() {
        return OVERHEAD
                + (long) Long.BYTES * distances.length
                + large.size() / Byte.SIZE
                + (long) (Long.BYTES + Integer.BYTES) * rows.runs().runCount();
    }

    private long bits(int index) {
        long at = (long) index * width;
        int word = (int) (at / Long.SIZE);
        long distance = (distances[word] >>> at) | (distances[word + 1] << 1 << ~at);
        return least + (distance & (-1L >>> -width));
    }
}
