package hermes.core.cell;

import hermes.core.pack.KeyId;
import java.util.HexFormat;

/** The first three bytes of a key id, which is all of it that a cell has room for. */
public record KeyTag(int bits) {
    public static final int MAX = 0xFFFFFF;

    public static KeyTag of(KeyId id) {
        return new KeyTag((int) id.fingerprint() & MAX);
    }

    /** The start of the key id's text. */
    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(Integer.reverseBytes(bits)).substring(0, 6);
    }
}
