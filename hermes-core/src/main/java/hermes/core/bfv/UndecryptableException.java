package hermes.core.bfv;

import hermes.HermesException;

/**
 * A refusal that rests on the secret key. Whoever chose the ciphertext learns from it, so a caller must not catch it
 * and go on to the next value.
 */
public final class UndecryptableException extends HermesException {
    public UndecryptableException(String message) {
        super(message);
    }
}
