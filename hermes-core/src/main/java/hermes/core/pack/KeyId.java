package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.PublicKey;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names a key set: its parameters, and the first eight bytes of the SHA-256 of its packed public key. */
public record KeyId(ParameterSet parameters, long fingerprint) {
    public static KeyId of(ParameterSet parameters, PublicKey key) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * key.b().ring().packedBytes());
        key.b().packInto(bytes);
        key.a().packInto(bytes);
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(bytes.array());
            return new KeyId(
                    parameters,
                    ByteBuffer.wrap(digest).order(ByteOrder.LITTLE_ENDIAN).getLong());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** Refuses a value under any other key. */
    public void require(Value value) {
        if (!equals(value.keyId())) {
            throw HermesException.of("the %s is under another key: %s, not %s", value.kind(), value.keyId(), this);
        }
    }

    /** The fingerprint's bytes in hexadecimal. */
    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(Long.reverseBytes(fingerprint));
    }
}
