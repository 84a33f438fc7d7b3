package hermes.core.ring;

import static hermes.core.ring.VectorKernels.LANES;
import static hermes.core.ring.VectorKernels.ROUND;
import static hermes.core.ring.VectorKernels.SPECIES;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Ntt} and a product on vectors, for a {@link WidePrime}, whose residues do not fit doubles.
 *
 * <p>To multiply x = 2^32 h + l by w, take w' = 2^32 w modulo q. Then hw' + lw is congruent to xw, and its quotient by
 * q is under 2^32, so doubles find it to within 1.001. Less that multiple of q it is under 1.001q in size, so 64-bit
 * arithmetic that wraps gives it exactly. Between stages, residues are at most 4q in size on the way forward, and 2q
 * on the way back.
 *
 * <p>The three stages whose gap is under 8 run on a transposed copy, where neighbours are N/8 apart.
 */
final class VectorWideNtt {
    private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
    private static final long ROUND_BITS = Double.doubleToRawLongBits(ROUND);
    private static final long LOW_BITS = 0xffffffffL;
    private static final ThreadLocal<long[]> WORK = ThreadLocal.withInitial(() -> new long[0]);

    private VectorWideNtt() {}

    static void forward(WidePrime prime, long[] x) {
        long[] work = work(x.length);
        int stages = Integer.numberOfTrailingZeros(x.length);
        for (int s = stages - 1; s >= WidePrime.NARROW_STAGES; s--) {
            forwardStage(prime, x, s);
        }
        transpose(x, work, true);
        for (int s = WidePrime.NARROW_STAGES - 1; s >= 0; s--) {
            forwardNarrowStage(prime, work, s, stages - WidePrime.NARROW_STAGES);
        }
        transpose(x, work, false);
        scaleAndCentre(prime, prime.forward, x);
    }

    static void inverse(WidePrime prime, long[] x) {
        long[] work = work(x.length);
        int stages = Integer.numberOfTrailingZeros(x.length);
        transpose(x, work, true);
        for (int s = 0; s < WidePrime.NARROW_STAGES; s++) {
            inverseNarrowStage(prime, work, s, stages - WidePrime.NARROW_STAGES);
        }
        transpose(x, work, false);
        for (int s = WidePrime.NARROW_STAGES; s < stages; s++) {
            inverseStage(prime, x, s);
        }
        scaleAndCentre(prime, prime.inverse, x);
    }

