package hermes.core.ring;

import static hermes.core.ring.VectorKernels.LANES;
import static hermes.core.ring.VectorKernels.ROUND;
import static hermes.core.ring.VectorKernels.SPECIES;
import static hermes.core.ring.VectorStages.LOG_LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * Gentleman-Sande with lazy reduction: {@link VectorForwardNtt} backwards. Sums double at each stage, so a radix-4
 * butterfly reduces the one output that is a sum of all four inputs.
 */
final class VectorInverseNtt {
    private VectorInverseNtt() {}

    static void transform(Prime prime, double[] in, double[] out) {
        double[] work = VectorStages.work(in.length);
        int stages = Integer.numberOfTrailingZeros(in.length);
        firstStage(prime, in, work);
        double bound = prime.q;
        int logGap = 1;
        for (; logGap < LOG_LANES; logGap++) {
            bound = 2 * (VectorStages.overflows(2 * bound) ? VectorStages.reduce(prime, work) : bound);
            narrowStage(prime, work, logGap);
        }
        regroupAndDivide(prime, work);
        bound = VectorStages.product(prime, bound);
        if ((stages - logGap) % 2 == 1) {
            oneStage(prime, work);
            bound *= 2;
            logGap++;
        }
        for (; logGap < stages; logGap += 2) {
            if (VectorStages.overflows(4 * bound)) {
                bound = VectorStages.reduce(prime, work);
            }
            twoStages(prime, work, logGap);
            bound = 2 * VectorStages.product(prime, 2 * bound);
        }
        VectorKernels.addMultiple(prime, work, 0, work, out);
    }

    private static void firstStage(Prime prime, double[] in, double[] row) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        double[] twiddles = prime.inverse.spread[0];
        for (int b = 0; b < twiddles.length; b += LANES) {
            DoubleVector u = DoubleVector.fromArray(SPECIES, in, b);
            DoubleVector v = DoubleVector.fromArray(SPECIES, in, twiddles.length + b);
            DoubleVector w = DoubleVector.fromArray(SPECIES, twiddles, b);
            DoubleVector x = u.sub(v);
            DoubleVector h = x.mul(w);
            u.add(v).intoArray(row, 2 * b);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(x.fma(w, h.neg()))
                    .intoArray(row, 2 * b + LANES);
        }
    }

    /** Undoes the regrouping of the stage before, then does the stage with gap 2^s. */
    private static void narrowStage(Prime prime, double[] row, int s) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        VectorMask<Double> upper = VectorMask.fromArray(SPECIES, VectorStages.UPPER_LANES[s - 1], 0);
        double[] twiddles = prime.inverse.spread[s];
        int gap = 1 << (s - 1);
        for (int b = 0; b < twiddles.length; b += LANES) {
            int i = 2 * b;
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES - gap), upper);
            DoubleVector v = DoubleVector.fromArray(SPECIES, row, i + gap)
                    .blend(DoubleVector.fromArray(SPECIES, row, i + LANES), upper);
            DoubleVector w = DoubleVector.fromArray(SPECIES, twiddles, b);
            DoubleVector x = u.sub(v);
            DoubleVector h = x.mul(w);
            u.add(v).intoArray(row, i);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(x.fma(w, h.neg()))
                    .intoArray(row, i + LANES);
        }
    }

    /** Undoes the last regrouping, and divides by N. */
    private static void regroupAndDivide(Prime prime, double[] row) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        DoubleVector w = DoubleVector.broadcast(SPECIES, (double) prime.ntt.inverseDegree());
        VectorMask<Double> upper = VectorMask.fromArray(SPECIES, VectorStages.UPPER_LANES[LOG_LANES - 1], 0);
        for (int i = 0; i < row.length; i += 2 * LANES) {
            DoubleVector middle = DoubleVector.fromArray(SPECIES, row, i + LANES / 2);
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i).blend(middle, upper);
            DoubleVector v = middle.blend(DoubleVector.fromArray(SPECIES, row, i + LANES), upper);
            DoubleVector h = u.mul(w);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(u.fma(w, h.neg()))
                    .intoArray(row, i);
            h = v.mul(w);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(v.fma(w, h.neg()))
                    .intoArray(row, i + LANES);
        }
    }

    /** The stage whose gap is one vector, when the wide stages are odd in number. */
    private static void oneStage(Prime prime, double[] row) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        double[] twiddles = prime.inverse.table;
        for (int i = 0; i < row.length; i += 2 * LANES) {
            DoubleVector w = DoubleVector.broadcast(SPECIES, twiddles[(row.length + i) >> (LOG_LANES + 1)]);
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i);
            DoubleVector v = DoubleVector.fromArray(SPECIES, row, i + LANES);
            DoubleVector x = u.sub(v);
            DoubleVector h = x.mul(w);
            u.add(v).intoArray(row, i);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(x.fma(w, h.neg()))
                    .intoArray(row, i + LANES);
        }
    }

    /** The stages with gaps 2^s and 2^(s+1), as radix-4 butterflies. */
    private static void twoStages(Prime prime, double[] row, int s) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        double[] twiddles = prime.inverse.table;
        int quarter = row.length / 4;
        int gap = 1 << s;
        for (int b = 0; b < quarter; b += LANES) {
            int group = (quarter + b) >> s;
            int i = b + 3 * (b & -gap);
            DoubleVector u = DoubleVector.fromArray(SPECIES, row, i);
            DoubleVector v = DoubleVector.fromArray(SPECIES, row, i + gap);
            DoubleVector w = DoubleVector.broadcast(SPECIES, twiddles[2 * group]);
            DoubleVector x0 = u.add(v);
            DoubleVector x = u.sub(v);
            DoubleVector h = x.mul(w);
            DoubleVector x1 = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));

            u = DoubleVector.fromArray(SPECIES, row, i + 2 * gap);
            v = DoubleVector.fromArray(SPECIES, row, i + 3 * gap);
            w = DoubleVector.broadcast(SPECIES, twiddles[2 * group + 1]);
            DoubleVector x2 = u.add(v);
            x = u.sub(v);
            h = x.mul(w);
            DoubleVector x3 = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(w, h.neg()));

            w = DoubleVector.broadcast(SPECIES, twiddles[group]);
            x = x0.add(x2);
            x.fma(reciprocal, round).sub(round).fma(minusQ, x).intoArray(row, i);
            x1.add(x3).intoArray(row, i + gap);
            x = x0.sub(x2);
            h = x.mul(w);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(x.fma(w, h.neg()))
                    .intoArray(row, i + 2 * gap);
            x = x1.sub(x3);
            h = x.mul(w);
            h.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, h)
                    .add(x.fma(w, h.neg()))
                    .intoArray(row, i + 3 * gap);
        }
    }
}
