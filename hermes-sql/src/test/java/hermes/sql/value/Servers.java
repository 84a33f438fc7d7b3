package hermes.sql.value;

import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** One plain server of each engine, shared by the tests and stopped with the JVM. */
final class Servers {
    private static final Map<Engine, DatabaseServer> RUNNING = new ConcurrentHashMap<>();

    private Servers() {}

    static synchronized Client connect(Engine engine) throws Exception {
        if (!RUNNING.containsKey(engine)) {
            Path folder = Files.createTempDirectory("hermes-value");
            List<String> options = List.of(
                    "--skip-log-bin",
                    "--performance-schema=OFF",
                    "--innodb-buffer-pool-size=64M",
                    "--innodb-flush-log-at-trx-commit=0",
                    engine == Engine.MYSQL ? "--innodb-redo-log-capacity=32M" : "--innodb-log-file-size=16M");
            DatabaseServer server = new DatabaseServer(folder, engine, options, Map.of(), line -> {});
            Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(server, folder)));
            server.start();
            RUNNING.put(engine, server);
        }
        return new Client(RUNNING.get(engine).port(), RUNNING.get(engine).password());
    }

    private static void remove(DatabaseServer server, Path folder) {
        server.kill();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
