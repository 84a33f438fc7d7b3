package hermes.core.ring;

import static hermes.core.ring.VectorKernels.LANES;
import static hermes.core.ring.VectorKernels.ROUND;
import static hermes.core.ring.VectorKernels.SPECIES;
import static hermes.core.ring.VectorStages.LOG_LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * Cooley-Tukey with lazy reduction: wide stages two at a time, then the narrow ones of {@link VectorStages}. A bound on
 * the residues is carried along, and the row is reduced only when the next pass could pass 2^52. With 44-bit primes it
 * never is.
 */
final class VectorForwardNtt {
    private VectorForwardNtt() {}

    static void transform(Prime prime, double[] in, double[] out) {
        double[] work = VectorStages.work(in.length);
        int logGap = Integer.numberOfTrailingZeros(in.length) - 1;
        twoStages(prime, in, work, logGap - 1);
        double bound = grow(prime, grow(prime, 0x1p50));
        logGap -= 2;
        while (logGap >= 0) {
            boolean paired = logGap > LOG_LANES;
            if (VectorStages.overflows(grow(prime, paired ? grow(prime, bound) : bound))) {
                bound = VectorStages.reduce(prime, work);
            }
            if (paired) {
                twoStages(prime, work, work, logGap - 1);
                bound = grow(prime, bound);
                logGap--;
            } else if (logGap == LOG_LANES) {
                oneStage(prime, work);
            } else if (logGap > 0) {
                narrowStage(prime, work, logGap);
            } else {
                lastStage(prime, work, out);
            }
            bound = grow(prime, bound);
            logGap--;
        }
    }

    private static double grow(Prime prime, double bound) {
        return bound + VectorStages.product(prime, bound);
    }

    /** The stages with gaps 2^(s+1) and 2^s, as radix-4 butterflies. */
    private static void twoStages(Prime prime, double[] in, double[] out, int s) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        double[] twiddles = prime.forward.table;
        int quarter = in.length / 4;
        int gap = 1 << s;
        for (int b = 0; b < quarter; b += LANES) {
            int group = (quarter + b) >> s;
            int i = b + 3 * (b & -gap);
            DoubleVector w = DoubleVector.broadcast(SPECIES, twiddles[group]);
            DoubleVector x = DoubleVector.fromArray(SPECIES, in, i + 2 * gap);
            DoubleVector h = x.mul(w);
            DoubleVector x2 = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            x = DoubleVector.fromArray(SPECIES, in, i + 3 * gap);
            h = x.mul(w);
            DoubleVector x3 = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, in, i);
            DoubleVector x1 = DoubleVector.fromArray(SPECIES, in, i + gap);

            w = DoubleVector.broadcast(SPECIES, twiddles[2 * group]);
            x = x1.add(x3);
            h = x.mul(w);
            DoubleVector v = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            DoubleVector u = x0.add(x2);
            u.add(v).intoArray(out, i);
            u.sub(v).intoArray(out, i + gap);

            w = DoubleVector.broadcast(SPECIES, twiddles[2 * group + 1]);
            x = x1.sub(x3);
            h = x.mul(w);
            v = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            u = x0.sub(x2);
            u.add(v).intoArray(out, i + 2 * gap);
            u.sub(v).intoArray(out, i + 3 * gap);
        }
    }

    /** The stage whose gap is one vector, when the wide stages are odd in number. */
    private static void oneStage(Prime prime, double[] row) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        double[] twiddles = prime.forward.table;
        for (int i = 0; i < row.length; i += 2 * LANES) {
            DoubleVector w = DoubleVector.broadcast(SPECIES, twiddles[(row.length + i) >> (LOG_LANES + 1)]);
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i);
            DoubleVector x = DoubleVector.fromArray(SPECIES, row, i + LANES);
            DoubleVector h = x.mul(w);
            DoubleVector v = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            u.add(v).intoArray(row, i);
            u.sub(v).intoArray(row, i + LANES);
        }
    }

    private static void narrowStage(Prime prime, double[] row, int s) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        VectorMask<Double> upper = VectorMask.fromArray(SPECIES, VectorStages.UPPER_LANES[s], 0);
        double[] twiddles = prime.forward.spread[s];
        int gap = 1 << s;
        for (int b = 0; b < twiddles.length; b += LANES) {
            int i = 2 * b;
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES - gap), upper);
            DoubleVector x = DoubleVector.fromArray(SPECIES, row, i + gap)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES), upper);
            DoubleVector w = DoubleVector.fromArray(SPECIES, twiddles, b);
            DoubleVector h = x.mul(w);
            DoubleVector v = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            u.add(v).intoArray(row, i);
            u.sub(v).intoArray(row, i + LANES);
        }
    }

    /** The stage with gap 1, which also centres the results and parts the even outputs from the odd. */
    private static void lastStage(Prime prime, double[] row, double[] out) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        VectorMask<Double> upper = VectorMask.fromArray(SPECIES, VectorStages.UPPER_LANES[0], 0);
        double[] twiddles = prime.forward.spread[0];
        for (int b = 0; b < twiddles.length; b += LANES) {
            int i = 2 * b;
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES - 1), upper);
            DoubleVector x = DoubleVector.fromArray(SPECIES, row, i + 1)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES), upper);
            DoubleVector w = DoubleVector.fromArray(SPECIES, twiddles, b);
            DoubleVector h = x.mul(w);
            DoubleVector v = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));
            x = u.add(v);
            x.fma(reciprocal, round).sub(round).fma(minusQ, x).intoArray(out, b);
            x = u.sub(v);
            x.fma(reciprocal, round).sub(round).fma(minusQ, x).intoArray(out, twiddles.length + b);
        }
    }
}
