package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.SecretKey;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.Passphrase;
import hermes.core.pack.KeyId;
import java.nio.file.Path;

/** Opens the secret key of a Hermes key folder for a command. */
final class SecretKeyFile {
    private SecretKeyFile() {}

    /** Asks for the passphrase if there is one, and refuses a key of another set than {@code id}. */
    static SecretKey read(KeyFolder folder, KeyId id) {
        Path file = folder.secretFile();
        Identified<SecretKey> secret = KeyFolder.readSecretKey(file, () -> Passphrase.ask(file));
        if (!secret.id().equals(id)) {
            throw HermesException.of("%s belongs to key %s, and the public key beside it to %s", file, secret.id(), id);
        }
        return secret.key();
    }
}
