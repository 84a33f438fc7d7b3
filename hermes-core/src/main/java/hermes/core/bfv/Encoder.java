package hermes.core.bfv;

import hermes.core.ring.Kernels;
import hermes.core.ring.Ntt;
import hermes.core.ring.WidePrime;
import java.util.BitSet;

/**
 * Batching, in SEAL's order. Slot i of row 0 is the plaintext's value at psi^(3^i), and slot i of row 1 its value at
 * psi^(-3^i). An array of slots holds row 0, then row 1.
 */
public final class Encoder {
    static final int GENERATOR = 3;

    private final WidePrime prime;
    private final Kernels kernels;
    private final int[] outputOfSlot;

    Encoder(WidePrime prime, int degree, Kernels kernels) {
        this.prime = prime;
        this.kernels = kernels;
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
        kernels.inverse(prime, values);
        return new Plaintext(values);
    }

    /** The plaintext that has 1 in these slots of both rows, and 0 in the others. */
    public Plaintext mask(BitSet kept) {
        long[] values = new long[outputOfSlot.length];
        for (int slot = kept.nextSetBit(0); slot >= 0; slot = kept.nextSetBit(slot + 1)) {
            values[outputOfSlot[slot]] = 1;
            values[outputOfSlot[values.length / 2 + slot]] = 1;
        }
        kernels.inverse(prime, values);
        return new Plaintext(values);
    }

    /** Gives N slots, each centred modulo t. */
    public long[] decode(Plaintext plaintext) {
        long[] values = plaintext.coefficients.clone();
        kernels.forward(prime, values);
        long[] slots = new long[values.length];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = values[outputOfSlot[i]];
        }
        return slots;
    }
}
