package hermes.core.ring;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, exact in doubles.
 *
 * <p>To reduce x, take k = round(x / q) by adding and subtracting {@link #ROUND}, then x - kq with one FMA. For
 * |x| &lt; 2^52 that is exactly the centred residue, since x / q is at least 1/(2q) from any half-integer.
 *
 * <p>To multiply, h = a * b is the rounded product and fma(a, b, -h) its exact error. Reducing h and adding the error
 * gives a number congruent to ab. With b centred and |a| &lt; 2^52 its size is at most q/2 + |a| q / 2^53.
 *
 * <p>These steps are written out in each loop on purpose: a vector that crosses a call which the JIT does not inline is
 * boxed, at many times the cost.
 */
final class VectorKernels implements Kernels {
    static final VectorSpecies<Double> SPECIES =
            DoubleVector.SPECIES_PREFERRED.length() > 8 ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();
    static final double ROUND = 0x1.8p52;

    VectorKernels() {
        if (LANES < 2) {
            throw new UnsupportedOperationException("this processor has no vectors of doubles");
        }
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void forward(Prime prime, double[] in, double[] out) {
        VectorForwardNtt.transform(prime, in, out);
    }

    @Override
    public void inverse(Prime prime, double[] in, double[] out) {
        VectorInverseNtt.transform(prime, in, out);
    }

    @Override
    public void forward(WidePrime prime, long[] x) {
        VectorWideNtt.forward(prime, x);
    }

    @Override
    public void multiplyAdd(WidePrime prime, double[] a, long w, long[] sum) {
        VectorWideNtt.multiplyAdd(prime, a, w, sum);
    }

    @Override
    public void inverse(WidePrime prime, long[] x) {
        VectorWideNtt.inverse(prime, x);
    }

    @Override
    public void add(Prime prime, double[] a, double[] b, double[] out) {
        addMultiple(prime, a, 1, b, out);
    }

    @Override
    public void subtract(Prime prime, double[] a, double[] b, double[] out) {
        addMultiple(prime, a, -1, b, out);
    }

    /** out = a + factor * b, reduced. The unreduced result must be under 2^52 in size. */
    static void addMultiple(Prime prime, double[] a, double factor, double[] b, double[] out) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
        for (int i = 0; i < out.length; i += LANES) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, b, i).fma(f, DoubleVector.fromArray(SPECIES, a, i));
            x.fma(reciprocal, round).sub(round).fma(minusQ, x).intoArray(out, i);
        }
    }

    @Override
    public void multiply(Prime prime, double[] a, double[] b, double[] out) {
        multiplyInto(prime, a, b, 0, out);
    }

    @Override
    public void multiplyAdd(Prime prime, double[] a, double[] b, double[] sum) {
        multiplyInto(prime, a, b, 1, sum);
    }

    /** out = keep * out + a * b, where keep is 0 or 1. */
    private static void multiplyInto(Prime prime, double[] a, double[] b, double keep, double[] out) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        DoubleVector kept = DoubleVector.broadcast(SPECIES, keep);
        for (int i = 0; i < out.length; i += LANES) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, i);
            DoubleVector y = DoubleVector.fromArray(SPECIES, b, i);
            DoubleVector h = x.mul(y);
            DoubleVector r = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(x.fma(y, h.neg()));
            r = DoubleVector.fromArray(SPECIES, out, i).fma(kept, r);
            r.fma(reciprocal, round).sub(round).fma(minusQ, r).intoArray(out, i);
        }
    }

    @Override
    public void combine(Prime prime, long x, double[] a, long y, double[] b, double[] out) {
        DoubleVector minusQ = DoubleVector.broadcast(SPECIES, -prime.q);
        DoubleVector reciprocal = DoubleVector.broadcast(SPECIES, prime.reciprocal);
        DoubleVector round = DoubleVector.broadcast(SPECIES, ROUND);
        DoubleVector first = DoubleVector.broadcast(SPECIES, (double) x);
        DoubleVector second = DoubleVector.broadcast(SPECIES, (double) y);
        for (int i = 0; i < out.length; i += LANES) {
            DoubleVector u = DoubleVector.fromArray(SPECIES, a, i);
            DoubleVector v = DoubleVector.fromArray(SPECIES, b, i);
            DoubleVector h = u.mul(first);
            DoubleVector g = v.mul(second);
            DoubleVector r = h.fma(reciprocal, round).sub(round).fma(minusQ, h).add(u.fma(first, h.neg()));
            r = g.fma(reciprocal, round)
                    .sub(round)
                    .fma(minusQ, g)
                    .add(v.fma(second, g.neg()))
                    .add(r);
            r.fma(reciprocal, round).sub(round).fma(minusQ, r).intoArray(out, i);
        }
    }

    @Override
    public void pack(Prime prime, double[] in, byte[] bytes, int offset) {
        VectorBitPlanes.pack(prime, in, bytes, offset);
    }

    @Override
    public boolean unpack(Prime prime, byte[] bytes, int offset, double[] out, boolean add) {
        return VectorBitPlanes.unpack(prime, bytes, offset, out, add ? 1 : 0);
    }
}
