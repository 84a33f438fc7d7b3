package hermes.fuzz;

import hermes.proxy.handler.Bytes;
import hermes.proxy.login.LoginReaders;
import hermes.proxy.wire.Execution;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PrepareOk;
import hermes.proxy.wire.Replies;
import hermes.proxy.wire.Rows;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A stream of the MySQL protocol's packets, which arrives a few bytes at a time. The first byte of each chooses one of
 * the proxy's readers for the rest, and the second is a count of parameters or columns.
 */
public final class PacketTarget implements Target {
    private static final int LIMIT = 64 << 20;

    public static void fuzzerTestOneInput(byte[] input) {
        new PacketTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        return Stream.of(
                        "\0\0\n8.0.0\0\1\0\0\0abcdefgh\0\377\367-\2\0\377\0\25" + "\0".repeat(10)
                                + "ijklmnopqrst\0caching_sha2_password\0",
                        "\1\0\10\202\0\0\0\0\0\0-" + "\0".repeat(23) + "app\0\2abdb\0",
                        "\2\4\27\1\0\0\0\0\1\0\0\0\0\1\3\0\14\0\366\0\13\0\1\0\0\0\4\350\7\2\35\0031.5\0",
                        "\3\0\0\0\0\2\0\0\0",
                        "\4\0\376\0\0\2\0",
                        "\5\0\377\50\4#42000no",
                        "\6\0\3def\0\0\0\1n\0\14?\0\4\0\0\0\375\0\0\0\0\0",
                        "\7\0\0\1\0\0\0\1\0\1\0\0\0\0",
                        "\10\2\4last\373")
                .map(packet -> ((char) packet.length() + "\0\0\0" + packet).getBytes(StandardCharsets.ISO_8859_1))
                .toList();
    }

    @Override
    public boolean accepts(byte[] input) {
        Trickle stream = new Trickle(ByteBuffer.wrap(Shorthand.expand(input)));
        PacketChannel channel = input.length % 2 == 0 ? PacketChannel.toClient(stream) : PacketChannel.toServer(stream);
        boolean any = false;
        try {
            while (true) {
                byte[] packet = channel.read(LIMIT);
                if (packet.length >= 2) {
                    read(packet[0], Byte.toUnsignedInt(packet[1]), Arrays.copyOfRange(packet, 2, packet.length));
                    any = true;
                }
            }
        } catch (EOFException end) {
            return any;
        } catch (IOException refused) {
            return false;
        }
    }

    private static void read(int reader, int count, byte[] packet) throws IOException {
        switch (reader) {
            case 0 -> LoginReaders.greeting(packet);
            case 1 -> LoginReaders.request(packet);
            case 2 -> {
                Execution execution = new Execution(packet, count, Bytes.EMPTY);
                execution.asksForCursor();
                if (execution.isTyped()) {
                    execution.packetAfter(Bytes.EMPTY);
                    execution.parameters(Map.of());
                }
            }
            case 3 -> Replies.readOk(packet);
            case 4 -> Replies.readEof(packet);
            case 5 -> Replies.readError(packet);
            case 6 -> Replies.readColumn(packet, count == 0 ? 0 : -1);
            case 7 -> PrepareOk.read(packet);
            default -> Rows.readText(packet, count);
        }
    }

    private record Trickle(ByteBuffer bytes) implements ByteChannel {
        @Override
        public int read(ByteBuffer target) {
            int count = Math.min(Math.min(target.remaining(), bytes.remaining()), 1 + bytes.position() % 997);
            target.put(bytes.slice(bytes.position(), count));
            bytes.position(bytes.position() + count);
            return count == 0 && !bytes.hasRemaining() ? -1 : count;
        }

        @Override
        public int write(ByteBuffer source) {
            throw new AssertionError("a reader wrote");
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }
}
