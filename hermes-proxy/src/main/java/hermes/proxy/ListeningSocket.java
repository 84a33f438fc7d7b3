package hermes.proxy;

import hermes.HermesException;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** The socket on which clients are accepted, and its file if it is a Unix socket. */
final class ListeningSocket implements Closeable {
    private static final int BACKLOG = 512;

    // The kind of file, in the mode that stat(2) gives.
    private static final int KIND_MASK = 0xF000;
    private static final int SOCKET_KIND = 0xC000;

    private final ServerSocketChannel channel;
    private final SocketAddress address;

    ListeningSocket(SocketAddress wanted) throws IOException {
        if (wanted instanceof UnixDomainSocketAddress unix) {
            removeIfStale(unix);
            channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        } else {
            channel = ServerSocketChannel.open();
        }
        try {
            address = channel.bind(wanted, BACKLOG).getLocalAddress();
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw new HermesException("the proxy cannot listen on " + wanted + ": " + e.getMessage(), e);
        }
    }

    SocketAddress address() {
        return address;
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    SocketChannel accept() throws IOException {
        return channel.accept();
    }

    @Override
    public void close() throws IOException {
        channel.close();
        if (address instanceof UnixDomainSocketAddress unix) {
            Files.deleteIfExists(unix.getPath());
        }
    }

    /** A killed proxy leaves its socket's file behind. A live socket, and any other kind of file, must stay. */
    private static void removeIfStale(UnixDomainSocketAddress address) throws IOException {
        Path path = address.getPath();
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                && ((int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & KIND_MASK)
                        == SOCKET_KIND) {
            try {
                SocketChannel.open(address).close();
            } catch (ConnectException nobodyListens) {
                Files.delete(path);
            }
        }
    }
}
