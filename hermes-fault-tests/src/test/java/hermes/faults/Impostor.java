package hermes.faults;

import hermes.server.protocol.Reply;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** Listens in place of a dead service, and gives one request a fixed reply. */
final class Impostor implements AutoCloseable {
    private final ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    private final CompletableFuture<Void> served = new CompletableFuture<>();

    /** @param hangUp whether it then hangs up, or falls silent until its peer does */
    Impostor(Path socket, byte[] reply, boolean hangUp) throws IOException {
        Files.deleteIfExists(socket);
        listener.bind(UnixDomainSocketAddress.of(socket));
        new Thread(() -> serve(reply, hangUp)).start();
    }

    /** The start of a frame that claims a body of this size, and has none. */
    static byte[] frame(Reply.Builder reply, int bodyBytes) {
        return frame(reply.build().toByteArray(), bodyBytes);
    }

    static byte[] frame(byte[] header, int bodyBytes) {
        return ByteBuffer.allocate(8 + header.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(header.length)
                .putInt(bodyBytes)
                .put(header)
                .array();
    }

    private void serve(byte[] reply, boolean hangUp) {
        try (SocketChannel peer = listener.accept()) {
            ByteBuffer sizes =
                    ByteBuffer.wrap(Channels.newInputStream(peer).readNBytes(8)).order(ByteOrder.LITTLE_ENDIAN);
            Channels.newInputStream(peer).readNBytes(sizes.getInt() + sizes.getInt());
            peer.write(ByteBuffer.wrap(reply));
            served.complete(null);
            if (!hangUp) {
                peer.read(ByteBuffer.allocate(1));
            }
        } catch (IOException | RuntimeException e) {
            served.completeExceptionally(e);
        }
    }

    /** Fails unless the reply was sent. */
    @Override
    public void close() throws IOException {
        listener.close();
        served.join();
    }
}
