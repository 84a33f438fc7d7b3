package hermes.core.ring;

/**
 * The loops over one row. Operands are centred residues unless stated, results always are, and an output may be one of
 * the inputs. Every implementation gives the same results, to the bit.
 */
public interface Kernels {
    /** The vector kernels where the JVM and the processor can run them, else the scalar ones. */
    static Kernels best() {
        return KernelChoice.BEST;
    }

    static Kernels scalar() {
        return new ScalarKernels();
    }

    /** "vector" or "scalar". */
    String name();

    /** From coefficients, any integers under 2^50 in size, to values in the order of {@link Prime#position}. */
    void forward(Prime prime, double[] in, double[] out);

    /** The inverse of {@link #forward}. */
    void inverse(Prime prime, double[] in, double[] out);

    /** {@link Ntt#forward}, in place, for |x| &lt;= 2q. */
    void forward(WidePrime prime, long[] x);

    /** sum += a * w, for a centred w and any integers a under 2^50 in size. */
    void multiplyAdd(WidePrime prime, double[] a, long w, long[] sum);

    /** {@link Ntt#inverse}, in place. */
    void inverse(WidePrime prime, long[] x);

    /** out = a + b. */
    void add(Prime prime, double[] a, double[] b, double[] out);

    /** out = a - b. */
    void subtract(Prime prime, double[] a, double[] b, double[] out);

    /** out = a * b. */
    void multiply(Prime prime, double[] a, double[] b, double[] out);

    /** sum += a * b. */
    void multiplyAdd(Prime prime, double[] a, double[] b, double[] sum);

    /** out = x * a + y * b, for any integers a and b under 2^50 in size. */
    void combine(Prime prime, long x, double[] a, long y, double[] b, double[] out);

    /** Writes the row at {@code offset} as {@link BitPlanes} lays it out. */
    void pack(Prime prime, double[] in, byte[] bytes, int offset);

    /**
     * Reads a packed row into {@code out}, or adds it to {@code out}.
     *
     * @return whether every packed number was under q; one that is not still counts as its residue
     */
    boolean unpack(Prime prime, byte[] bytes, int offset, double[] out, boolean add);
}
