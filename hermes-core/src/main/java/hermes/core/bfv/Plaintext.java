package hermes.core.bfv;

/** A polynomial modulo t, as {@link Encoder} makes it from slots. */
public final class Plaintext {
    /** Centred, and never changed. */
    final long[] coefficients;

    Plaintext(long[] coefficients) {
        this.coefficients = coefficients;
    }

    /** The sum of the coefficients' sizes: a product with this plaintext multiplies noise by no more. */
    double norm() {
        long high = 0;
        for (long coefficient : coefficients) {
            high += Math.abs(coefficient) >> 16;
        }
        long low = 0;
        for (long coefficient : coefficients) {
            low += Math.abs(coefficient) & 0xffff;
        }
        return (double) high * 0x1p16 + (double) low;
    }
}
