package hermes.sql.serve;

import com.mysql.cj.conf.ConnectionUrl;
import com.mysql.cj.conf.DefaultPropertySet;
import com.mysql.cj.conf.HostInfo;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.exceptions.CJException;
import com.mysql.cj.jdbc.MysqlDataSource;
import com.mysql.cj.protocol.ExportControlled;
import hermes.HermesException;
import hermes.core.keys.KeyFile;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Upstream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.PublicKey;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A Connector/J URL as the driver itself reads it, so that the proxy's sessions reach the same server as its JDBC
 * connection. No message quotes it, since it may hold a password.
 */
final class ServerUrl {
    private static final int CONNECT_MILLISECONDS = 10_000;
    private static final int READ_MILLISECONDS = 60_000;
    private static final String SOCKET_FILE = "junixsocket.file";
    private static final String SOCKET_FACTORY = "org.newsclub.net.mysql.AFUNIXDatabaseSocketFactoryCJ";

    /** To ignore one of these would take another route to the server, or make a weaker login. */
    private static final Pattern UNSERVED = Pattern.compile("dnsSrv|socksProxyHost|localSocketAddress|password[23]"
            + "|disabledAuthenticationPlugins|fipsCompliantJsse|(sslContext|keyStore|.*ManagerFactory)Provider");

    /** These describe the way to the server, and so do not apply to the way to the proxy. */
    private static final Pattern OF_THE_ROUTE = Pattern.compile("(?i)host|port|dbname|protocol|path|type|address|user"
            + "|password.*|.*(ssl|tls|keystore|truststore|authenticationPlugin|publicKey).*|verifyServerCertificate"
            + "|socketFactory|junixsocket.*|propertiesTransform|useConfigs");

    private final String url;
    private final Properties properties = new Properties();
    private final HostInfo host;
    private final PropertySet settings = new DefaultPropertySet();

    ServerUrl(String url, Properties more) {
        this.url = url.replaceFirst("^jdbc:mariadb:", "jdbc:mysql:");
        properties.setProperty(PropertyKey.connectTimeout.getKeyName(), String.valueOf(CONNECT_MILLISECONDS));
        more.stringPropertyNames().forEach(name -> properties.setProperty(name, more.getProperty(name)));
        if (!this.url.startsWith("jdbc:mysql://")) {
            throw new HermesException("the proxy needs a URL of one server, which starts with jdbc:mysql://");
        }
        try {
            properties.putAll(
                    ConnectionUrl.getConnectionUrlInstance(this.url, null).getOriginalProperties());
            ConnectionUrl parsed = ConnectionUrl.getConnectionUrlInstance(this.url, properties);
            if (parsed.getType() != ConnectionUrl.Type.SINGLE_CONNECTION) {
                throw new HermesException("the proxy serves one server, and the URL names several");
            }
            host = parsed.getMainHost();
            settings.initializeProperties(host.exposeAsProperties());
        } catch (CJException e) {
            throw new HermesException("Connector/J cannot read the URL, or the value of one of its properties", e);
        }
    }

    String user() {
        return Objects.requireNonNullElse(host.getUser(), "").isEmpty()
                ? System.getProperty("user.name")
                : host.getUser();
    }

    String password() {
        String password = Objects.requireNonNullElse(host.getPassword(), "");
        return password.isEmpty() ? Objects.requireNonNullElse(host.getProperty("password1"), "") : password;
    }

    /** For the proxy's own reads, on which every session waits: they must end even if the server falls silent. */
    DataSource dataSource() {
        MysqlDataSource source = new MysqlDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                Properties own = (Properties) properties.clone();
                own.putIfAbsent(PropertyKey.socketTimeout.getKeyName(), String.valueOf(READ_MILLISECONDS));
                return getConnection(own);
            }
        };
        source.setUrl(url);
        return source;
    }

    /** Fails if the URL asks for anything that the proxy would not honour. */
    Upstream upstream() {
        host.getHostProperties().forEach((name, value) -> {
            if ((UNSERVED.matcher(name).matches() && !value.matches("(?i)|false|no"))
                    || (name.equals("socketFactory")
                            && !value.equals(SOCKET_FACTORY)
                            && !value.endsWith(".StandardSocketFactory"))) {
                throw HermesException.of("the URL has %s, which the proxy cannot honour", name);
            }
        });
        return new Upstream(
                address(),
                new ServerTls(settings).tls(),
                rsaKey(),
                settings.getBooleanProperty(PropertyKey.allowPublicKeyRetrieval).getValue());
    }

    /** The URL of a proxy in front of this server. */
    String through(SocketAddress proxy, boolean tls, @Nullable Account account) {
        Map<String, String> kept = new TreeMap<>(host.getHostProperties());
        kept.keySet().removeIf(OF_THE_ROUTE.asMatchPredicate());
        kept.put("sslMode", tls ? "REQUIRED" : "DISABLED");
        if (account != null) {
            kept.put("user", account.user());
            kept.put("password", account.password());
        }
        String place = "localhost";
        if (proxy instanceof InetSocketAddress tcp) {
            InetAddress address =
                    tcp.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : tcp.getAddress();
            String number = address.getHostAddress();
            place = (number.contains(":") ? "[" + number + "]" : number) + ":" + tcp.getPort();
        } else {
            kept.put("socketFactory", SOCKET_FACTORY);
            kept.put(SOCKET_FILE, proxy.toString());
        }
        return "jdbc:mysql://" + place + "/" + encoded(host.getDatabase()) + "?"
                + kept.entrySet().stream()
                        .map(property -> encoded(property.getKey()) + "=" + encoded(property.getValue()))
                        .collect(Collectors.joining("&"));
    }

    private SocketAddress address() {
        if (SOCKET_FACTORY.equals(host.getProperty("socketFactory"))) {
            String file = host.getProperty(SOCKET_FILE);
            if (file == null) {
                throw HermesException.of("the URL must name the server's socket with %s", SOCKET_FILE);
            }
            return UnixDomainSocketAddress.of(file);
        }
        try {
            // The driver takes the first address that answers.
            InetAddress[] all = InetAddress.getAllByName(host.getHost());
            int chosen = 0;
            while (chosen < all.length - 1 && !answers(all[chosen])) {
                chosen++;
            }
            return new InetSocketAddress(all[chosen], host.getPort());
        } catch (UnknownHostException | IllegalArgumentException e) {
            throw new HermesException("cannot reach the database: " + e.getMessage(), e);
        }
    }

    private boolean answers(InetAddress address) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(address, host.getPort()), CONNECT_MILLISECONDS);
            return true;
        } catch (IOException silent) {
            return false;
        }
    }

    private @Nullable PublicKey rsaKey() {
        String file =
                settings.getStringProperty(PropertyKey.serverRSAPublicKeyFile).getValue();
        try {
            return file == null
                    ? null
                    : KeyFile.read(
                            Path.of(file),
                            pem -> ExportControlled.decodeRSAPublicKey(
                                    StandardCharsets.US_ASCII.decode(pem).toString()));
        } catch (CJException | IndexOutOfBoundsException e) {
            throw new HermesException(file + " holds no RSA public key", e);
        }
    }

    /** The driver reads a plus as a space in some parts of a URL only. */
    private static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
