package hermes.sql.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.proxy.ProxyServer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proxy's sessions alone, without the JDBC connection that would fail first, against the driver's own verdict. */
class ServerUrlTest {
    private static final String HOW =
            "SELECT CONCAT('[', GROUP_CONCAT(variable_value ORDER BY variable_name DESC), ']')"
                    + " FROM information_schema.session_status WHERE variable_name IN ('Ssl_version', 'Ssl_cipher')";

    @TempDir
    static Path folder;

    private static DatabaseServer server;

    @BeforeAll
    static void start() throws Exception {
        for (String name : List.of("own", "other")) {
            String script = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=$0"
                    + " -addext subjectAltName=IP:127.0.0.1 -keyout $0.key -out $0.pem"
                    + " && openssl pkcs12 -export -in $0.pem -inkey $0.key -name own -passout pass:secret -out $0.p12";
            assertThat(new ProcessBuilder("sh", "-c", script, name)
                            .directory(folder.toFile())
                            .start()
                            .waitFor())
                    .isZero();
            KeyStore trusted = KeyStore.getInstance("JKS");
            trusted.load(null, null);
            trusted.setCertificateEntry(
                    name,
                    KeyStore.getInstance(folder.resolve(name + ".p12").toFile(), "secret".toCharArray())
                            .getCertificate("own"));
            try (OutputStream out = Files.newOutputStream(folder.resolve(name + ".jks"))) {
                trusted.store(out, "secret".toCharArray());
            }
        }
        List<String> tls = List.of(
                "--ssl-cert=" + folder + "/own.pem",
                "--ssl-key=" + folder + "/own.key",
                "--ssl-ca=" + folder + "/own.pem");
        server = new DatabaseServer(folder.resolve("db"), Engine.MARIADB, tls, Map.of(), progress -> {});
        server.start();
        try (Connection connection = server.dataSource("").getConnection()) {
            connection.createStatement().execute("CREATE USER ann IDENTIFIED BY 'a b+c&', bob IDENTIFIED BY 'a b+c&'");
            connection.createStatement().execute("ALTER USER bob REQUIRE X509");
        }
    }

    @AfterAll
    static void stop() {
        server.kill();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1 | useSSL=false                                             | [,]
            127.0.0.1 | sslMode=PREFERRED                                        | [TLSv1.3
            127.0.0.1 | sslMode=REQUIRED&tlsVersions=TLSv1.2                     | [TLSv1.2
            127.0.0.1 | tlsCiphersuites=TLS_AES_128_GCM_SHA256                   | AES_128_GCM
            127.0.0.1 | sslMode=VERIFY_CA                                        | fails
            127.0.0.1 | sslMode=VERIFY_CA&TRUSTother.jks                         | fails
            127.0.0.1 | useSSL=true&verifyServerCertificate=true&TRUSTother.jks  | fails
            localhost | sslMode=VERIFY_CA&TRUSTown.jks                           | [TLSv1.3
            localhost | sslMode=VERIFY_IDENTITY&TRUSTown.jks                     | fails
            127.0.0.1 | sslMode=VERIFY_IDENTITY&TRUSTown.jks                     | [TLSv1.3
            127.0.0.1 | user=bob                                                 | fails
            127.0.0.1 | user=bob&SHOWown.p12                                     | [TLSv1.3
            """)
    void theProxyIsAsStrictAsTheDriver(String host, String properties, String outcome) throws Exception {
        Properties login = new Properties();
        login.setProperty("user", "ann");
        login.setProperty("password", "a b+c&");
        String show = "clientCertificateKeyStorePassword=secret&clientCertificateKeyStoreUrl=";
        ServerUrl url = new ServerUrl(
                "jdbc:mysql://" + host + ":" + server.port() + "/?"
                        + properties
                                .replace(
                                        "TRUST",
                                        "trustCertificateKeyStorePassword=secret&trustCertificateKeyStoreUrl="
                                                + folder.toUri())
                                .replace("SHOW", show + folder.toUri()),
                login);
        assertThat(how(() -> url.dataSource().getConnection())).contains(outcome);
        Account account = new Account(url.user(), "x y+z&", url.password());
        Listener loopback = new Listener(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null);
        try (ProxyServer proxy =
                ProxyServer.start(loopback, url.upstream(), List.of(account), Limits.DEFAULT, state -> new Passing())) {
            assertThat(how(() -> DriverManager.getConnection(url.through(proxy.address(), false, account))))
                    .contains(outcome);
        }
    }

    @Test
    void requiredTlsIsNotGivenUp() {
        assertThat(url("/?sslMode=REQUIRED").upstream().tls().mode()).isNotEqualTo(Upstream.Mode.PREFERRED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ,127.0.0.1:PORT/                      | names several
            /?password2=sesame                    | password2, which the proxy cannot honour
            /?socketFactory=my.Own                | socketFactory, which the proxy cannot honour
            /?sslContextProvider=Own              | sslContextProvider
            /?tlsVersions=TLSv1.1                 | which the proxy does not use
            /?sslMode=yes&password=sesame         | cannot read the URL
            """)
    void whatItCannotHonourIsRefused(String rest, String message) {
        assertThatThrownBy(() -> url(rest).upstream())
                .hasMessageContaining(message)
                .hasMessageNotContaining("sesame");
    }

    @Test
    void theProxysUrlKeepsTheDriversSettingsAndNoSecret() {
        assertThat(url("/shop?password=sesame&sessionVariables=a=1&trustCertificateKeyStorePassword=sesame")
                        .through(new InetSocketAddress(InetAddress.getLoopbackAddress(), 7), false, null))
                .isEqualTo(
                        "jdbc:mysql://127.0.0.1:7/shop?connectTimeout=10000&sessionVariables=a%3D1&sslMode=DISABLED");
    }

    private static ServerUrl url(String rest) {
        return new ServerUrl(
                ("jdbc:mysql://127.0.0.1:PORT" + rest).replace("PORT", "" + server.port()), new Properties());
    }

    private interface Opener {
        Connection open() throws SQLException;
    }

    private static String how(Opener opener) {
        try (Connection connection = opener.open();
                ResultSet row = connection.createStatement().executeQuery(HOW)) {
            return row.next() ? row.getString(1) : "";
        } catch (SQLException e) {
            return "fails: " + e.getMessage();
        }
    }

    private static final class Passing implements Handler {
        @Override
        public Decision query(Bytes sql, SessionState state) {
            return Decision.PASS;
        }

        @Override
        public Preparation prepare(Bytes sql, SessionState state) {
            return new Preparation.Pass(now -> Decision.PASS);
        }

        @Override
        public Decision fieldList(Bytes table, Bytes wildcard, SessionState state) {
            return Decision.PASS;
        }
    }
}
