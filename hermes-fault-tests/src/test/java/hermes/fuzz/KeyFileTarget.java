package hermes.fuzz;

import static hermes.fuzz.Specimens.ID;

import hermes.HermesException;
import hermes.core.bfv.PublicKey;
import hermes.core.format.KeyFormat;
import hermes.core.format.SecretKeyFormat;
import hermes.core.ring.Polynomial;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** Public, evaluation and secret key files. */
public final class KeyFileTarget implements Target {
    private static final List<Function<ByteBuffer, ?>> READERS =
            List.of(KeyFormat::readPublic, KeyFormat::readEvaluation, KeyFileTarget::readSecret);

    public static void fuzzerTestOneInput(byte[] input) {
        new KeyFileTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        Polynomial seeded = Specimens.seeded(Specimens.CONTEXT.keyRing());
        return List.of(
                KeyFormat.writePublic(ID, Specimens.PUBLIC_KEY),
                KeyFormat.writeEvaluation(ID, Specimens.evaluationKeys(new PublicKey(seeded, seeded))),
                SecretKeyFormat.write(ID, Specimens.SECRET_KEY, null));
    }

    @Override
    public boolean accepts(byte[] input) {
        ByteBuffer bytes = Shorthand.envelope(input);
        return READERS.stream()
                .anyMatch(reader ->
                        Reading.of(bytes.limit(), () -> reader.apply(bytes)).isPresent());
    }

    /** Stops at the passphrase: all after it is the JDK's PBKDF2 and AES-GCM, and slow on purpose. */
    private static Object readSecret(ByteBuffer bytes) {
        return SecretKeyFormat.read(bytes, () -> {
            throw new HermesException("no passphrase");
        });
    }
}
