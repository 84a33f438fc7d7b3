package hermes.core.ring;

import static hermes.core.ring.VectorKernels.LANES;
import static hermes.core.ring.VectorKernels.ROUND;
import static hermes.core.ring.VectorKernels.SPECIES;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link BitPlanes} on vectors. Java 17 has no fast vector conversion between longs and doubles, so both directions go
 * through the bits of x + 1.5 * 2^52, which are those of 1.5 * 2^52 plus x.
 */
final class VectorBitPlanes {
    private static final VectorSpecies<Byte> BYTES = SPECIES.withLanes(byte.class);
    private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
    private static final long ROUND_BITS = Double.doubleToRawLongBits(ROUND);

    private VectorBitPlanes() {}

    static void pack(Prime prime, double[] in, byte[] bytes, int offset) {
        int columns = prime.degree / Long.SIZE;
        int plane = columns * Long.BYTES;
        for (int rank = 0; rank < Long.SIZE; rank++) {
            int shift = rank * prime.bits % Long.SIZE;
            int low = offset + rank * prime.bits / Long.SIZE * plane;
            packRank(prime, in, rank * columns, bytes, low, shift + prime.bits > Long.SIZE ? low + plane : low, shift);
        }
    }

    /** Where the numbers do not reach into the next plane, high equals low and the first store is overwritten. */
    private static void packRank(Prime prime, double[] in, int from, byte[] bytes, int low, int high, int shift) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector earlier = LongVector.broadcast(LONGS, (1L << shift) - 1);
        int columns = prime.degree / Long.SIZE;
        for (int j = 0; j < columns; j += LANES) {
            LongVector x = DoubleVector.fromArray(SPECIES, in, from + j)
                    .add(ROUND)
                    .reinterpretAsLongs()
                    .sub(ROUND_BITS);
            x = x.lanewise(ASHR, 63).and(q).add(x);
            LongVector word =
                    ByteVector.fromArray(BYTES, bytes, low + j * Long.BYTES).reinterpretAsLongs();
            x.lanewise(LSHR, -shift).reinterpretAsBytes().intoArray(bytes, high + j * Long.BYTES);
            word.and(earlier).or(x.lanewise(LSHL, shift)).reinterpretAsBytes().intoArray(bytes, low + j * Long.BYTES);
        }
    }

    /** out = keep * out + the packed row, where keep is 0 or 1. */
    static boolean unpack(Prime prime, byte[] bytes, int offset, double[] out, double keep) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        DoubleVector kept = DoubleVector.broadcast(SPECIES, keep);
        LongVector width = LongVector.broadcast(LONGS, (1L << prime.bits) - 1);
        LongVector largest = LongVector.broadcast(LONGS, prime.modulus.value() - 1);
        LongVector excess = LongVector.zero(LONGS);
        int bits = prime.bits;
        int logColumns = Integer.numberOfTrailingZeros(out.length / Long.SIZE);
        int columnMask = (1 << logColumns) - 1;
        for (int i = 0; i < out.length; i += LANES) {
            int bit = (i >> logColumns) * bits;
            int low = offset + (((bit >> 6) << logColumns) + (i & columnMask)) * Long.BYTES;
            int high = offset + ((((bit + bits - 1) >> 6) << logColumns) + (i & columnMask)) * Long.BYTES;
            // Shift counts are taken modulo 64. Where high equals low, what it adds falls outside the width.
            LongVector number = ByteVector.fromArray(BYTES, bytes, low)
                    .reinterpretAsLongs()
                    .lanewise(LSHR, bit)
                    .or(ByteVector.fromArray(BYTES, bytes, high)
                            .reinterpretAsLongs()
                            .lanewise(LSHL, -bit))
                    .and(width);
            excess = excess.or(largest.sub(number));
            DoubleVector x = number.or(ROUND_BITS).reinterpretAsDoubles().sub(round);
            x = DoubleVector.fromArray(SPECIES, out, i).fma(kept, x);
            x.fma(reciprocal, round).sub(round).fma(minusQ, x).intoArray(out, i);
        }
        return excess.reduceLanes(VectorOperators.OR) >= 0;
    }
}
