package hermes.core.ring;

import java.util.Arrays;

/** One prime of the ciphertext modulus, under 2^50, with the tables that the kernels need for it. */
public final class Prime {
    /** Residues must fit doubles with room for a few lazy additions. */
    public static final int MAX_BITS = 50;

    final Modulus modulus;
    final Ntt ntt;
    final int degree;
    final int bits;
    final double q;
    final double reciprocal;
    final Twiddles forward;
    final Twiddles inverse;

    /**
     * The NTT's twiddles as doubles. {@code spread[s]} has one for each butterfly of the stage whose gap is 2^s: a
     * vector spans several groups there.
     */
    static final class Twiddles {
        final double[] table;
        final double[][] spread = new double[3][];

        Twiddles(long[] roots) {
            int half = roots.length / 2;
            table = Arrays.stream(roots).asDoubleStream().toArray();
            for (int stage = 0; stage < spread.length; stage++) {
                int s = stage;
                spread[s] = new double[half];
                Arrays.setAll(spread[s], butterfly -> table[(half + butterfly) >> s]);
            }
        }
    }

    public Prime(long value, int degree) {
        this.modulus = new Modulus(value);
        this.ntt = new Ntt(modulus, degree);
        this.degree = degree;
        this.bits = modulus.bits();
        this.q = (double) value;
        this.reciprocal = 1 / q;
        this.forward = new Twiddles(ntt.roots);
        this.inverse = new Twiddles(ntt.inverseRoots);
    }

    /**
     * Where a transformed row keeps output {@code index} of {@link Ntt}: even outputs first, then odd ones. A vector
     * butterfly of any width leaves them so, which saves a shuffle.
     */
    public static int position(int index, int degree) {
        return (index >> 1) + (index & 1) * (degree / 2);
    }

    public Modulus modulus() {
        return modulus;
    }

    /** The size of a row whose residues are packed to their bit width. */
    public int packedBytes() {
        return degree / Byte.SIZE * bits;
    }
}
