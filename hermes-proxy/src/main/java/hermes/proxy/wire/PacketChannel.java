package hermes.proxy.wire;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.Arrays;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * One side of a session, as buffered packets. A packet travels in frames of up to 16 MB, each with a length and a
 * sequence number, and ends with the first frame that is not full.
 *
 * <p>Output leaves when the buffer is full, or when this channel or its partner is about to wait for input. So a short
 * answer costs one write, and nothing is held back while the thread sleeps.
 */
public final class PacketChannel {
    static final int FULL_FRAME = 0xFFFFFF;

    private static final int HEADER = 4;
    private static final int BUFFER = 32 << 10;

    private final byte[] input = new byte[BUFFER];
    private final byte[] output = new byte[BUFFER];
    private final boolean checksOrder;
    private ByteChannel channel;
    private @Nullable PacketChannel partner;
    private int position;
    private int end;
    private int filled;
    private int sequence;

    private PacketChannel(ByteChannel channel, boolean checksOrder) {
        this.channel = channel;
        this.checksOrder = checksOrder;
    }

    public static PacketChannel toClient(ByteChannel channel) {
        return new PacketChannel(channel, true);
    }

    /** The order is not checked, since a server that hangs up sends its last error out of turn. */
    public static PacketChannel toServer(ByteChannel channel) {
        return new PacketChannel(channel, false);
    }

    public void pairWith(PacketChannel other) {
        partner = other;
        other.partner = this;
    }

    /** Goes on under TLS. What was read ahead belongs to the handshake, and is never taken for a packet. */
    public void startTls(SSLEngine engine) throws IOException {
        flush();
        ByteBuffer readAhead = ByteBuffer.wrap(input, position, end - position);
        position = end;
        channel = TlsChannel.open(channel, engine, readAhead);
    }

    /** Sequence numbers start again with each command. */
    public void startCommand() {
        sequence = 0;
    }

    /** The length of the next packet's first frame, which stays unread. */
    public int peekLength() throws IOException {
        await(HEADER);
        return (input[position] & 0xFF) | ((input[position + 1] & 0xFF) << 8) | ((input[position + 2] & 0xFF) << 16);
    }

    /** The most memory that {@link #read} takes for the next packet: none if its header is enough to refuse it. */
    public int peekSize(int limit) throws IOException {
        int length = peekLength();
        if (length > limit) {
            return 0;
        }
        return length == FULL_FRAME ? limit : length;
    }

    /** The first byte of the next packet, which stays unread; -1 if it is empty. */
    public int peek() throws IOException {
        if (peekLength() == 0) {
            return -1;
        }
        await(HEADER + 1);
        return input[position + HEADER] & 0xFF;
    }

    /** Reads a whole packet. Memory grows with the bytes that have come, never with the length that was claimed. */
    public byte[] read(int limit) throws IOException {
        byte[] payload = new byte[0];
        int size = 0;
        int length;
        do {
            length = readHeader();
            if (length > limit - size) {
                throw new FatalException(
                        1153, "08S01", "Got a packet bigger than the proxy's limit of " + limit + " bytes");
            }
            int total = size + length;
            while (size < total) {
                int count = available(total - size);
                if (size + count > payload.length) {
                    payload = Arrays.copyOf(payload, Math.min(total, Math.max(size + count, 2 * size)));
                }
                size += readSome(payload, size, count);
            }
        } while (length == FULL_FRAME);
        return payload;
    }

    /** Moves a packet of any size to the other side, through the buffers alone. */
    public void forwardTo(PacketChannel target) throws IOException {
        int length;
        do {
            length = readHeader();
            target.writeHeader(length);
            for (int left = length; left > 0; ) {
                int count = available(left);
                target.put(input, position, count);
                position += count;
                left -= count;
            }
        } while (length == FULL_FRAME);
    }

    public void write(PayloadWriter payload) throws IOException {
        write(payload.toArray());
    }

    public void write(byte[] payload) throws IOException {
        int offset = 0;
        int length;
        do {
            length = Math.min(FULL_FRAME, payload.length - offset);
            writeHeader(length);
            put(payload, offset, length);
            offset += length;
        } while (length == FULL_FRAME);
    }

    public void flush() throws IOException {
        if (filled > 0) {
            ByteBuffer pending = ByteBuffer.wrap(output, 0, filled);
            filled = 0;
            while (pending.hasRemaining()) {
                channel.write(pending);
            }
        }
    }

    /** Reads at least one of the wanted bytes of a frame whose header has been read, and gives their number. */
    int readSome(byte[] target, int offset, int wanted) throws IOException {
        int count = available(wanted);
        System.arraycopy(input, position, target, offset, count);
        position += count;
        return count;
    }

    /** Gives the frame's length. */
    int readHeader() throws IOException {
        int length = peekLength();
        int number = input[position + 3] & 0xFF;
        boolean inOrder = number == (sequence & 0xFF);
        position += HEADER;
        sequence = number + 1;
        if (checksOrder && !inOrder) {
            throw new FatalException(1156, "08S01", "Got packets out of order");
        }
        return length;
    }

    private void writeHeader(int length) throws IOException {
        if (BUFFER - filled < HEADER) {
            flush();
        }
        output[filled++] = (byte) length;
        output[filled++] = (byte) (length >> 8);
        output[filled++] = (byte) (length >> 16);
        output[filled++] = (byte) sequence++;
    }

    private void put(byte[] source, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (filled == BUFFER) {
                flush();
            }
            int count = Math.min(length - done, BUFFER - filled);
            System.arraycopy(source, offset + done, output, filled, count);
            filled += count;
            done += count;
        }
    }

    /** How many of the wanted bytes are in the buffer: at least one. */
    private int available(int wanted) throws IOException {
        await(1);
        return Math.min(wanted, end - position);
    }

    private void await(int count) throws IOException {
        while (end - position < count) {
            if (partner != null) {
                partner.flush();
            }
            flush();
            System.arraycopy(input, position, input, 0, end - position);
            end -= position;
            position = 0;
            int read = channel.read(ByteBuffer.wrap(input, end, BUFFER - end));
            if (read < 0) {
                throw new EOFException("the connection was closed");
            }
            end += read;
        }
    }
}
