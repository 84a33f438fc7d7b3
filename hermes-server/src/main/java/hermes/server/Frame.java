package hermes.server;

import com.google.protobuf.MessageLite;
import hermes.HermesException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The sizes at the start of a frame. */
record Frame(int headerBytes, int bodyBytes) {
    static final int PREFIX_BYTES = 2 * Integer.BYTES;
    static final int MAX_HEADER_BYTES = 1024;
    static final int MAX_BODY_BYTES = 128 << 20;

    Frame {
        if (headerBytes < 0 || headerBytes > MAX_HEADER_BYTES) {
            throw new HermesException("the frame is malformed: its header is too large");
        }
        if (bodyBytes < 0 || bodyBytes > MAX_BODY_BYTES) {
            throw HermesException.of("the request is too large: the limit is %d MiB", MAX_BODY_BYTES >> 20);
        }
    }

    static Frame parse(ByteBuffer prefix) {
        prefix.order(ByteOrder.LITTLE_ENDIAN);
        return new Frame(prefix.getInt(0), prefix.getInt(Integer.BYTES));
    }

    /** All of a frame that comes before its body. */
    static ByteBuffer start(MessageLite header, int bodyBytes) {
        byte[] bytes = header.toByteArray();
        return ByteBuffer.allocate(PREFIX_BYTES + bytes.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(bytes.length)
                .putInt(bodyBytes)
                .put(bytes)
                .flip();
    }

    int size() {
        return headerBytes + bodyBytes;
    }
}