    /** The quotient of aw by q is under 2^49, so one double finds it to within 0.7. */
    static void multiplyAdd(WidePrime prime, double[] a, long w, long[] sum) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector half = LongVector.broadcast(LONGS, prime.modulus.value() / 2);
        double fraction = (double) w / (double) prime.modulus.value();
        for (int i = 0; i < sum.length; i += LANES) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
            LongVector k = x.fma(fraction, ROUND).reinterpretAsLongs().sub(ROUND_BITS);
            LongVector r = x.add(ROUND)
                    .reinterpretAsLongs()
                    .sub(ROUND_BITS)
                    .mul(w)
                    .sub(k.mul(q))
                    .add(LongVector.fromArray(LONGS, sum, i));
            r.sub(half.sub(r).lanewise(ASHR, 63).and(q))
                    .add(r.add(half).lanewise(ASHR, 63).and(q))
                    .intoArray(sum, i);
        }
    }

    private static long[] work(int degree) {
        if (WORK.get().length != degree) {
            WORK.set(new long[degree]);
        }
        return WORK.get();
    }

    private static void transpose(long[] x, long[] work, boolean intoWork) {
        int plane = x.length >> WidePrime.NARROW_STAGES;
        for (int low = 0; low < 1 << WidePrime.NARROW_STAGES; low++) {
            for (int high = 0; high < plane; high++) {
                if (intoWork) {
                    work[low * plane + high] = x[(high << WidePrime.NARROW_STAGES) + low];
                } else {
                    x[(high << WidePrime.NARROW_STAGES) + low] = work[low * plane + high];
                }
            }
        }
    }

    /** The stage whose gap is 2^s, on the transposed copy: each lane has a twiddle of its own. */
    private static void forwardNarrowStage(WidePrime prime, long[] x, int s, int logPlane) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector twice = q.add(q);
        LongVector fourfold = twice.add(twice);
        WidePrime.Twiddles w = prime.forward;
        int gap = 1 << (s + logPlane);
        int first = x.length >> (s + 1);
        for (int b = 0; b < x.length / 2; b += LANES) {
            int i = b + (b & -gap);
            int t = first + (b >> (s + logPlane) << logPlane) + (b & ((1 << logPlane) - 1));
            LongVector v = LongVector.fromArray(LONGS, x, i + gap);
            LongVector h = v.lanewise(ASHR, Integer.SIZE);
            LongVector l = v.and(LOW_BITS);
            DoubleVector k = l.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.fromArray(SPECIES, w.lowOverQ, t), DoubleVector.broadcast(SPECIES, ROUND));
            k = h.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.fromArray(SPECIES, w.highOverQ, t), k);
            v = h.mul(LongVector.fromArray(LONGS, w.high, t))
                    .add(l.mul(LongVector.fromArray(LONGS, w.low, t)))
                    .sub(k.reinterpretAsLongs().sub(ROUND_BITS).mul(q));
            LongVector u = LongVector.fromArray(LONGS, x, i);
            u = u.lanewise(ASHR, 63).and(fourfold).add(u).sub(twice);
            u.add(v).intoArray(x, i);
            u.sub(v).intoArray(x, i + gap);
        }
    }

    /** The stage whose gap is 2^s, at least a vector. */
    private static void forwardStage(WidePrime prime, long[] x, int s) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector twice = q.add(q);
        LongVector fourfold = twice.add(twice);
        WidePrime.Twiddles w = prime.forward;
        int gap = 1 << s;
        int half = x.length / 2;
        for (int b = 0; b < half; b += LANES) {
            int i = b + (b & -gap);
            int t = (half + b) >> s;
            LongVector v = LongVector.fromArray(LONGS, x, i + gap);
            LongVector h = v.lanewise(ASHR, Integer.SIZE);
            LongVector l = v.and(LOW_BITS);
            DoubleVector k = l.add(ROUND_BITS).reinterpretAsDoubles().sub(ROUND).fma(w.lowOverQ[t], ROUND);
            k = h.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.broadcast(SPECIES, w.highOverQ[t]), k);
            v = h.mul(w.high[t])
                    .add(l.mul(w.low[t]))
                    .sub(k.reinterpretAsLongs().sub(ROUND_BITS).mul(q));
            LongVector u = LongVector.fromArray(LONGS, x, i);
            u = u.lanewise(ASHR, 63).and(fourfold).add(u).sub(twice);
            u.add(v).intoArray(x, i);
            u.sub(v).intoArray(x, i + gap);
        }
    }

    private static void inverseNarrowStage(WidePrime prime, long[] x, int s, int logPlane) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector twice = q.add(q);
        LongVector fourfold = twice.add(twice);
        WidePrime.Twiddles w = prime.inverse;
        int gap = 1 << (s + logPlane);
        int first = x.length >> (s + 1);
        for (int b = 0; b < x.length / 2; b += LANES) {
            int i = b + (b & -gap);
            int t = first + (b >> (s + logPlane) << logPlane) + (b & ((1 << logPlane) - 1));
            LongVector u = LongVector.fromArray(LONGS, x, i);
            LongVector v = LongVector.fromArray(LONGS, x, i + gap);
            LongVector sum = u.add(v);
            sum.lanewise(ASHR, 63).and(fourfold).add(sum).sub(twice).intoArray(x, i);
            LongVector difference = u.sub(v);
            LongVector h = difference.lanewise(ASHR, Integer.SIZE);
            LongVector l = difference.and(LOW_BITS);
            DoubleVector k = l.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.fromArray(SPECIES, w.lowOverQ, t), DoubleVector.broadcast(SPECIES, ROUND));
            k = h.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.fromArray(SPECIES, w.highOverQ, t), k);
            h.mul(LongVector.fromArray(LONGS, w.high, t))
                    .add(l.mul(LongVector.fromArray(LONGS, w.low, t)))
                    .sub(k.reinterpretAsLongs().sub(ROUND_BITS).mul(q))
                    .intoArray(x, i + gap);
        }
    }

    private static void inverseStage(WidePrime prime, long[] x, int s) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector twice = q.add(q);
        LongVector fourfold = twice.add(twice);
        WidePrime.Twiddles w = prime.inverse;
        int gap = 1 << s;
        int half = x.length / 2;
        for (int b = 0; b < half; b += LANES) {
            int i = b + (b & -gap);
            int t = (half + b) >> s;
            LongVector u = LongVector.fromArray(LONGS, x, i);
            LongVector v = LongVector.fromArray(LONGS, x, i + gap);
            LongVector sum = u.add(v);
            sum.lanewise(ASHR, 63).and(fourfold).add(sum).sub(twice).intoArray(x, i);
            LongVector difference = u.sub(v);
            LongVector h = difference.lanewise(ASHR, Integer.SIZE);
            LongVector l = difference.and(LOW_BITS);
            DoubleVector k = l.add(ROUND_BITS).reinterpretAsDoubles().sub(ROUND).fma(w.lowOverQ[t], ROUND);
            k = h.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.broadcast(SPECIES, w.highOverQ[t]), k);
            h.mul(w.high[t])
                    .add(l.mul(w.low[t]))
                    .sub(k.reinterpretAsLongs().sub(ROUND_BITS).mul(q))
                    .intoArray(x, i + gap);
        }
    }

    private static void scaleAndCentre(WidePrime prime, WidePrime.Twiddles w, long[] x) {
        LongVector q = LongVector.broadcast(LONGS, prime.modulus.value());
        LongVector half = LongVector.broadcast(LONGS, prime.modulus.value() / 2);
        for (int i = 0; i < x.length; i += LANES) {
            LongVector u = LongVector.fromArray(LONGS, x, i);
            LongVector h = u.lanewise(ASHR, Integer.SIZE);
            LongVector l = u.and(LOW_BITS);
            DoubleVector k = l.add(ROUND_BITS).reinterpretAsDoubles().sub(ROUND).fma(w.lowOverQ[0], ROUND);
            k = h.add(ROUND_BITS)
                    .reinterpretAsDoubles()
                    .sub(ROUND)
                    .fma(DoubleVector.broadcast(SPECIES, w.highOverQ[0]), k);
            LongVector r = h.mul(w.high[0])
                    .add(l.mul(w.low[0]))
                    .sub(k.reinterpretAsLongs().sub(ROUND_BITS).mul(q));
            r.sub(half.sub(r).lanewise(ASHR, 63).and(q))
                    .add(r.add(half).lanewise(ASHR, 63).and(q))
                    .intoArray(x, i);
        }
    }
}
