package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import hermes.server.ServiceClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A database server with a keyless service beside it. All sites share one key set. */
record Site(Sandbox sandbox, Keys keys) implements AutoCloseable {
    /** For the tests that run on one engine. */
    static final Engine ENGINE =
            Engine.valueOf(System.getProperty("hermes.engine", "mysql").toUpperCase(Locale.ROOT));

    private static final KeyMaterial KEYS = KeyMaterial.generate(ParameterSet.DEFAULT);
    private static final Map<Engine, Path> TEMPLATES = new EnumMap<>(Engine.class);

    static Site start(Path folder, Engine engine, UnaryOperator<Sandbox.Builder> choices)
            throws IOException, SQLException {
        copy(template(engine), folder);
        Sandbox sandbox = choices.apply(quickToStart(folder, engine)).start();
        return new Site(sandbox, Keys.open(sandbox.keys()));
    }

    private static Sandbox.Builder quickToStart(Path folder, Engine engine) {
        return Sandbox.in(folder)
                .engine(engine)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:-UseFMA")
                .mysqldOptions("--skip-log-bin", "--innodb-buffer-pool-size=128M")
                .mysqldOptions(
                        engine == Engine.MYSQL ? "--innodb-redo-log-capacity=64M" : "--innodb-log-file-size=64M");
    }

    /** A stopped sandbox. To copy one is far quicker than to make a data folder. */
    private static Path template(Engine engine) throws IOException, SQLException {
        if (!TEMPLATES.containsKey(engine)) {
            Path folder = Files.createTempDirectory("hermes");
            new KeyFolder(folder.resolve("keys")).create(KEYS, null);
            quickToStart(folder, engine).start().close();
            // Each copy needs an identity, a port and a password of its own.
            Files.deleteIfExists(folder.resolve("data/auto.cnf"));
            Files.delete(folder.resolve("client.cnf"));
            try (Stream<Path> files = Files.walk(folder)) {
                files.forEach(file -> file.toFile().deleteOnExit());
            }
            TEMPLATES.put(engine, folder);
        }
        return TEMPLATES.get(engine);
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Path copy = to.resolve(from.relativize(file));
                if (Files.isDirectory(file)) {
                    Files.createDirectories(copy);
                } else {
                    Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
                }
            }
        }
    }

    Connection connect() throws SQLException {
        return sandbox.dataSource().getConnection();
    }

    Hermes hermes() {
        return Hermes.of(sandbox.dataSource(), keys);
    }

    /** Runs a statement on a connection of its own, and gives the first column of its rows. */
    <T> List<T> run(String sql, Object... parameters) throws SQLException {
        try (Connection connection = connect()) {
            return run(connection, sql, parameters);
        }
    }

    @SuppressWarnings("unchecked")
    static <T> List<T> run(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<T> column = new ArrayList<>();
            if (statement.execute()) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    column.add((T) rows.getObject(1));
                }
            }
            return column;
        }
    }

    static long connectionId(Connection connection) throws SQLException {
        return Site.<Number>run(connection, "SELECT CONNECTION_ID()").get(0).longValue();
    }

    /** The decrypted result of a query for one total. */
    long sum(String query, Object... parameters) throws SQLException {
        return hermes().decrypt(query, parameters).orElseThrow().longValueExact();
    }

    static void await(String what, Callable<Boolean> condition) throws Exception {
        boolean holds = condition.call();
        for (int tries = 0; !holds && tries < 6000; tries++) {
            Thread.sleep(20);
            holds = condition.call();
        }
        assertThat(holds).as(what).isTrue();
    }

    void awaitEmptyHandleTable() throws Exception {
        await("the handle table is empty", () -> {
            try (ServiceClient service = new ServiceClient(sandbox.socket())) {
                return service.status().contains("\"held\":0,\"running\":0,\"bytes\":0,");
            }
        });
    }

    static void printTime(String what, long startNanos) {
        System.out.printf("%6d ms  %s%n", (System.nanoTime() - startNanos) / 1_000_000, what);
    }

    @Override
    public void close() throws IOException {
        sandbox.database().kill();
        sandbox.service().kill();
        sandbox.close();
    }
}
