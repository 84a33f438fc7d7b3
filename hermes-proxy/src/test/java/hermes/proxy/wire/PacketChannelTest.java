package hermes.proxy.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketChannelTest {
    private static final int FRAME = 0xFFFFFF;

    @Test
    void aClaimedLengthCostsNoMemory() {
        PacketChannel channel = PacketChannel.toClient(new Memory(new byte[] {-1, -1, -1, 0, 1, 2, 3}, 7));
        long before = allocated();
        try {
            channel.read(1 << 30);
        } catch (IOException e) {
            assertThat(allocated() - before).isLessThan(1 << 20);
            return;
        }
        throw new AssertionError("half a packet was read");
    }

    @Test
    void aPacketOfSeveralFramesIsForwardedInConstantMemory() throws IOException {
        byte[] frames = framed(new byte[2 * FRAME]);
        Memory sink = new Memory(new byte[0], 1);
        PacketChannel source = PacketChannel.toServer(new Memory(frames, 1 << 16));
        PacketChannel target = PacketChannel.toClient(sink);
        sink.written = new ByteArrayOutputStream(frames.length);
        long before = allocated();
        source.forwardTo(target);
        target.flush();
        assertThat(allocated() - before).isLessThan(1 << 20);
        assertThat(Arrays.equals(sink.written.toByteArray(), frames)).isTrue();
        assertThat(frames.length).isEqualTo(2 * FRAME + 3 * 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5, 40_000})
    void aPacketIsTheSameHoweverItsBytesArrive(int piece) throws IOException {
        byte[] payload = new byte[100_000];
        new Random(piece).nextBytes(payload);
        assertThat(PacketChannel.toClient(new Memory(framed(payload), piece)).read(payload.length))
                .isEqualTo(payload);
    }

    @Test
    void aFileIsReadInConstantMemoryAndEndsOnlyWithAnEmptyPacket() throws IOException {
        Memory sent = new Memory(new byte[0], 1);
        PacketChannel client = PacketChannel.toServer(sent);
        for (int length : new int[] {FRAME, 5, 0, 1}) {
            client.write(new byte[length]);
        }
        client.flush();
        PacketChannel channel = PacketChannel.toClient(new Memory(sent.written.toByteArray(), 1 << 16));
        long before = allocated();
        long size = FilePackets.from(channel).transferTo(OutputStream.nullOutputStream());
        assertThat(allocated() - before).isLessThan(1 << 20);
        assertThat(size).isEqualTo(FRAME + 5);
        assertThat(channel.read(1)).hasSize(1);
    }

    @Test
    void theLimitCountsEveryFrame() throws IOException {
        PacketChannel channel = PacketChannel.toClient(new Memory(framed(new byte[FRAME + 2]), 1 << 16));
        assertThatThrownBy(() -> channel.read(FRAME + 1)).isInstanceOf(FatalException.class);
    }

    @Test
    void outputWaitsUntilEitherSideWouldWaitForInput() throws IOException {
        Memory sink = new Memory(new byte[0], 1);
        PacketChannel client = PacketChannel.toClient(sink);
        PacketChannel server = PacketChannel.toServer(new Memory(new byte[] {1, 0, 0, 0, 7, 1, 0, 0, 1, 8}, 10));
        client.pairWith(server);
        server.forwardTo(client);
        server.forwardTo(client);
        assertThat(sink.written.size()).isZero();
        assertThatThrownBy(server::peek).isInstanceOf(EOFException.class);
        assertThat(sink.written.size()).isEqualTo(10);
    }

    private static byte[] framed(byte[] payload) throws IOException {
        Memory memory = new Memory(new byte[0], 1);
        PacketChannel channel = PacketChannel.toServer(memory);
        channel.write(payload);
        channel.flush();
        return memory.written.toByteArray();
    }

    private static long allocated() {
        return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
    }

    /** Gives its input in pieces of at most the given size. */
    private static final class Memory implements ByteChannel {
        private final ByteArrayInputStream input;
        private final int piece;
        private ByteArrayOutputStream written = new ByteArrayOutputStream();

        Memory(byte[] input, int piece) {
            this.input = new ByteArrayInputStream(input);
            this.piece = piece;
        }

        @Override
        public int read(ByteBuffer target) {
            int count = input.read(target.array(), target.position(), Math.min(piece, target.remaining()));
            target.position(target.position() + Math.max(count, 0));
            return count;
        }

        @Override
        public int write(ByteBuffer source) {
            int count = source.remaining();
            written.write(source.array(), source.position(), count);
            source.position(source.limit());
            return count;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }
}
