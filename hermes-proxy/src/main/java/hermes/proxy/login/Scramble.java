package hermes.proxy.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/** The two proofs of a password. Each is H(password), masked by a hash of its hash and a nonce. */
enum Scramble {
    NATIVE("mysql_native_password", "SHA-1"),
    SHA2("caching_sha2_password", "SHA-256");

    static final int NONCE_BYTES = 20;

    // The packets of an exchange, and what caching_sha2_password says in MORE_DATA.
    static final int SWITCH = 0xFE;
    static final int MORE_DATA = 0x01;
    static final int SEND_KEY = 2;
    static final int FAST_SUCCESS = 3;
    static final int SEND_PASSWORD = 4;

    private static final SecureRandom RANDOM = new SecureRandom();

    private final String plugin;
    private final String algorithm;

    Scramble(String plugin, String algorithm) {
        this.plugin = plugin;
        this.algorithm = algorithm;
    }

    static @Nullable Scramble named(Bytes plugin) {
        return plugin.equals(NATIVE.plugin()) ? NATIVE : plugin.equals(SHA2.plugin()) ? SHA2 : null;
    }

    static Scramble namedOrNative(Bytes plugin) {
        return named(plugin) == SHA2 ? SHA2 : NATIVE;
    }

    /** Printable, since some clients read a nonce as a string. That leaves 131 bits. */
    static Bytes newNonce() {
        byte[] nonce = new byte[NONCE_BYTES];
        for (int i = 0; i < nonce.length; i++) {
            nonce[i] = (byte) RANDOM.nextInt('!', '~' + 1);
        }
        return Bytes.of(nonce);
    }

    Bytes plugin() {
        return Bytes.utf8(plugin);
    }

    Bytes proof(String password, Bytes nonce) {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has " + algorithm, e);
        }
        byte[] proof = digest.digest(password.getBytes(UTF_8));
        byte[] twice = digest.digest(proof);
        digest.update(this == NATIVE ? nonce.toArray() : twice);
        byte[] mask = digest.digest(this == NATIVE ? twice : nonce.toArray());
        for (int i = 0; i < proof.length; i++) {
            proof[i] ^= mask[i];
        }
        return password.isEmpty() ? Bytes.EMPTY : Bytes.of(proof);
    }
}
