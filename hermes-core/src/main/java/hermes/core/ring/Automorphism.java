package hermes.core.ring;

/** The map p(X) to p(X^g) for an odd Galois element g. In NTT form it only moves values within a row. */
public final class Automorphism {
    private final int[] source;

    public Automorphism(int degree, int element) {
        source = new int[degree];
        for (int i = 0; i < degree; i++) {
            long exponent = (2L * Ntt.reverse(i, degree) + 1) * element % (2L * degree);
            source[Prime.position(i, degree)] = Prime.position(Ntt.reverse((int) (exponent / 2), degree), degree);
        }
    }

    /** The two rows must be different arrays. */
    public void apply(double[] in, double[] out) {
        for (int i = 0; i < source.length; i++) {
            out[i] = in[source[i]];
        }
    }

    public DensePolynomial apply(Polynomial polynomial) {
        Ring ring = polynomial.ring();
        double[] scratch = ring.newRow();
        double[][] rows = ring.newRows();
        for (int i = 0; i < rows.length; i++) {
            apply(polynomial.row(i, scratch), rows[i]);
        }
        return new DensePolynomial(ring, rows);
    }
}
