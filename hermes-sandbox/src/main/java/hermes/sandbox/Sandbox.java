package hermes.sandbox;

import hermes.HermesException;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A database server with Hermes installed, a service, and keys, all in one folder that can be opened again. */
public final class Sandbox implements AutoCloseable {
    private static final int MAX_SOCKET_BYTES = 100;

    private final Path folder;
    private final Path socket;
    private final DatabaseServer database;
    private final ServiceProcess service;
    private final ProxyProcess proxy;
    private final Teardown undo;

    private Sandbox(
            Path folder,
            Path socket,
            DatabaseServer database,
            ServiceProcess service,
            ProxyProcess proxy,
            Teardown undo) {
        this.folder = folder;
        this.socket = socket;
        this.database = database;
        this.service = service;
        this.proxy = proxy;
        this.undo = undo;
    }

    /** A sandbox in this folder, which is made if it is missing. */
    public static Builder in(Path folder) {
        return new Builder(folder.toAbsolutePath().normalize(), false);
    }

    /** A sandbox whose folder is deleted when it is closed. */
    public static Builder throwaway() throws IOException {
        return new Builder(Files.createTempDirectory("hermes"), true);
    }

    /** The choices for a sandbox. By default it is keyless, on MySQL. */
    public static final class Builder {
        private final Path folder;
        private final boolean throwaway;
        private final List<String> mysqldOptions = new ArrayList<>();
        private final List<String> serviceOptions = new ArrayList<>();
        private final List<String> jvmOptions = new ArrayList<>();
        private @Nullable Engine engine;
        private ParameterSet parameters = ParameterSet.DEFAULT;
        private boolean secretKey;
        private boolean withProxy;
        private Consumer<String> progress = message -> {};

        private Builder(Path folder, boolean throwaway) {
            this.folder = folder;
            this.throwaway = throwaway;
        }

        /** Without a choice, a folder keeps the engine that it was made with. */
        public Builder engine(@Nullable Engine choice) {
            engine = choice;
            return this;
        }

        /** For new keys. */
        public Builder parameters(ParameterSet choice) {
            parameters = choice;
            return this;
        }

        /** Whether the service is given the secret key. */
        public Builder secretKey(boolean given) {
            secretKey = given;
            return this;
        }

        /** Whether {@code hermes proxy} runs too. That needs hermes-cli on the class path. */
        public Builder proxy(boolean wanted) {
            withProxy = wanted;
            return this;
        }

        public Builder mysqldOptions(String... options) {
            mysqldOptions.addAll(List.of(options));
            return this;
        }

        public Builder serviceOptions(String... options) {
            serviceOptions.addAll(List.of(options));
            return this;
        }

        public Builder serviceJvmOptions(String... options) {
            jvmOptions.addAll(List.of(options));
            return this;
        }

        public Builder progress(Consumer<String> listener) {
            progress = listener;
            return this;
        }

        /** Starts the servers. If that fails, or the JVM is stopped, none is left running. */
        public Sandbox start() throws IOException, SQLException {
            return new Teardown().guard(this::start);
        }

        private Sandbox start(Teardown undo) throws IOException, SQLException {
            if (throwaway) {
                undo.push(() -> Folders.delete(folder));
            }
            Engine chosen = claimFolder(undo);
            KeyFolder keys = new KeyFolder(folder.resolve("keys"));
            if (!keys.hasPublicKey()) {
                progress.accept("Making keys");
                keys.create(KeyMaterial.generate(parameters), null);
            }
            Path socket = socketPath(undo);
            List<String> arguments = new ArrayList<>(
                    List.of("--socket", socket.toString(), "--keys", keys.path().toString()));
            if (secretKey) {
                arguments.addAll(List.of("--secret-key", keys.secretFile().toString()));
            }
            arguments.addAll(serviceOptions);
            ServiceProcess service = new ServiceProcess(folder, jvmOptions, arguments);
            undo.push(service::close);
            service.launch();

            DatabaseServer database = new DatabaseServer(
                    folder, chosen, mysqldOptions, Map.of("HERMES_SOCKET", socket.toString()), progress);
            Shim.copyTo(database.pluginFolder());
            undo.push(throwaway ? database::kill : database::close);
            progress.accept("Starting " + chosen + " and the service");
            database.start();
            try (Connection connection = database.dataSource("").getConnection()) {
                Shim.createFunctions(connection);
            }
            ProxyProcess proxy = new ProxyProcess(folder, database, keys.path());
            if (withProxy) {
                progress.accept("Starting the proxy");
                undo.push(proxy::close);
                proxy.start();
            }
            service.awaitReady();
            return new Sandbox(folder, socket, database, service, proxy, undo);
        }

