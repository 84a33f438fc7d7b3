package hermes.client.packs;

import hermes.HermesException;
import hermes.client.keys.KeyChain;
import hermes.core.pack.Pack;
import java.math.BigDecimal;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Changes a pack by encrypting it anew. For the key holder that sends no more than one encrypted operand would, however
 * many values change, and it leaves no dead slot and no added noise.
 */
public final class PackEdit {
    private final KeyChain keys;
    private final String keyId;
    private final int scale;
    private final NavigableMap<Long, BigDecimal> values;

    private PackEdit(KeyChain keys, String keyId, int scale, NavigableMap<Long, BigDecimal> values) {
        this.keys = keys;
        this.keyId = keyId;
        this.scale = scale;
        this.values = values;
    }

    public static PackEdit ofNew(KeyChain keys, String keyId, int scale) {
        return new PackEdit(keys, keyId, scale, new TreeMap<>());
    }

    /** Fails unless it is a keyed pack under this key, and of this scale. */
    public static PackEdit of(KeyChain keys, String keyId, int scale, byte[] ciphertext) {
        Pack pack = PackValues.read(ciphertext, scale);
        if (!pack.keyId().toString().equals(keyId)) {
            throw HermesException.of("a pack is under key %s, not %s; run hermes verify", pack.keyId(), keyId);
        }
        return new PackEdit(keys, keyId, scale, Packs.decrypt(keys, pack));
    }

    /** How many rows a range under this key has room for. */
    public static int capacity(KeyChain keys, String keyId) {
        return keys.byId(keyId).packer().keyId().parameters().capacity();
    }

    /** Whether a row of this number, or of a later one, has a value. */
    public boolean reaches(long row) {
        return values.ceilingKey(row) != null;
    }

    /** Gives a row its value, or with null takes that out. */
    public void set(long row, @Nullable BigDecimal value) {
        if (value == null) {
            values.remove(row);
        } else {
            values.put(row, value);
        }
    }

    public byte[] encrypt() {
        return Packs.encrypt(keys.byId(keyId).unpacker().packer(), scale, values);
    }
}
