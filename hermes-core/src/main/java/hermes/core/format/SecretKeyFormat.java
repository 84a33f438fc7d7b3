package hermes.core.format;

import hermes.HermesException;
import hermes.core.bfv.SecretKey;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.pack.KeyId;
import hermes.core.ring.RandomStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.function.Supplier;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The binary form of a secret key: as it is, or under a passphrase with PBKDF2-HMAC-SHA256 and AES-256-GCM. */
public final class SecretKeyFormat {
    private static final int ITERATIONS = 600_000;
    private static final int MAX_ITERATIONS = 10_000_000;
    private static final int TAG_BYTES = 16;
    /** Every file has its own salt, so its own AES key, which encrypts one message: the nonce may be zero. */
    private static final GCMParameterSpec NONCE = new GCMParameterSpec(TAG_BYTES * Byte.SIZE, new byte[12]);

    private SecretKeyFormat() {}

    public static byte[] write(KeyId id, SecretKey key, char @Nullable [] passphrase) {
        if (passphrase == null) {
            return Writer.write(Kind.SECRET_KEY, id, 0, out -> out.number(0).bytes(key.reveal()));
        }
        byte[] salt = RandomStream.newKey();
        byte[] sealed = crypt(Cipher.ENCRYPT_MODE, id, passphrase, salt, ITERATIONS, key.reveal());
        return Writer.write(
                Kind.SECRET_KEY,
                id,
                0,
                out -> out.number(ITERATIONS).bytes(salt).bytes(sealed));
    }

    /** Asks for the passphrase only if the key has one. */
    public static Identified<SecretKey> read(ByteBuffer bytes, Supplier<char[]> passphrase) {
        Reader in = Envelope.open(bytes, "key file").expect(Kind.SECRET_KEY);
        int degree = in.context().parameters().degree();
        int iterations = in.number(MAX_ITERATIONS);
        byte[] coefficients;
        if (iterations == 0) {
            coefficients = in.finish(in.bytes(degree));
        } else {
            byte[] salt = in.bytes(RandomStream.KEY_BYTES);
            byte[] sealed = in.finish(in.bytes(degree + TAG_BYTES));
            coefficients = crypt(Cipher.DECRYPT_MODE, in.keyId(), passphrase.get(), salt, iterations, sealed);
        }
        SecretKey key = SecretKey.of(in.context(), coefficients);
        Arrays.fill(coefficients, (byte) 0);
        return new Identified<>(in.keyId(), key);
    }

    private static byte[] crypt(int mode, KeyId id, char[] passphrase, byte[] salt, int iterations, byte[] input) {
        if (passphrase.length == 0) {
            throw new HermesException("the passphrase is empty");
        }
        // One passphrase typed on two systems may reach us in two Unicode forms.
        char[] normalised = Normalizer.normalize(new String(passphrase), Normalizer.Form.NFC)
                .toCharArray();
        try {
            byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(normalised, salt, iterations, 256))
                    .getEncoded();
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, "AES"), NONCE);
            cipher.updateAAD(id.toString().getBytes(StandardCharsets.US_ASCII));
            return cipher.doFinal(input);
        } catch (AEADBadTagException e) {
            throw new HermesException("the passphrase is wrong");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM lacks PBKDF2 or AES-GCM", e);
        }
    }
}
