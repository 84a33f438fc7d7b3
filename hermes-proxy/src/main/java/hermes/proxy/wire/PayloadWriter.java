package hermes.proxy.wire;

import hermes.proxy.handler.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds the content of a packet. */
public final class PayloadWriter {
    private byte[] payload = new byte[128];
    private int length;

    public PayloadWriter u8(int value) {
        return fixed(value, 1);
    }

    public PayloadWriter u16(int value) {
        return fixed(value, 2);
    }

    public PayloadWriter fixed(long value, int width) {
        reserve(width);
        for (int i = 0; i < width; i++) {
            payload[length++] = (byte) (value >>> (8 * i));
        }
        return this;
    }

    public PayloadWriter zeros(int count) {
        reserve(count);
        length += count;
        return this;
    }

    /** A length-encoded integer, unsigned. */
    public PayloadWriter number(long value) {
        if (value < 0 || value >= 1 << 24) {
            return u8(0xFE).fixed(value, 8);
        }
        if (value >= 1 << 16) {
            return u8(0xFD).fixed(value, 3);
        }
        return value >= PayloadReader.NULL ? u8(0xFC).fixed(value, 2) : fixed(value, 1);
    }

    public PayloadWriter bytes(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, payload, length, to - from);
        length += to - from;
        return this;
    }

    public PayloadWriter bytes(Bytes value) {
        reserve(value.length());
        value.copyTo(payload, length);
        length += value.length();
        return this;
    }

    /** A length-encoded string, or the mark for NULL. */
    public PayloadWriter string(@Nullable Bytes value) {
        return value == null ? u8(PayloadReader.NULL) : number(value.length()).bytes(value);
    }

    public PayloadWriter terminated(Bytes value) {
        return bytes(value).u8(0);
    }

    public byte[] toArray() {
        return length == payload.length ? payload : Arrays.copyOf(payload, length);
    }

    private void reserve(int count) {
        if (count > payload.length - length) {
            payload = Arrays.copyOf(payload, Math.max(Math.addExact(length, count), 2 * payload.length));
        }
    }
}
