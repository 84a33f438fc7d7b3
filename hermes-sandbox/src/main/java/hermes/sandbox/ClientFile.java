package hermes.sandbox;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The option file for a server's clients. It also carries the port and the password from one start to the next. */
record ClientFile(Path path) {
    static final String HOST = "127.0.0.1";

    void write(int port, String password) throws IOException {
        Folders.writePrivate(path, """
                [client]
                host=%s
                port=%s
                protocol=tcp
                user=hermes
                password=%s

                [mysql]
                database=hermes
                max_allowed_packet=1G
                """.formatted(HOST, port, password));
    }

    /** A setting of an earlier start. */
    String earlier(String name, String otherwise) throws IOException {
        List<String> lines = Files.exists(path) ? Files.readAllLines(path) : List.of();
        return lines.stream()
                .filter(line -> line.matches(name + "=[0-9a-f]+"))
                .map(line -> line.substring(name.length() + 1))
                .findFirst()
                .orElse(otherwise);
    }

    /** The earlier port, or another if that is taken. */
    int freePort() throws IOException {
        return freePort(Integer.parseInt(earlier("port", "0")));
    }

    private static int freePort(int preferred) throws IOException {
        try (ServerSocket socket = new ServerSocket(preferred, 1, InetAddress.getAllByName(HOST)[0])) {
            return socket.getLocalPort();
        } catch (IOException taken) {
            if (preferred == 0) {
                throw taken;
            }
            return freePort(0);
        }
    }
}
