package hermes.sql.twin;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.protect.Protection;
import hermes.proxy.ProxyServer;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import hermes.sql.session.Handlers;
import hermes.sql.session.Review;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/** One keyless server of each engine, shared by the tests, with a proxy that reaches it through a tap. */
public final class Stage {
    public static final Account APP = new Account("app", "the app's password");

    private static final Map<Engine, Stage> RUNNING = new EnumMap<>(Engine.class);

    private final Sandbox sandbox;
    private final KeyChain keys;
    private final Tap tap;
    private final ServerInventory inventory;
    private final ProxyServer proxy;
    private final ProxyServer localProxy;

    private Stage(Engine engine) throws IOException, SQLException {
        sandbox = Sandbox.throwaway()
                .engine(engine)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:-UseFMA")
                .mysqldOptions(
                        "--log-bin=binlog",
                        "--binlog-format=ROW",
                        "--sync-binlog=0",
                        "--innodb-buffer-pool-size=" + System.getProperty("hermes.pool", "1G"),
                        "--innodb-flush-log-at-trx-commit=0",
                        "--log-bin-trust-function-creators=1",
                        "--local-infile=1")
                .start();
        keys = new KeyChain(List.of(KeySet.open(sandbox.keys(), () -> null)));
        for (String host : List.of("127.0.0.1", "localhost")) {
            sql(
                    "CREATE USER app@'" + host + "' IDENTIFIED BY 'the app''s password'",
                    "GRANT ALL ON *.* TO app@'" + host + "'");
        }
        // MySQL 8.4 takes a password without TLS only once it has it in its cache.
        connect(port(), "", "mysql?allowPublicKeyRetrieval=true").close();
        tap = new Tap(port());
        inventory = new ServerInventory(source(tap.address().getPort(), ""), keys);
        proxy = proxy(new Handlers(inventory, keys, false));
        localProxy = proxy(new Handlers(inventory, keys, true));
    }

    public static synchronized Stage of(Engine engine) throws IOException, SQLException {
        if (!RUNNING.containsKey(engine)) {
            RUNNING.put(engine, new Stage(engine));
        }
        return RUNNING.get(engine);
    }

    public Sandbox sandbox() {
        return sandbox;
    }

    public KeyChain keys() {
        return keys;
    }

    public Tap tap() {
        return tap;
    }

    public ServerInventory inventory() {
        return inventory;
    }

    /** The server's own. */
    public int port() {
        return sandbox.database().port();
    }

    public int proxyPort(boolean localSums) {
        return ((InetSocketAddress) (localSums ? localProxy : proxy).address()).getPort();
    }

    /** Another proxy, which the caller closes. */
    public ProxyServer proxy(Handlers handlers) throws IOException {
        return proxy(List.of(APP), handlers);
    }

    /** A proxy of its own for other accounts, which the caller closes. */
    public ProxyServer proxyFor(List<Account> accounts) throws IOException {
        return proxy(accounts, new Handlers(inventory, keys, false));
    }

    private ProxyServer proxy(List<Account> accounts, Handlers handlers) throws IOException {
        return ProxyServer.start(
                new Listener(new InetSocketAddress("127.0.0.1", 0), null),
                Upstream.at(tap.address()),
                accounts,
                Limits.DEFAULT,
                handlers);
    }

    /** @param driver "mysql" or "mariadb", which "?" and its properties may follow */
    public static Connection connect(int port, String database, String driver) throws SQLException {
        String[] parts = (driver + (driver.contains("?") ? "" : "?")).split("\\?", -1);
        String tls = parts[0].equals("mysql") ? "sslMode=DISABLED&" : "";
        return DriverManager.getConnection(
                "jdbc:%s://127.0.0.1:%d/%s?%s%s".formatted(parts[0], port, database, tls, parts[1]),
                APP.user(),
                APP.password());
    }

    public static DataSource source(int port, String database) {
        MysqlDataSource source = new MysqlDataSource();
        source.setUrl("jdbc:mysql://127.0.0.1:" + port + "/" + database + "?sslMode=DISABLED");
        source.setUser(APP.user());
        source.setPassword(APP.password());
        return source;
    }

    public Protection protection(String database) {
        DataSource source = source(port(), database);
        return new Protection(source, keys, new Review(source, keys));
    }

    /** Runs statements directly, as the administrator. */
    public void sql(String... statements) throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
