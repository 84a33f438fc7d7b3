package hermes.core.ring;

/**
 * The negacyclic NTT on longs, in SEAL's conventions: output i is the polynomial's value at psi^(2 * reverse(i) + 1),
 * where psi is the smallest primitive 2N-th root of unity. It serves the 60-bit plaintext modulus and the scalar
 * kernels. Butterflies are Harvey's, on signed residues.
 */
public final class Ntt {
    private final Modulus modulus;
    private final int degree;
    private final Modulus.Constant inverseDegree;
    /** Entry i is psi^reverse(i), the twiddle of group i - g in the stage that has g groups. */
    final long[] roots;

    final long[] inverseRoots;
    private final long[] rootQuotients;
    private final long[] inverseRootQuotients;

    /** The modulus must be a prime that is 1 modulo twice the degree. */
    public Ntt(Modulus modulus, int degree) {
        this.modulus = modulus;
        this.degree = degree;
        this.inverseDegree = modulus.constant(modulus.power(degree, -1));
        long psi = smallestRoot();
        this.roots = powers(psi);
        this.inverseRoots = powers(modulus.power(psi, -1));
        this.rootQuotients = new long[degree];
        this.inverseRootQuotients = new long[degree];
        for (int i = 0; i < degree; i++) {
            rootQuotients[i] = modulus.quotient(roots[i]);
            inverseRootQuotients[i] = modulus.quotient(inverseRoots[i]);
        }
    }

    /** The index with its log2(degree) bits in reverse order. */
    public static int reverse(int index, int degree) {
        return Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(degree) + 1);
    }

    /** Cooley-Tukey, in place. |x| &lt; 2^62 on entry; centred on exit. */
    public void forward(long[] x) {
        for (int groups = 1; groups < degree; groups *= 2) {
            int gap = degree / (2 * groups);
            for (int group = 0; group < groups; group++) {
                long w = roots[groups + group];
                long quotient = rootQuotients[groups + group];
                for (int i = 2 * group * gap, end = i + gap; i < end; i++) {
                    long u = towardsZero(x[i]);
                    long v = modulus.multiplyLazily(x[i + gap], w, quotient);
                    x[i] = u + v;
                    x[i + gap] = u - v;
                }
            }
        }
        for (int i = 0; i < degree; i++) {
            x[i] = modulus.reduce(x[i]);
        }
    }

    /** Gentleman-Sande, in place. |x| &lt;= 2q on entry; centred on exit. */
    public void inverse(long[] x) {
        for (int groups = degree / 2; groups >= 1; groups /= 2) {
            int gap = degree / (2 * groups);
            for (int group = 0; group < groups; group++) {
                long w = inverseRoots[groups + group];
                long quotient = inverseRootQuotients[groups + group];
                for (int i = 2 * group * gap, end = i + gap; i < end; i++) {
                    long u = x[i];
                    long v = x[i + gap];
                    x[i] = towardsZero(u + v);
                    x[i + gap] = modulus.multiplyLazily(u - v, w, quotient);
                }
            }
        }
        for (int i = 0; i < degree; i++) {
            x[i] = modulus.multiply(x[i], inverseDegree);
        }
    }

    long inverseDegree() {
        return inverseDegree.value();
    }

    /** Moves x by 2q towards zero, so that |x| &lt;= 4q becomes |x| &lt;= 2q. */
    private long towardsZero(long x) {
        long q = modulus.value();
        return x - 2 * q + (4 * q & (x >> 63));
    }

    private long smallestRoot() {
        long root = 0;
        for (long base = 2; root == 0 || modulus.power(root, degree) != -1; base++) {
            root = modulus.power(base, (modulus.value() - 1) / (2L * degree));
        }
        long square = modulus.multiply(root, root);
        long smallest = modulus.value();
        for (int i = 0; i < degree; i++) {
            smallest = Math.min(smallest, modulus.lift(root));
            root = modulus.multiply(root, square);
        }
        return modulus.centre(smallest);
    }

    private long[] powers(long base) {
        long[] table = new long[degree];
        long power = 1;
        for (int i = 0; i < degree; i++) {
            table[reverse(i, degree)] = power;
            power = modulus.multiply(power, base);
        }
        return table;
    }
}
