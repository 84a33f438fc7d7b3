package hermes.client.keys;

import hermes.core.bfv.PublicKey;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.bfv.SecretKey;
import hermes.core.cell.CellKey;
import hermes.core.cell.KeyTag;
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
    private final Path folder;
    private final Packer packer;
    private final @Nullable Unpacker unpacker;
    private final @Nullable SecretKey secret;
    private @Nullable CellKeys cells;

    private KeySet(Path folder, Packer packer, @Nullable Unpacker unpacker, @Nullable SecretKey secret) {
        this.folder = folder;
        this.secret = secret;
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
        SecretKey secret = keys.readSecretKey(id, passphrase);
        Unpacker unpacker = Unpacker.withFuse(id, secret);
        return new KeySet(folder, unpacker.packer(), unpacker, secret);
    }

    public static KeySet openPublic(Path folder) {
        Identified<PublicKey> key = new KeyFolder(folder).readPublicKey();
        return new KeySet(
                folder,
                new Packer(
                        key.id(), new PublicKeyEncryptor(key.id().parameters().context(), key.key())),
                null,
                null);
    }

    public Path folder() {
        return folder;
    }

    public String id() {
        return packer.keyId().toString();
    }

    public KeyTag tag() {
        return KeyTag.of(packer.keyId());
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
            throw new SecretKeyNeededException(id());
        }
        return unpacker;
    }

    /** Derived on first use. Fails without the secret key, which even writing a cell needs. */
    public synchronized CellKeys cells() {
        if (secret == null) {
            throw new SecretKeyNeededException(id());
        }
        if (cells == null) {
            cells = new CellKeys(new CellKey(packer.keyId(), secret));
        }
        return cells;
    }
}
