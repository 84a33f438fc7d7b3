package hermes.sql.twin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

/** A relay in front of a server, which records every byte that the server is sent. */
public final class Tap implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ByteArrayOutputStream heard = new ByteArrayOutputStream();

    private final Map<String, Consumer<String>> interludes = new ConcurrentHashMap<>();

    /** What one connection sends. */
    private final class Listening extends OutputStream {
        private Consumer<String> interlude = command -> {};

        @Override
        public void write(int single) {
            write(new byte[] {(byte) single}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int count) {
            String command = new String(bytes, from, count, ISO_8859_1);
            interlude.accept(command);
            heard.write(bytes, from, count);
            for (String word : interludes.keySet()) {
                if (command.contains(word)) {
                    interlude = interludes.remove(word);
                }
            }
        }
    }

    public Tap(int port) throws IOException {
        start(() -> {
            while (true) {
                Socket near = listener.accept();
                Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
                start(() -> copy(near, far, new Listening()));
                start(() -> copy(far, near, OutputStream.nullOutputStream()));
            }
        });
    }

    public InetSocketAddress address() {
        return new InetSocketAddress("127.0.0.1", listener.getLocalPort());
    }

    /** From now on, hands over all that this session, or its proxy, sends, before the server gets it. */
    public void beforeEachCommand(Connection session, Consumer<String> interlude) throws SQLException {
        String word = UUID.randomUUID().toString();
        interludes.put(word, interlude);
        Seen.rows(session, "DO '" + word + "'");
    }

    /** All since the last call, with one character for each byte. */
    public String take() {
        synchronized (heard) {
            String text = heard.toString(ISO_8859_1);
            heard.reset();
            return text;
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static void start(Callable<Void> task) {
        Thread thread = new Thread(new FutureTask<>(task));
        thread.setDaemon(true);
        thread.start();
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
