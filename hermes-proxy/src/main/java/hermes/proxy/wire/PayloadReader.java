package hermes.proxy.wire;

import hermes.proxy.handler.Bytes;
import org.jspecify.annotations.Nullable;

/** Reads the fields of a packet. Integers are little-endian, and no length is believed beyond the packet's end. */
public final class PayloadReader {
    static final int NULL = 0xFB;

    private final byte[] payload;
    private int position;

    public PayloadReader(byte[] payload) {
        this.payload = payload;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return payload.length - position;
    }

    public PayloadReader skip(long count) throws FatalException {
        if (count < 0 || count > remaining()) {
            throw FatalException.malformed();
        }
        position += (int) count;
        return this;
    }

    public int u8() throws FatalException {
        return (int) fixed(1);
    }

    public int u16() throws FatalException {
        return (int) fixed(2);
    }

    /** An unsigned integer of up to eight bytes. */
    public long fixed(int width) throws FatalException {
        skip(width);
        long value = 0;
        for (int i = 1; i <= width; i++) {
            value = (value << 8) | (payload[position - i] & 0xFF);
        }
        return value;
    }

    /** A length-encoded integer. */
    public long number() throws FatalException {
        int first = u8();
        return switch (first) {
            case 0xFC -> fixed(2);
            case 0xFD -> fixed(3);
            case 0xFE -> fixed(8);
            case NULL, 0xFF -> throw FatalException.malformed();
            default -> first;
        };
    }

    public Bytes bytes(long count) throws FatalException {
        int start = position;
        skip(count);
        return Bytes.of(payload, start, position);
    }

    /** A length-encoded string. */
    public Bytes string() throws FatalException {
        return bytes(number());
    }

    public @Nullable Bytes stringOrNull() throws FatalException {
        if (remaining() > 0 && (payload[position] & 0xFF) == NULL) {
            position++;
            return null;
        }
        return string();
    }

    /** A string up to a zero byte, or to the packet's end, where some programs leave the zero out. */
    public Bytes terminated() {
        int end = position;
        while (end < payload.length && payload[end] != 0) {
            end++;
        }
        Bytes text = Bytes.of(payload, position, end);
        position = Math.min(end + 1, payload.length);
        return text;
    }

    public Bytes rest() throws FatalException {
        return bytes(remaining());
    }
}
