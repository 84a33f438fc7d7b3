package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
import hermes.core.ring.MixedRadix;
import hermes.core.ring.Modulus;
import hermes.core.ring.Polynomial;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The three polynomials round(t/Q * (a0 b0, a0 b1 + a1 b0, a1 b1)), exactly as BFV defines them. The products are taken
 * over the integers, as residues modulo Q and modulo an extension R &gt; tNQ; every change of base is by mixed radix.
 */
final class TensorProduct {
    /** One bit under the most, so that the transforms rarely need to reduce. */
    private static final int EXTENSION_BITS = 49;

    private final Ring ring;
    private final Ring extension;
    private final Kernels kernels;
    private final MixedRadix fromRing;
    private final MixedRadix fromExtension;
    private final long[][] toExtension;
    private final long[][] toRing;
    private final long[][] toExtensionOverMinusQ;
    private final long[] tOverQ;
    private final long plainModulus;

    TensorProduct(Parameters parameters, Ring ring) {
        BigInteger modulus = ring.product(ring.size());
        BigInteger t = BigInteger.valueOf(parameters.plainModulus());
        this.ring = ring;
        this.kernels = ring.kernels();
        this.plainModulus = parameters.plainModulus();
        this.extension = extension(parameters, modulus.multiply(t).multiply(BigInteger.valueOf(2L * ring.degree())));
        this.fromRing = new MixedRadix(ring);
        this.fromExtension = new MixedRadix(extension);
        BigInteger inverseQ = modulus.modInverse(extension.product(extension.size()));
        this.toExtension = fromRing.weights(extension.primes(), BigInteger.ONE);
        this.toExtensionOverMinusQ = fromRing.weights(extension.primes(), inverseQ.negate());
        this.toRing = fromExtension.weights(ring.primes(), BigInteger.ONE);
        this.tOverQ = extension.primes().stream()
                .mapToLong(prime -> prime.modulus().reduce(t.multiply(inverseQ)))
                .toArray();
    }

    private Ring extension(Parameters parameters, BigInteger atLeast) {
        List<Prime> primes = new ArrayList<>();
        BigInteger product = BigInteger.ONE;
        for (long p = (1L << EXTENSION_BITS) + 1; product.compareTo(atLeast) < 0; ) {
            p -= 2L * parameters.degree();
            if (BigInteger.valueOf(p).isProbablePrime(80)
                    && !parameters.primes().contains(p)) {
                primes.add(new Prime(p, parameters.degree()));
                product = product.multiply(BigInteger.valueOf(p));
            }
        }
        return new Ring(primes, kernels);
    }

    DensePolynomial[] multiply(Ciphertext a, Ciphertext b) {
        DensePolynomial[] operands = {a.c0().dense(), a.c1().dense(), b.c0().dense(), b.c1().dense()};
        double[][][] low = tensor(ring, operands);
        double[][][] high =
                tensor(extension, Arrays.stream(operands).map(this::extend).toArray(DensePolynomial[]::new));
        return new DensePolynomial[] {scale(low[0], high[0]), scale(low[1], high[1]), scale(low[2], high[2])};
    }

    /** The polynomial with the same centred coefficients, in the extension. */
    private DensePolynomial extend(Polynomial polynomial) {
        double[][] digits = ring.coefficients(polynomial);
        fromRing.toDigits(digits);
        double[][] rows = extension.newRows();
        for (int j = 0; j < rows.length; j++) {
            fromRing.evaluate(digits, extension.prime(j), toExtension[j], rows[j]);
            kernels.forward(extension.prime(j), rows[j], rows[j]);
        }
        return new DensePolynomial(extension, rows);
    }

    /** The coefficients of the three products of (a0, a1, b0, b1). */
    private double[][][] tensor(Ring base, DensePolynomial[] x) {
        double[][][] products = {base.newRows(), base.newRows(), base.newRows()};
        for (int i = 0; i < base.size(); i++) {
            Prime prime = base.prime(i);
            kernels.multiply(prime, x[0].row(i), x[2].row(i), products[0][i]);
            kernels.multiply(prime, x[0].row(i), x[3].row(i), products[1][i]);
            kernels.multiplyAdd(prime, x[1].row(i), x[2].row(i), products[1][i]);
            kernels.multiply(prime, x[1].row(i), x[3].row(i), products[2][i]);
            for (double[][] product : products) {
                kernels.inverse(prime, product[i], product[i]);
            }
        }
        return products;
    }

    /** round(tx/Q) = (tx - y)/Q, where y is tx centred modulo Q. Overwrites both sets of residues of x. */
    private DensePolynomial scale(double[][] low, double[][] high) {
        for (int i = 0; i < low.length; i++) {
            Modulus q = ring.prime(i).modulus();
            kernels.combine(ring.prime(i), q.reduce(plainModulus), low[i], 0, low[i], low[i]);
        }
        fromRing.toDigits(low);
        double[] scratch = ring.newRow();
        for (int j = 0; j < high.length; j++) {
            fromRing.evaluate(low, extension.prime(j), toExtensionOverMinusQ[j], scratch);
            kernels.combine(extension.prime(j), tOverQ[j], high[j], 1, scratch, high[j]);
        }
        fromExtension.toDigits(high);
        for (int i = 0; i < low.length; i++) {
            fromExtension.evaluate(high, ring.prime(i), toRing[i], low[i]);
            kernels.forward(ring.prime(i), low[i], low[i]);
        }
        return new DensePolynomial(ring, low);
    }
}
