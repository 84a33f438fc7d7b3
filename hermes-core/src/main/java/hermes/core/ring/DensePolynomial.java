package hermes.core.ring;

/** A polynomial as rows of doubles. */
public final class DensePolynomial implements Polynomial {
    private final Ring ring;
    private final double[][] rows;

    /** Takes the rows over: the caller must not change them afterwards. */
    public DensePolynomial(Ring ring, double[][] rows) {
        this.ring = ring;
        this.rows = rows;
    }

    @Override
    public Ring ring() {
        return ring;
    }

    /** The polynomial's own row, which must not be changed. */
    public double[] row(int index) {
        return rows[index];
    }

    @Override
    public double[] row(int index, double[] scratch) {
        return rows[index];
    }

    @Override
    public void addRowTo(int index, double[] sum) {
        ring.kernels().add(ring.prime(index), sum, rows[index], sum);
    }

    @Override
    public DensePolynomial dense() {
        return this;
    }
}
