package hermes.core.bfv;

import hermes.core.ring.Kernels;
import hermes.core.ring.MixedRadix;
import hermes.core.ring.Modulus;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.math.BigInteger;

/**
 * Decrypts without rounding. From c0 + c1 s = Qm/t + v follows that y = t(c0 + c1 s), centred modulo Q, is tv. So y
 * gives both the real noise and the message, which is -y/Q modulo t. Safe to share between threads.
 */
public final class Decryptor {
    private final SecretKey key;
    private final Ring ring;
    private final Modulus plainModulus;
    private final MixedRadix radix;
    private final long[] digitWeights;

    public Decryptor(SecretKey key) {
        this.key = key;
        this.ring = key.context.ring();
        this.plainModulus = key.context.plainModulus();
        this.radix = new MixedRadix(ring);
        BigInteger minusInverseQ = BigInteger.valueOf(-plainModulus.invert(ring.product(ring.size())));
        this.digitWeights = radix.weights(plainModulus, minusInverseQ);
    }

    /**
     * Fails unless the real noise is within the ciphertext's bound. The server writes that bound, but a fixed threshold
     * would hide no more: it can add noise up to any threshold. And the highest one would pass half of all faults in a
     * single coefficient, which change the message.
     */
    public Plaintext decrypt(Ciphertext ciphertext) {
        double[][] digits = scaledNoise(ciphertext);
        long[] message = new long[ring.degree()];
        for (int i = 0; i < digits.length; i++) {
            ring.kernels().multiplyAdd(key.context.plainPrime, digits[i], digitWeights[i], message);
        }
        boolean withinBound = size(digits) <= ciphertext.noise() * (1 + 0x1p-30);
        if (!withinBound || !key.context.noise().allows(ciphertext.noise())) {
            throw Ciphertext.undecryptable();
        }
        return new Plaintext(message);
    }

    /** The real noise, which tells of the key and must never leave its holder. */
    double measureNoise(Ciphertext ciphertext) {
        return size(scaledNoise(ciphertext));
    }

    private double size(double[][] scaledNoise) {
        return radix.largest(scaledNoise) / (double) plainModulus.value();
    }

    /** The mixed-radix digits of y. */
    private double[][] scaledNoise(Ciphertext ciphertext) {
        Kernels kernels = ring.kernels();
        double[][] rows = ring.newRows();
        for (int i = 0; i < rows.length; i++) {
            Prime prime = ring.prime(i);
            double[] row = rows[i];
            kernels.multiply(prime, ciphertext.c1().row(i, row), key.s.row(i), row);
            ciphertext.c0().addRowTo(i, row);
            kernels.inverse(prime, row, row);
            kernels.combine(prime, prime.modulus().reduce(plainModulus.value()), row, 0, row, row);
        }
        radix.toDigits(rows);
        return rows;
    }
}
