package hermes.core.bfv;

import hermes.core.ring.Modulus;
import hermes.core.ring.Ntt;

/**
 * Batching, in SEAL's order. Slot i of row 0 is the plaintext's value at psi^(3^i), and slot i of row 1 its value at
 * psi^(-3^i). An array of slots holds row 0, then row 1.
 */
public final class Encoder {
    static final int GENERATOR = 3;

    private final Ntt ntt;
    private final int[] outputOfSlot;

    Encoder(Modulus plainModulus, int degree) {
        this.ntt = new Ntt(plainModulus, degree);
        this.outputOfSlot = new int[degree];
        int exponent = 1;
        for (int i = 0; i < degree / 2; i++) {
            outputOfSlot[i] = Ntt.reverse(exponent / 2, degree);
            outputOfSlot[degree / 2 + i] = Ntt.reverse((2 * degree - exponent) / 2, degree);
            exponent = exponent * GENERATOR % (2 * degree);
        }
    }

    /** Takes N slots, each at most t in size. */
    public Plaintext encode(long[] slots) {
        long[] values = new long[outputOfSlot.length];
        for (int i = 0; i < values.length; i++) {
            values[outputOfSlot[i]] = slots[i];
        }
        ntt.inverse(values);
        return new Plaintext(values);
    }

    /** Gives N slots, each centred modulo t. */
    public long[] decode(Plaintext plaintext) {
        long[] values = plaintext.coefficients.clone();
        ntt.forward(values);
        long[] slots = new long[values.length];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = values[outputOfSlot[i]];
        }
        return slots;
    }
}
