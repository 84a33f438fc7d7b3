package hermes.core.cell;

import hermes.core.pack.Amount;
import hermes.core.ring.Modulus;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Makes cells. Keep one for each column, for as long as the process runs: a sum pays for each seed that it meets. Safe
 * to share between threads.
 *
 * <p>Two values at one position would give away their difference. So a position is handed out once, from memory, and is
 * never stored or taken back: a rollback or a restart only leaves some unused.
 */
public final class CellEncryptor {
    private final Ring ring = CellScheme.ring();
    private final CellKey key;
    private final Modulus.Constant[] scaling = new Modulus.Constant[CellScheme.PRIMES];
    private final long[] twoTo64 = new long[CellScheme.PRIMES];

    /** The pad in use for each scale. */
    private final @Nullable Pad[] pads = new Pad[Amount.MAX_SCALE + 1];

    /** The coefficients of e - as, for a new seed and fresh noise. */
    private final class Pad {
        final Seed seed;
        final double[][] rows;
        int next;

        Pad(int scale) {
            seed = Seed.random(scale);
            rows = key.mask(seed);
            double[] noise = ring.newRow();
            new Sampler(RandomStream.secret()).noise(noise);
            for (int i = 0; i < rows.length; i++) {
                ring.kernels().subtract(ring.prime(i), noise, rows[i], rows[i]);
            }
        }
    }

    public CellEncryptor(CellKey key) {
        this.key = key;
        for (int i = 0; i < scaling.length; i++) {
            Modulus q = ring.prime(i).modulus();
            scaling[i] = q.constant(q.power(2, CellScheme.NOISE_BITS));
            twoTo64[i] = q.power(2, Long.SIZE);
        }
    }

    public Cell encrypt(Amount amount) {
        Pad current;
        int index;
        synchronized (this) {
            Pad last = pads[amount.scale()];
            current = last == null || last.next == CellScheme.DEGREE ? new Pad(amount.scale()) : last;
            pads[amount.scale()] = current;
            index = current.next++;
        }
        // All ones for a value from 2^63 up, whose bits read as 2^64 less.
        long wrapped = (amount.bits() >> 63) & (amount.negative() ? 0 : -1);
        long[] body = new long[CellScheme.PRIMES];
        for (int i = 0; i < body.length; i++) {
            Modulus q = ring.prime(i).modulus();
            long scaled = q.multiply(q.reduce(amount.bits()) + (twoTo64[i] & wrapped), scaling[i]);
            body[i] = q.lift(q.centre(scaled + (long) current.rows[i][index]));
        }
        return Cell.write(key.tag(), key::mac, current.seed, index, body);
    }
}
