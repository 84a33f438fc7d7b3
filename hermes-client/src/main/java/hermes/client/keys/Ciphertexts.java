package hermes.client.keys;

import hermes.HermesException;
import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Pack;
import hermes.core.pack.Value;
import java.nio.ByteBuffer;

/** Reads ciphertexts, in binary or as the bytes of their base64. */
public final class Ciphertexts {
    private Ciphertexts() {}

    public static Value read(byte[] ciphertext) {
        return ValueFormat.read(Form.toBinary(ByteBuffer.wrap(ciphertext)));
    }

    public static Pack readPack(byte[] ciphertext) {
        Value value = read(ciphertext);
        if (value instanceof Pack pack) {
            return pack;
        }
        throw HermesException.of("wrong kind of ciphertext: expected a pack, not a %s", value.kind());
    }
}
