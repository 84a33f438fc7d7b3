package hermes.server;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** Sends an empty frame to a socket and prints what happens. It needs only the JDK, so any user can run a copy. */
final class Knock {
    private Knock() {}

    public static void main(String[] socket) {
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket[0]))) {
            try {
                channel.write(ByteBuffer.allocate(8));
            } catch (IOException hungUp) {
                // The reason is still there to read.
            }
            ByteBuffer reply = ByteBuffer.allocate(1024);
            channel.read(reply);
            System.out.write(reply.array(), 0, reply.position());
            System.out.flush();
        } catch (IOException e) {
            System.out.println(e.getMessage());
        }
    }
}
