package hermes.core.keys;

import hermes.HermesException;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.format.KeyFormat;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.format.SecretKeyFormat;
import hermes.core.pack.KeyId;
import hermes.core.pack.PublicKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A folder with one key set. The owner's has {@code secret.key} and a folder {@code public} with {@code public.key}
 * and {@code evaluation.key}. A copy of that inner folder, for a server or a writer, is a key folder too.
 */
public record KeyFolder(Path path) {
    private static final String PUBLIC_FILE = "public.key";

    public Path secretFile() {
        return path.resolve("secret.key");
    }

    /** The folder that holds no secret. */
    public Path publicFolder() {
        return Files.exists(path.resolve(PUBLIC_FILE)) ? path : path.resolve("public");
    }

    public boolean hasPublicKey() {
        return Files.exists(publicFile());
    }

    /** Fails unless a key set could be written here. Keys are never overwritten: all data under them would be lost. */
    public void requireNoKeys() {
        for (Path file : List.of(secretFile(), publicFile(), evaluationFile())) {
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw HermesException.of("%s exists, and Hermes never overwrites a key; choose another folder", file);
            }
        }
    }

    /** Writes a key set. The public key comes last, so a folder that has one is whole. */
    public void create(KeyMaterial keys, char @Nullable [] passphrase) {
        requireNoKeys();
        try {
            Files.createDirectories(publicFolder());
            if (keys.secretKey() != null) {
                KeyFile.create(secretFile(), SecretKeyFormat.write(keys.id(), keys.secretKey(), passphrase), true);
            }
            KeyFile.create(evaluationFile(), KeyFormat.writeEvaluation(keys.id(), keys.evaluationKeys()), false);
            KeyFile.create(publicFile(), KeyFormat.writePublic(keys.id(), keys.publicKey()), false);
        } catch (IOException e) {
            throw new HermesException("cannot write keys to " + path + ": " + KeyFile.reason(e), e);
        }
    }

    public Identified<PublicKey> readPublicKey() {
        if (!hasPublicKey()) {
            throw HermesException.of("%s holds no public key, or cannot be read; hermes keygen makes a key set", path);
        }
        return KeyFile.read(publicFile(), KeyFormat::readPublic);
    }

    /** The public and evaluation keys. Never opens the secret key. */
    public KeyMaterial readPublicMaterial() {
        Identified<PublicKey> publicKey = readPublicKey();
        Identified<EvaluationKeys> evaluation = KeyFile.read(evaluationFile(), KeyFormat::readEvaluation);
        if (!evaluation.id().equals(publicKey.id())) {
            throw HermesException.of(
                    "%s belongs to key %s, and the public key beside it to %s",
                    evaluationFile(), evaluation.id(), publicKey.id());
        }
        return new KeyMaterial(publicKey.id(), null, publicKey.key(), evaluation.key());
    }

    public PublicKeys readPublicKeys() {
        return readPublicMaterial().publicKeys();
    }

    /** This folder's secret key, which must belong to the public key with this id. */
    public SecretKey readSecretKey(KeyId id, Supplier<char[]> passphrase) {
        Identified<SecretKey> secret = readSecretKey(secretFile(), passphrase);
        if (!secret.id().equals(id)) {
            throw HermesException.of(
                    "%s is the wrong key: it belongs to key %s, and the public key beside it to %s",
                    secretFile(), secret.id(), id);
        }
        return secret.key();
    }

    /** Reads a secret key, unless other users could. Asks for the passphrase only if the key has one. */
    public static Identified<SecretKey> readSecretKey(Path file, Supplier<char[]> passphrase) {
        KeyFile.requirePrivate(file);
        return KeyFile.read(file, bytes -> SecretKeyFormat.read(bytes, passphrase));
    }

    private Path publicFile() {
        return publicFolder().resolve(PUBLIC_FILE);
    }

    private Path evaluationFile() {
        return publicFolder().resolve("evaluation.key");
    }
}
