package hermes.proxy.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** The file of a LOAD DATA LOCAL: packets of any size, and then an empty one. */
public final class FilePackets {
    /** Under the least max_allowed_packet that a server can have. */
    private static final int SENT_BYTES = 1000;

    private FilePackets() {}

    /** It holds no packet, so a file needs no part of the budget for commands. Closing it discards the rest. */
    public static InputStream from(PacketChannel channel) {
        return new InputStream() {
            private final byte[] one = new byte[1];
            private int left;
            private boolean continued;
            private boolean ended;

            @Override
            public int read() throws IOException {
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (length == 0 || ended) {
                    return length == 0 ? 0 : -1;
                }
                // After a failure the place in the stream is lost, and closing must not read on.
                ended = true;
                while (left == 0) {
                    left = channel.readHeader();
                    if (left == 0 && !continued) {
                        return -1;
                    }
                    continued = left == PacketChannel.FULL_FRAME;
                }
                int count = channel.readSome(target, offset, Math.min(length, left));
                left -= count;
                ended = false;
                return count;
            }

            @Override
            public void close() throws IOException {
                transferTo(OutputStream.nullOutputStream());
            }
        };
    }

    /** Closing it ends the file. */
    public static OutputStream to(PacketChannel channel) {
        return new OutputStream() {
            private final byte[] packet = new byte[SENT_BYTES];
            private int filled;
            private boolean ended;

            @Override
            public void write(int value) throws IOException {
                packet[filled++] = (byte) value;
                if (filled == packet.length) {
                    send();
                }
            }

            @Override
            public void write(byte[] source, int offset, int length) throws IOException {
                for (int i = 0; i < length; i++) {
                    write(source[offset + i]);
                }
            }

            @Override
            public void close() throws IOException {
                if (!ended) {
                    ended = true;
                    if (filled > 0) {
                        send();
                    }
                    send();
                }
            }

            private void send() throws IOException {
                channel.write(Arrays.copyOf(packet, filled));
                filled = 0;
            }
        };
    }
}
