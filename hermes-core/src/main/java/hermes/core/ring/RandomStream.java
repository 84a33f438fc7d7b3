package hermes.core.ring;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The key stream of AES-256 in counter mode: the source of all randomness. For one thread. */
public final class RandomStream {
    public static final int KEY_BYTES = 32;

    private static final SecureRandom ENTROPY = new SecureRandom();
    private static final byte[] ZEROS = new byte[8192];

    private final Cipher cipher;

    /** A stream that is of no use before {@link #restart}. */
    RandomStream() {
        try {
            cipher = Cipher.getInstance("AES/CTR/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no AES in counter mode", e);
        }
    }

    /** A stream that nobody can predict. */
    public static RandomStream secret() {
        return of(newKey(), 0);
    }

    /** A key from the system's entropy. */
    public static byte[] newKey() {
        byte[] key = new byte[KEY_BYTES];
        ENTROPY.nextBytes(key);
        return key;
    }

    /** One of a key's 256 streams: the first counter block is the stream's number, then zeros. */
    public static RandomStream of(byte[] key, int number) {
        return new RandomStream().restart(key, number);
    }

    /** Becomes what {@link #of} would give, at less cost. */
    RandomStream restart(byte[] key, int number) {
        byte[] counter = new byte[16];
        counter[0] = (byte) number;
        try {
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(counter));
            return this;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no AES-256", e);
        }
    }

    /** Puts the stream's next bytes at the start of {@code out}. */
    public void fill(byte[] out, int length) {
        try {
            for (int done = 0; done < length; done += ZEROS.length) {
                cipher.update(ZEROS, 0, Math.min(ZEROS.length, length - done), out, done);
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("the array is too short", e);
        }
    }

    /** The next eight bytes, little-endian. */
    public long nextLong() {
        byte[] word = new byte[Long.BYTES];
        fill(word, word.length);
        return (long) BitPlanes.WORDS.get(word, 0);
    }
}
