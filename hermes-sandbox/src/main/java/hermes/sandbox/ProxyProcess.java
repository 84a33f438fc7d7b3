package hermes.sandbox;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code hermes proxy} in a JVM of its own, with the sandbox's account and keys. */
public final class ProxyProcess implements AutoCloseable {
    /** By name, since the command depends on this module. */
    private static final String COMMAND = "hermes.cli.Main";

    private final Path folder;
    private final DatabaseServer database;
    private final Path keys;
    private int port;
    private @Nullable Child process;

    ProxyProcess(Path folder, DatabaseServer database, Path keys) {
        this.folder = folder;
        this.database = database;
        this.keys = keys;
    }

    void start() throws IOException {
        ClientFile file = new ClientFile(clientFile());
        port = file.freePort();
        List<String> words =
                Stream.concat(Stream.of("proxy"), arguments().stream()).toList();
        Child started = Child.java("the proxy", List.of(), COMMAND, words, log());
        process = started;
        Files.writeString(pidFile(), started.pid() + "\n");
        file.write(port, database.password());
        started.await(() -> started.output().contains(" is ready on "));
    }

    /** The arguments of {@code hermes proxy}. */
    public List<String> arguments() {
        return List.of(
                "--listen",
                ClientFile.HOST + ":" + port,
                "--defaults-file",
                database.clientFile().toString(),
                "--database",
                "hermes",
                "--keys",
                keys.toString());
    }

    /** A MySQL option file with all that a client of the proxy needs. */
    public Path clientFile() {
        return folder.resolve("proxy.cnf");
    }

    public int port() {
        return port;
    }

    public Path log() {
        return folder.resolve("proxy.log");
    }

    public boolean isRunning() {
        return process != null && process.isAlive();
    }

    @Override
    public void close() throws IOException {
        if (process != null) {
            process.stop();
            Files.deleteIfExists(pidFile());
        }
    }

    private Path pidFile() {
        return folder.resolve("proxy.pid");
    }
}