        /** Makes and locks the folder, and settles its engine. */
        private Engine claimFolder(Teardown undo) throws IOException {
            Path marker = folder.resolve("sandbox.engine");
            if (!Files.exists(folder)) {
                Files.setPosixFilePermissions(
                        Files.createDirectories(folder), PosixFilePermissions.fromString("rwx------"));
            }
            for (String name : List.of("data", "data.new", "client.cnf", "proxy.cnf")) {
                if (!Files.exists(marker) && Files.exists(folder.resolve(name))) {
                    throw HermesException.of(
                            "%s is no sandbox, and already has \"%s\"; choose another folder", folder, name);
                }
            }
            FileChannel lock = FileChannel.open(
                    folder.resolve("sandbox.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            undo.push(lock);
            if (lock.tryLock() == null) {
                throw HermesException.of("a sandbox is already running in %s", folder);
            }
            requireNoSurvivor("mysqld.pid");
            requireNoSurvivor("service.pid");
            requireNoSurvivor("proxy.pid");
            boolean made = Files.exists(marker) && Files.exists(folder.resolve("data"));
            Engine earlier =
                    !made ? null : Files.readString(marker).strip().equals("mariadb") ? Engine.MARIADB : Engine.MYSQL;
            if (earlier != null && engine != null && engine != earlier) {
                throw HermesException.of("%s holds a %s sandbox, which %s cannot open", folder, earlier, engine);
            }
            Engine chosen = earlier != null ? earlier : engine != null ? engine : Engine.available();
            Files.writeString(marker, chosen + "\n");
            return chosen;
        }

        /** The servers of a sandbox that was killed outlive it. */
        private void requireNoSurvivor(String pidFile) throws IOException {
            String pid = Files.exists(folder.resolve(pidFile))
                    ? Files.readString(folder.resolve(pidFile)).strip()
                    : "";
            Path commandLine = Path.of("/proc", pid, "cmdline");
            if (pid.matches("\\d+")
                    && Files.exists(commandLine)
                    && new String(Files.readAllBytes(commandLine), StandardCharsets.UTF_8).contains(folder + "/")) {
                throw HermesException.of(
                        "a server of the sandbox in %s is still running; stop it first: kill %s", folder, pid);
            }
        }

        private Path socketPath(Teardown undo) throws IOException {
            Path inFolder = folder.resolve("hermes.sock");
            if (inFolder.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_SOCKET_BYTES) {
                return inFolder;
            }
            Path shorter = Files.createTempDirectory("hermes");
            undo.push(() -> Folders.delete(shorter));
            return shorter.resolve("hermes.sock");
        }
    }

    public Path folder() {
        return folder;
    }

    /** The owner's key folder, secret key included. */
    public Path keys() {
        return folder.resolve("keys");
    }

    public Path socket() {
        return socket;
    }

    public DatabaseServer database() {
        return database;
    }

    public ServiceProcess service() {
        return service;
    }

    /** It runs only if it was asked for. */
    public ProxyProcess proxy() {
        return proxy;
    }

    public DataSource dataSource() {
        return database.dataSource("useServerPrepStmts=true");
    }

    /** Stops the servers. Safe to repeat. */
    @Override
    public void close() throws IOException {
        undo.close();
    }
}
