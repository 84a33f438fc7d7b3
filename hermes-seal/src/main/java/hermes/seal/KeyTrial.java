package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Decryptor;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.bfv.SecretKey;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Tries each public key on a known plaintext, and decrypts. A key of another secret, or with one residue changed, gives
 * noise far over the bound. No such test exists without the secret key: all the other keys look uniformly random.
 */
final class KeyTrial {
    private final Context context;
    private final Decryptor decryptor;
    private final Evaluator evaluator;
    private final Ciphertext probe;

    KeyTrial(Context context, SecretKey secretKey, PublicKey publicKey, EvaluationKeys evaluationKeys) {
        this.context = context;
        this.decryptor = new Decryptor(secretKey);
        this.evaluator = new Evaluator(context, evaluationKeys);
        this.probe = new PublicKeyEncryptor(context, publicKey)
                .encrypt(context.encoder().encode(slots(slot -> slot)));
    }

    boolean encrypts() {
        return holds(probe, slot -> slot);
    }

    boolean multiplies() {
        return holds(evaluator.multiply(probe, probe), slot -> (long) slot * slot);
    }

    /** Uses every rotation key that Hermes needs, in one chain whose steps cancel but for the half turn. */
    boolean rotates() {
        int half = context.rowSize() / 2;
        Ciphertext rotated = evaluator.rotate(probe, half);
        for (int steps = 1; steps < half; steps *= 2) {
            rotated = evaluator.rotate(evaluator.rotate(rotated, steps), -steps);
        }
        return holds(rotated, slot -> slot ^ half);
    }

    private boolean holds(Ciphertext ciphertext, IntToLongFunction expected) {
        try {
            return Arrays.equals(context.encoder().decode(decryptor.decrypt(ciphertext)), slots(expected));
        } catch (HermesException undecryptable) {
            return false;
        }
    }

    private long[] slots(IntToLongFunction value) {
        long[] slots = new long[2 * context.rowSize()];
        Arrays.setAll(slots, value);
        return slots;
    }
}
