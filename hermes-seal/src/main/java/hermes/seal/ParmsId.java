package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.Parameters;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Ring;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.Blake2bDigest;

/**
 * SEAL's name for a parameter set at one level: BLAKE2b-256 of the words scheme, N, the level's primes, and t. Keys
 * have all the primes, and fresh ciphertexts all but the last.
 */
final class ParmsId {
    static final int BYTES = 32;

    private ParmsId() {}

    /** The id of the level whose primes are those of {@code ring}. */
    static byte[] of(ParameterSet set, Ring ring) {
        return of(set.context().parameters(), ring.size());
    }

    /** Refuses the id of any other set or level, and says which it is if Hermes knows it. */
    static void require(byte[] id, ParameterSet set, Ring ring) {
        if (Arrays.equals(id, of(set, ring))) {
            return;
        }
        for (ParameterSet known : ParameterSet.values()) {
            Parameters parameters = known.context().parameters();
            for (int primes = 1; primes <= parameters.primes().size(); primes++) {
                if (!Arrays.equals(id, of(parameters, primes))) {
                    continue;
                }
                if (known != set) {
                    throw HermesException.of("the SEAL object is for the %s parameters, not the %s ones", known, set);
                }
                throw HermesException.of(
                        "the SEAL object has %d primes, not %d: it is of another kind, or its modulus was switched",
                        primes, ring.size());
            }
        }
        throw unknownParameters();
    }

    static HermesException unknownParameters() {
        return new HermesException("the SEAL object is damaged, of another kind, or for parameters that Hermes lacks;"
                + " use BFV with N = 8192 or 16384, CoeffModulus.BFVDefault(N) and PlainModulus.Batching(N, 60)");
    }

    private static byte[] of(Parameters parameters, int primes) {
        ByteBuffer words = ByteBuffer.allocate((primes + 3) * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        words.putLong(Layout.BFV).putLong(parameters.degree());
        parameters.primes().subList(0, primes).forEach(words::putLong);
        words.putLong(parameters.plainModulus());
        Blake2bDigest digest = new Blake2bDigest(BYTES * Byte.SIZE);
        digest.update(words.array(), 0, words.capacity());
        byte[] id = new byte[BYTES];
        digest.doFinal(id, 0);
        return id;
    }
}
