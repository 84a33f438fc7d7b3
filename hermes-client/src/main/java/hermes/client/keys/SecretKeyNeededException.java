package hermes.client.keys;

import hermes.HermesException;

/** The work needs a secret key, and only the public one was given. */
public final class SecretKeyNeededException extends HermesException {
    SecretKeyNeededException(String keyId) {
        super("this needs the secret key of " + keyId + ", and only its public key was given");
    }
}
