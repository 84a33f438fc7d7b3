package hermes.core.ring;

import java.math.BigInteger;
import java.util.List;

/** Polynomials of one degree over a list of primes, and the kernels that compute on them. */
public record Ring(List<Prime> primes, Kernels kernels) {
    public Ring {
        primes = List.copyOf(primes);
    }

    public int degree() {
        return primes.get(0).degree;
    }

    /** The number of primes. */
    public int size() {
        return primes.size();
    }

    public Prime prime(int index) {
        return primes.get(index);
    }

    /** The ring over the first {@code size} primes. */
    public Ring prefix(int size) {
        return new Ring(primes.subList(0, size), kernels);
    }

    /** The product of the first {@code count} primes. */
    public BigInteger product(int count) {
        BigInteger product = BigInteger.ONE;
        for (Prime prime : primes.subList(0, count)) {
            product = product.multiply(BigInteger.valueOf(prime.modulus.value()));
        }
        return product;
    }

    /** The size of a packed polynomial. */
    public int packedBytes() {
        return packedOffset(size());
    }

    int packedOffset(int row) {
        int offset = 0;
        for (int i = 0; i < row; i++) {
            offset += prime(i).packedBytes();
        }
        return offset;
    }

    public double[] newRow() {
        return new double[degree()];
    }

    public double[][] newRows() {
        double[][] rows = new double[size()][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = newRow();
        }
        return rows;
    }

    /** The polynomial with these coefficients, each under 2^50 in size. */
    public DensePolynomial fromCoefficients(double[] coefficients) {
        double[][] rows = newRows();
        for (int i = 0; i < rows.length; i++) {
            kernels.forward(prime(i), coefficients, rows[i]);
        }
        return new DensePolynomial(this, rows);
    }

    /** The residues of a polynomial's coefficients, in new rows. */
    public double[][] coefficients(Polynomial polynomial) {
        double[][] rows = newRows();
        for (int i = 0; i < rows.length; i++) {
            kernels.inverse(prime(i), polynomial.row(i, rows[i]), rows[i]);
        }
        return rows;
    }
}
