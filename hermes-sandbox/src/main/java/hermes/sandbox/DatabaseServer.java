package hermes.sandbox;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import hermes.core.ring.RandomStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A plain MySQL or MariaDB in a folder, on a loopback port, with a database and a user that are both "hermes". */
public final class DatabaseServer implements AutoCloseable {
    private static final String HOST = ClientFile.HOST;

    private final Path folder;
    private final Engine engine;
    private final Path program;
    private final List<String> options;
    private final Map<String, String> environment;
    private final Consumer<String> progress;
    private final String password;
    private final int port;
    private @Nullable Child process;

    /**
     * Prepares a server, or the one that the folder already holds.
     *
     * @param options further options of mysqld, which win over Hermes' own
     */
    public DatabaseServer(
            Path folder,
            Engine engine,
            List<String> options,
            Map<String, String> environment,
            Consumer<String> progress)
            throws IOException {
        this.folder = folder.toAbsolutePath().normalize();
        this.engine = engine;
        this.program =
                engine == Engine.MYSQL ? ServerPrograms.HERE.mysqld(progress) : ServerPrograms.HERE.mariadb("mariadbd");
        this.options = List.copyOf(options);
        this.environment = Map.copyOf(environment);
        this.progress = progress;
        Files.createDirectories(pluginFolder());
        ClientFile file = new ClientFile(clientFile());
        this.password = file.earlier("password", HexFormat.of().formatHex(RandomStream.newKey(), 0, 16));
        Integer asked = askedPort(options);
        this.port = asked != null ? asked : file.freePort();
        file.write(port, password);
    }

    /** A MySQL option file with all that a client needs. */
    public Path clientFile() {
        return folder.resolve("client.cnf");
    }

    /** MySQL's own command-line client, if it came with this server. */
    public Optional<Path> stockClient() {
        return Optional.of(program.resolveSibling("mysql"))
                .filter(client -> engine == Engine.MYSQL && Files.isExecutable(client));
    }

    public Path pluginFolder() {
        return folder.resolve("plugin");
    }

    public Path dataFolder() {
        return folder.resolve("data");
    }

    public int port() {
        return port;
    }

    public String password() {
        return password;
    }

    /** Connections to the database "hermes", with further Connector/J properties such as {@code a=b&c=d}. */
    public DataSource dataSource(String properties) {
        MysqlDataSource source = new MysqlDataSource();
        source.setUrl("jdbc:mysql://" + HOST + ":" + port + "/hermes?" + properties);
        source.setUser("hermes");
        source.setPassword(password);
        return source;
    }

    /** Starts the server, after making its data folder if need be, and waits until it takes connections. */
    public void start() throws IOException {
        if (!Files.exists(dataFolder())) {
            initialise();
        }
        // The server runs this before it takes connections, so no account is ever open without a password.
        Path accounts = Files.createTempFile(folder, "accounts", ".sql");
        Folders.writePrivate(accounts, """
                SET sql_log_bin = 0;
                CREATE DATABASE IF NOT EXISTS hermes CHARACTER SET utf8mb4;
                CREATE USER IF NOT EXISTS hermes@'%1$s' IDENTIFIED BY '%2$s';
                GRANT ALL ON *.* TO hermes@'%1$s' WITH GRANT OPTION;
                ALTER USER hermes@'%1$s' IDENTIFIED BY '%2$s';
                ALTER USER root@localhost IDENTIFIED BY '%2$s';
                """.formatted(HOST, password));
        try {
            Child started = new Child(engine.toString(), command(accounts), environment, folder.resolve("mysqld.log"));
            process = started;
            started.await(this::answers);
        } catch (IOException | RuntimeException e) {
            // MariaDB can miss a SIGTERM that comes while it starts. No client has used it yet.
            kill();
            throw e;
        } finally {
            Files.delete(accounts);
        }
    }

    public boolean isRunning() {
        return process != null && process.isAlive();
    }

    /** Ends the server with SIGKILL, as a crash would. */
    public void kill() {
        if (process != null) {
            process.kill();
        }
    }

    @Override
    public void close() {
        if (process != null) {
            process.stop();
        }
    }

    private List<String> command(Path accounts) {
        List<String> command = base(program, dataFolder());
        command.addAll(List.of(
                "--bind-address=" + HOST,
                "--port=" + port,
                // Relative to the data folder, so that a long path does not pass the limit on a socket's name.
                "--socket=mysqld.sock",
                "--pid-file=" + folder.resolve("mysqld.pid"),
                "--plugin-dir=" + pluginFolder(),
                "--init-file=" + accounts,
                "--skip-name-resolve",
                "--max-allowed-packet=256M",
                "--innodb-buffer-pool-size=1G",
                "--character-set-server=utf8mb4",
                "--local-infile=1"));
        command.addAll(
                engine == Engine.MYSQL
                        ? List.of(
                                "--loose-mysqlx=OFF",
                                "--loose-skip-ssl",
                                "--loose-default-authentication-plugin=mysql_native_password",
                                "--innodb-redo-log-capacity=1G",
                                "--secure-file-priv=NULL")
                        : List.of("--innodb-log-file-size=256M"));
        command.addAll(options);
        return command;
    }

    /** Initialises under another name and then renames, so that an interrupted start leaves no half-made folder. */
    private void initialise() throws IOException {
        progress.accept("Making a data folder for " + engine);
        Path fresh = folder.resolve("data.new");
        Folders.delete(fresh);
        List<String> command;
        if (engine == Engine.MYSQL) {
            command = base(program, fresh);
            command.addAll(List.of(
                    "--initialize-insecure", "--skip-innodb-doublewrite", "--innodb-flush-log-at-trx-commit=0"));
        } else {
            command = base(ServerPrograms.HERE.mariadb("mariadb-install-db"), fresh);
            command.addAll(List.of("--skip-test-db", "--skip-name-resolve"));
        }
        // MySQL records this in the data folder, and will not start with another value.
        options.stream()
                .filter(option -> option.replace('_', '-').startsWith("--lower-case-table-names"))
                .forEach(command::add);
        Child.run(engine.toString(), command, folder.resolve("mysqld.log"));
        Files.move(fresh, dataFolder());
    }

    private static List<String> base(Path program, Path data) {
        List<String> command = new ArrayList<>(List.of(program.toString(), "--no-defaults", "--datadir=" + data));
        // In its data folder: at its start, a server deletes the temporary tables that it finds, even another's.
        command.add("--tmpdir=.");
        if ("root".equals(System.getProperty("user.name"))) {
            command.add("--user=root");
        }
        return command;
    }

    private boolean answers() {
        try (Connection connection =
                dataSource("connectTimeout=2000&socketTimeout=5000").getConnection()) {
            return connection.isValid(0);
        } catch (SQLException notYet) {
            return false;
        }
    }

    /** The port that the options name, if any. Refuses those that would cut this class off from the server. */
    private static @Nullable Integer askedPort(List<String> options) {
        Integer port = null;
        for (String option : options) {
            if (option.matches("--port=[1-9]\\d{0,3}|--port=[1-6]\\d{4}")) {
                port = Integer.valueOf(option.substring("--port=".length()));
            } else if (option.replace('_', '-')
                    .matches("(--(port|datadir|init-file|plugin-dir|pid-file|skip-networking))(=.*)?|-[Ph].*")) {
                throw HermesException.of(
                        "the sandbox cannot run with %s; of such options, only --port=N is yours to set", option);
            }
        }
        return port;
    }
}
