package hermes.core.cell;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HKDF with SHA-256 and no salt (RFC 5869), for keys of one block. Java has it only from release 25. */
final class Hkdf {
    private static final int BYTES = 32;

    private final byte[] extracted;

    Hkdf(byte[] secret) {
        extracted = hmac(new byte[BYTES], secret);
    }

    /** 32 bytes for one purpose. */
    byte[] key(String purpose) {
        return hmac(extracted, (purpose + "\1").getBytes(StandardCharsets.US_ASCII));
    }

    static byte[] hmac(byte[] key, byte[] message) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has HMAC-SHA256", e);
        }
    }
}
