package hermes.core.bfv;

import hermes.core.ring.Kernels;
import hermes.core.ring.Modulus;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.math.BigInteger;

/** Division by the special prime P, with rounding: from the key ring to the ciphertext ring. */
final class ModulusSwitch {
    private final Ring keyRing;
    private final long[] special;
    private final long[] inverse;

    ModulusSwitch(Ring keyRing) {
        this.keyRing = keyRing;
        int size = keyRing.size() - 1;
        BigInteger p = BigInteger.valueOf(keyRing.prime(size).modulus().value());
        this.special = new long[size];
        this.inverse = new long[size];
        for (int i = 0; i < size; i++) {
            Modulus q = keyRing.prime(i).modulus();
            special[i] = q.reduce(p);
            inverse[i] = q.invert(p);
        }
    }

    /** P modulo a prime of Q. */
    long special(int prime) {
        return special[prime];
    }

    /**
     * Replaces one row of x, in NTT form, by that of (x - r)/P.
     *
     * @param remainder the coefficients of r, which is congruent to x modulo P
     */
    void divide(int index, double[] row, double[] remainder, double[] scratch) {
        Kernels kernels = keyRing.kernels();
        Prime prime = keyRing.prime(index);
        kernels.forward(prime, remainder, scratch);
        kernels.combine(prime, inverse[index], row, -inverse[index], scratch, row);
    }
}
