package hermes.core.ring;

import java.util.Arrays;

/** A prime of up to 60 bits, as the plaintext modulus is, with the tables that the kernels need for it. */
public final class WidePrime {
    /** The stages whose gap is under the widest vector. */
    static final int NARROW_STAGES = 3;

    final Modulus modulus;
    final Ntt ntt;
    final Twiddles forward;
    final Twiddles inverse;

    /** Multipliers for the two 32-bit halves of a long: w and 2^32 w, and both as fractions of the prime. */
    static final class Twiddles {
        final long[] low;
        final long[] high;
        final double[] lowOverQ;
        final double[] highOverQ;

        Twiddles(Modulus modulus, long[] roots) {
            long shift = modulus.reduce(1L << Integer.SIZE);
            double q = (double) modulus.value();
            low = roots;
            high = Arrays.stream(low).map(w -> modulus.multiply(w, shift)).toArray();
            lowOverQ = Arrays.stream(low).asDoubleStream().map(w -> w / q).toArray();
            highOverQ = Arrays.stream(high).asDoubleStream().map(w -> w / q).toArray();
        }
    }

    public WidePrime(Modulus modulus, int degree) {
        this.modulus = modulus;
        this.ntt = new Ntt(modulus, degree);
        this.forward = twiddles(ntt.roots, 1);
        this.inverse = twiddles(ntt.inverseRoots, ntt.inverseDegree());
    }

    /** Those of the narrow stages are transposed as their data is. Entry 0 is the factor of the last step. */
    private Twiddles twiddles(long[] natural, long lastFactor) {
        int degree = natural.length;
        long[] roots = natural.clone();
        roots[0] = lastFactor;
        int plane = degree >> NARROW_STAGES;
        for (int groups = plane; groups < degree; groups *= 2) {
            int planes = groups / plane;
            for (int group = 0; group < groups; group++) {
                roots[groups + group % planes * plane + group / planes] = natural[groups + group];
            }
        }
        return new Twiddles(modulus, roots);
    }
}
