package hermes.core.format;

import hermes.HermesException;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The header and checksum around everything that is stored. */
public final class Envelope {
    /** The format version that this build writes. */
    public static final int VERSION = 1;

    /** The first byte is no text in any encoding that MySQL would let through unchanged. */
    static final byte[] MAGIC = {(byte) 0x89, 'H', 'R', 'M'};

    static final int HEADER_BYTES = 20;
    static final int CHECKSUM_BYTES = 4;
    private static final int KIND_AT = MAGIC.length + 1;

    /** A set's code is its index plus one; 0 stands for no key. */
    private static final List<ParameterSet> PARAMETER_SETS = List.of(ParameterSet.DEFAULT, ParameterSet.LARGE);

    private Envelope() {}

    static void writeHeader(ByteBuffer out, Kind kind, @Nullable KeyId keyId, int scale) {
        out.put(MAGIC).put((byte) VERSION).put((byte) kind.code);
        out.put((byte) (keyId == null ? 0 : PARAMETER_SETS.indexOf(keyId.parameters()) + 1));
        out.put((byte) scale).putInt(out.capacity()).putLong(keyId == null ? 0 : keyId.fingerprint());
    }

    /**
     * The kind that stored bytes claim to be, in either form, with nothing checked; -1 if they are too short to say.
     */
    static int kindCode(ByteBuffer bytes) {
        ByteBuffer start = bytes.slice(bytes.position(), Math.min(bytes.remaining(), 8));
        ByteBuffer binary = start.remaining() < 8 ? start.limit(0) : Form.toBinary(start);
        return binary.remaining() > KIND_AT ? binary.get(binary.position() + KIND_AT) : -1;
    }

    static int checksum(ByteBuffer envelope) {
        CRC32C crc = new CRC32C();
        crc.update(envelope.slice(0, envelope.limit() - CHECKSUM_BYTES));
        return (int) crc.getValue();
    }

    /**
     * Checks an envelope, and gives a reader of its body.
     *
     * @param bytes a buffer that has an array, which is not consumed
     * @param noun what the caller expects, for messages
     */
    static Reader open(ByteBuffer bytes, String noun) {
        ByteBuffer in = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
        int length = in.remaining();
        int compared = Math.min(length, MAGIC.length);
        if (length == 0 || !in.slice(0, compared).equals(ByteBuffer.wrap(MAGIC, 0, compared))) {
            throw HermesException.of("this is no Hermes %s, or its start is damaged", noun);
        }
        if (length < HEADER_BYTES + CHECKSUM_BYTES) {
            throw HermesException.of("the %s is cut short: it has only %d bytes", noun, length);
        }
        in.position(MAGIC.length);
        int version = Byte.toUnsignedInt(in.get());
        if (version != VERSION) {
            throw HermesException.of(
                    "the %s has format version %d, and this Hermes reads version %d: it is newer or damaged",
                    noun, version, VERSION);
        }
        int kindCode = in.get();
        int setCode = in.get();
        int scale = Byte.toUnsignedInt(in.get());
        long stated = Integer.toUnsignedLong(in.getInt());
        long fingerprint = in.getLong();
        if (stated > length) {
            throw HermesException.of("the %s is cut short or damaged: it has %d of its %d bytes", noun, length, stated);
        }
        if (stated < length || in.getInt(length - CHECKSUM_BYTES) != checksum(in)) {
            throw HermesException.of("the %s is damaged: its checksum does not match", noun);
        }
        Kind kind = Arrays.stream(Kind.values())
                .filter(k -> k.code == kindCode)
                .findAny()
                .orElse(null);
        if (kind == null || setCode < 0 || setCode > PARAMETER_SETS.size()) {
            throw HermesException.of("the %s is of a kind or parameter set that this Hermes does not know", noun);
        }
        KeyId keyId = setCode == 0 ? null : new KeyId(PARAMETER_SETS.get(setCode - 1), fingerprint);
        return new Reader(in.limit(length - CHECKSUM_BYTES), noun, kind, keyId, scale);
    }
}
