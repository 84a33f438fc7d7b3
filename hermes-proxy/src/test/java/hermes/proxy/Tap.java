package hermes.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;

/** A TCP relay in front of a server, which records all that the server is sent. */
final class Tap implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, Servers.LOOPBACK);
    private final ByteArrayOutputStream heard = new ByteArrayOutputStream();

    Tap(InetSocketAddress server) throws IOException {
        Servers.inBackground(() -> {
            while (true) {
                Socket near = listener.accept();
                Socket far = new Socket(server.getAddress(), server.getPort());
                Servers.inBackground(() -> copy(near, far, heard));
                Servers.inBackground(() -> copy(far, near, OutputStream.nullOutputStream()));
            }
        });
    }

    SocketAddress address() {
        return listener.getLocalSocketAddress();
    }

    /** One character for each byte. */
    String heard() {
        return heard.toString(ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static Void copy(Socket from, Socket to, OutputStream record) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                record.write(buffer, 0, count);
                to.getOutputStream().write(buffer, 0, count);
            }
        }
        return null;
    }
}
