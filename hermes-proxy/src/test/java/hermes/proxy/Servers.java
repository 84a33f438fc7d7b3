package hermes.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Handler;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** One server of each engine, shared by the tests and stopped with the JVM, and proxies in front of them. */
final class Servers {
    static final Path FOLDER = temporaryFolder();
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    static final Listener ANY_PORT = new Listener(new InetSocketAddress(LOOPBACK, 0), null);
    static final Account APP = new Account("app", "app's pässword");
    static final Account OTHER = new Account("other", "another");

    private static final Map<Engine, DatabaseServer> RUNNING = new ConcurrentHashMap<>();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            RUNNING.values().forEach(DatabaseServer::kill);
            try (Stream<Path> files = Files.walk(FOLDER)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
    }

    private Servers() {}

    static synchronized DatabaseServer of(Engine engine) throws IOException, SQLException {
        if (!RUNNING.containsKey(engine)) {
            List<String> options = new ArrayList<>(List.of(
                    "--ssl=ON",
                    "--ssl-ca=" + Certificates.CERTIFICATE,
                    "--ssl-cert=" + Certificates.CERTIFICATE,
                    "--ssl-key=" + Certificates.KEY,
                    "--skip-log-bin",
                    "--innodb-buffer-pool-size=128M",
                    "--innodb-flush-log-at-trx-commit=0"));
            if (engine == Engine.MYSQL) {
                // MySQL's own default, which the sandbox changes.
                options.add("--default-authentication-plugin=caching_sha2_password");
                options.add("--innodb-redo-log-capacity=64M");
            }
            DatabaseServer server =
                    new DatabaseServer(FOLDER.resolve(engine.toString()), engine, options, Map.of(), line -> {});
            RUNNING.put(engine, server);
            server.start();
            create(engine, APP, "mysql_native_password");
            create(engine, OTHER, "mysql_native_password");
            sql(engine, "CREATE DATABASE second");
        }
        return RUNNING.get(engine);
    }

    /** The plugin is ignored on MariaDB, which has only the native one. */
    static void create(Engine engine, Account account, String plugin) throws IOException, SQLException {
        for (String host : List.of("127.0.0.1", "localhost")) {
            String name = account.user() + "@'" + host + "'";
            String with = engine == Engine.MYSQL ? " WITH " + plugin : "";
            sql(
                    engine,
                    "CREATE USER " + name + " IDENTIFIED" + with + " BY '"
                            + account.password().replace("'", "''") + "'");
            sql(engine, "GRANT ALL ON *.* TO " + name);
        }
    }

    /** Runs statements directly, and gives the first value of the last, if it has one. */
    static String sql(Engine engine, String... statements) throws IOException, SQLException {
        try (Connection connection = of(engine).dataSource("").getConnection()) {
            String value = null;
            for (String statement : statements) {
                value = value(connection, statement);
            }
            return value;
        }
    }

    static String value(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
            return rows != null && rows.next()
                    ? rows.getString(rows.getMetaData().getColumnCount())
                    : null;
        }
    }

    static InetSocketAddress address(Engine engine) throws IOException, SQLException {
        return new InetSocketAddress(LOOPBACK.getHostAddress(), of(engine).port());
    }

    static ProxyServer proxy(Engine engine, Handler handler) throws IOException, SQLException {
        return proxy(address(engine), handler);
    }

    static ProxyServer proxy(SocketAddress server, Handler handler) throws IOException {
        return proxy(server, Limits.DEFAULT, handler);
    }

    static ProxyServer proxy(SocketAddress server, Limits limits, Handler handler) throws IOException {
        return ProxyServer.start(ANY_PORT, Upstream.at(server), List.of(APP, OTHER), limits, state -> handler);
    }

    static ProxyServer proxy(Listener listener, Upstream upstream, Account account) throws IOException {
        return ProxyServer.start(listener, upstream, List.of(account), Limits.DEFAULT, state -> Scripted.PASSING);
    }

    /** The driver is "mysql" or "mariadb", and may be followed by "?" and its properties. */
    static Connection connect(SocketAddress address, String driver, Account account) throws SQLException {
        String[] parts = (driver + (driver.contains("?") ? "" : "?")).split("\\?", -1);
        String tls = parts[0].equals("mysql") && !driver.contains("sslMode") ? "sslMode=DISABLED&" : "";
        String url = "jdbc:%s://127.0.0.1:%d/hermes?%s%s".formatted(parts[0], port(address), tls, parts[1]);
        return DriverManager.getConnection(url, account.user(), account.password());
    }

    static Connection connect(SocketAddress address, String driver) throws SQLException {
        return connect(address, driver, APP);
    }

    static int port(SocketAddress address) {
        return ((InetSocketAddress) address).getPort();
    }

    /** Runs the mariadb client as APP, and gives all that it prints. */
    static String commandLine(SocketAddress address, String script, String... options) throws Exception {
        Path login = Files.writeString(
                FOLDER.resolve("login.cnf"), "[client]\nuser=app\npassword=\"" + APP.password() + "\"\n");
        List<String> command =
                new ArrayList<>(List.of("mariadb", "--defaults-file=" + login, "--default-character-set=utf8mb4"));
        command.addAll(
                address instanceof UnixDomainSocketAddress unix
                        ? List.of("--protocol=socket", "--socket=" + unix.getPath())
                        : List.of("--protocol=tcp", "--host=127.0.0.1", "--port=" + port(address)));
        command.addAll(List.of(options));
        command.add("hermes");
        Process client = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (OutputStream input = client.getOutputStream()) {
            input.write(script.getBytes(UTF_8));
        }
        String output = new String(client.getInputStream().readAllBytes(), UTF_8);
        client.waitFor();
        return output;
    }

    /** Waits for something that must come about; the test's own timeout ends the wait if it never does. */
    static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(10);
        }
    }

    static void awaitStatement(Engine engine, String sql) throws Exception {
        await(() -> sql(engine, "SELECT id FROM information_schema.processlist WHERE info = '" + sql + "'") != null);
    }

    static <T> Future<T> inBackground(Callable<T> task) {
        FutureTask<T> future = new FutureTask<>(task);
        Thread thread = new Thread(future);
        thread.setDaemon(true);
        thread.start();
        return future;
    }

    private static Path temporaryFolder() {
        try {
            return Files.createTempDirectory("hermes-proxy");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
