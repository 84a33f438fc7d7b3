package hermes.core.format;

import hermes.HermesException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/** The two forms in which stored bytes travel: as they are, or as base64. */
public enum Form {
    BINARY,
    TEXT;

    /** The base64 characters that the magic bytes alone decide. */
    private static final byte[] TEXT_MAGIC = Arrays.copyOf(Base64.getEncoder().encode(Envelope.MAGIC), 5);

    /** The form that these bytes are in, if they are stored bytes at all. */
    public static Form of(ByteBuffer bytes) {
        return startsWith(bytes, TEXT_MAGIC) ? TEXT : BINARY;
    }

    /** Whether these bytes start as stored bytes do, in either form. */
    public static boolean recognises(ByteBuffer bytes) {
        return startsWith(bytes, TEXT_MAGIC) || startsWith(bytes, Envelope.MAGIC);
    }

    /** The binary form. Text may be broken into lines, as MySQL's TO_BASE64 does. The buffer is not consumed. */
    public static ByteBuffer toBinary(ByteBuffer bytes) {
        if (of(bytes) == BINARY) {
            return bytes;
        }
        try {
            return Base64.getDecoder().decode(bytes.duplicate());
        } catch (IllegalArgumentException notOneCleanLine) {
            return decodeLines(bytes);
        }
    }

    public byte[] fromBinary(byte[] binary) {
        return this == BINARY ? binary : Base64.getEncoder().encode(binary);
    }

    private static ByteBuffer decodeLines(ByteBuffer text) {
        ByteBuffer joined = ByteBuffer.allocate(text.remaining());
        for (int i = text.position(); i < text.limit(); i++) {
            byte next = text.get(i);
            if (next != '\n' && next != '\r' && next != ' ' && next != '\t') {
                joined.put(next);
            }
        }
        try {
            return Base64.getDecoder().decode(joined.flip());
        } catch (IllegalArgumentException e) {
            throw new HermesException("the ciphertext is cut short or damaged: it is not valid base64");
        }
    }

    private static boolean startsWith(ByteBuffer bytes, byte[] prefix) {
        return bytes.remaining() >= prefix.length
                && bytes.slice(bytes.position(), prefix.length).equals(ByteBuffer.wrap(prefix));
    }
}
