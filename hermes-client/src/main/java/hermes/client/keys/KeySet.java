package hermes.client.keys;

import hermes.HermesException;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.keys.KeyFolder;
import hermes.core.pack.KeyId;
import hermes.core.pack.Packer;
import hermes.core.pack.Unpacker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One key set: it encrypts, and with the secret key also decrypts. Safe to share between threads. */
public final class KeySet {
    private final Packer packer;
    private final @Nullable Unpacker unpacker;

    private KeySet(Packer packer, @Nullable Unpacker unpacker) {
        this.packer = packer;
        this.unpacker = unpacker;
    }

    /** The public key, and the secret key if the folder has one. */
    public static KeySet open(Path folder, Supplier<char[]> passphrase) {
        KeyFolder keys = new KeyFolder(folder);
        if (!Files.exists(keys.secretFile())) {
            return openPublic(folder);
        }
        KeyId id = keys.readPublicKey().id();
        Unpacker unpacker = Unpacker.withFuse(id, keys.readSecretKey(id, passphrase));
        return new KeySet(unpacker.packer(), unpacker);
    }

    public static KeySet openPublic(Path folder) {
        Identified<PublicKey> key = new KeyFolder(folder).readPublicKey();
        return new KeySet(
                new Packer(
                        key.id(), new PublicKeyEncryptor(key.id().parameters().context(), key.key())),
                null);
    }

    public String id() {
        return packer.keyId().toString();
    }

    public boolean canDecrypt() {
        return unpacker != null;
    }

    public Packer packer() {
        return packer;
    }

    /** Fails without the secret key. */
    public Unpacker unpacker() {
        if (unpacker == null) {
            throw HermesException.of("this needs the secret key of %s, and only its public key was given", id());
        }
        return unpacker;
    }
}
