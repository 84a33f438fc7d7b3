package hermes.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Lets a short input stand for a long, well-formed one, so that mutations hit structure and not residues. A mark and a
 * count stand for that many zeros, which are a valid polynomial in every format.
 */
public final class Shorthand {
    private static final short MARK = (short) 0xfeed;
    private static final int MARK_BYTES = Short.BYTES + Integer.BYTES;
    private static final int MAX_BYTES = 4 << 20;
    private static final int SHORTEST_RUN = 64;

    private static final int MAGIC = 0x4d524889;
    private static final int LENGTH_AT = 8;
    private static final int ENVELOPE_BYTES = 24;

    private Shorthand() {}

    static byte[] shorten(byte[] bytes) {
        ByteBuffer out = ByteBuffer.allocate(bytes.length);
        for (int at = 0; at < bytes.length; ) {
            int end = at;
            while (end < bytes.length && bytes[end] == 0) {
                end++;
            }
            if (end - at >= SHORTEST_RUN) {
                out.putShort(MARK).putInt(end - at);
                at = end;
            } else {
                out.put(bytes[at++]);
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    public static byte[] expand(byte[] input) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteBuffer in = ByteBuffer.wrap(input);
        while (in.hasRemaining()) {
            if (in.remaining() >= MARK_BYTES && in.getShort(in.position()) == MARK) {
                in.getShort();
                out.writeBytes(new byte[Math.max(0, Math.min(in.getInt(), MAX_BYTES - out.size()))]);
            } else {
                out.write(in.get());
            }
        }
        return out.toByteArray();
    }

    /** The input as one envelope, with the right length and checksum. */
    static ByteBuffer envelope(byte[] input) {
        ByteBuffer bytes = ByteBuffer.wrap(expand(input)).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.limit() >= ENVELOPE_BYTES) {
            repairChecksum(bytes.putInt(LENGTH_AT, bytes.limit()), 0);
        }
        return bytes;
    }

    /** The input, with the right checksum on each envelope inside it. */
    public static byte[] withEnvelopes(byte[] input) {
        ByteBuffer bytes = ByteBuffer.wrap(expand(input)).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at + ENVELOPE_BYTES <= bytes.limit(); at++) {
            if (bytes.getInt(at) == MAGIC) {
                repairChecksum(bytes, at);
            }
        }
        return bytes.array();
    }

    private static void repairChecksum(ByteBuffer bytes, int start) {
        int length = bytes.getInt(start + LENGTH_AT);
        if (length >= ENVELOPE_BYTES && length <= bytes.limit() - start) {
            CRC32C crc = new CRC32C();
            crc.update(bytes.array(), start, length - Integer.BYTES);
            bytes.putInt(start + length - Integer.BYTES, (int) crc.getValue());
        }
    }
}
