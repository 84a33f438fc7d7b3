package hermes.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.Engine;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest {
    private static final String CIPHER = "SHOW STATUS LIKE 'Ssl_cipher'";
    private static final String VERIFYING = "mysql?sslMode=VERIFY_IDENTITY&trustCertificateKeyStoreUrl=file:"
            + Certificates.STORE + "&trustCertificateKeyStorePassword=" + Certificates.PASSWORD;

    @ParameterizedTest
    @EnumSource
    void bothSidesCanBeEncryptedAndVerified(Engine engine) throws Exception {
        Upstream upstream = upstream(Servers.address(engine), Certificates.TRUSTING, Upstream.Mode.VERIFY_IDENTITY);
        try (ProxyServer proxy = Servers.proxy(listener(Listener.Mode.REQUIRED), upstream, Servers.APP)) {
            String large = "z".repeat(300_000);
            for (String driver : List.of(VERIFYING, VERIFYING + "&tlsVersions=TLSv1.2", "mariadb?sslMode=trust")) {
                try (Connection connection = Servers.connect(proxy.address(), driver)) {
                    assertThat(Servers.value(connection, CIPHER)).isNotEmpty();
                    assertThat(Servers.value(connection, "SELECT '" + large + "'"))
                            .isEqualTo(large);
                }
            }
            assertThat(Servers.commandLine(proxy.address(), "SELECT 1", "-N", "--ssl"))
                    .isEqualTo("1\n");
            assertThatThrownBy(() -> Servers.connect(proxy.address(), "mysql"))
                    .hasMessageContaining("only connections with TLS");
        }
    }

    @Test
    void tlsCanBeOptionalAndCanRunOverAUnixSocket(@TempDir Path folder) throws Exception {
        // One proxy is the other's server, so that both ends of the socket are tried.
        Listener socket = new Listener(
                UnixDomainSocketAddress.of(folder.resolve("inner.sock")),
                listener(Listener.Mode.REQUIRED).tls());
        Upstream upstream = upstream(socket.address(), Certificates.TRUSTING, Upstream.Mode.VERIFY_CA);
        try (ProxyServer inner = Servers.proxy(socket, Upstream.at(Servers.address(Engine.MARIADB)), Servers.APP);
                ProxyServer outer = Servers.proxy(listener(Listener.Mode.OPTIONAL), upstream, Servers.APP);
                Connection encrypted = Servers.connect(outer.address(), VERIFYING);
                Connection plain = Servers.connect(outer.address(), "mysql")) {
            assertThat(Servers.value(encrypted, "SELECT 1")).isEqualTo("1");
            assertThat(Servers.value(plain, "SELECT 2")).isEqualTo("2");
            assertThat(inner.connections()).isEqualTo(2);
        }
    }

    @Test
    void aClientsCertificateCanBeDemanded() throws Exception {
        Upstream upstream = Upstream.at(Servers.address(Engine.MARIADB));
        String showing = VERIFYING + "&clientCertificateKeyStoreUrl=file:" + Certificates.STORE
                + "&clientCertificateKeyStorePassword=" + Certificates.PASSWORD;
        try (ProxyServer proxy = Servers.proxy(listener(Listener.Mode.VERIFY_CLIENT), upstream, Servers.APP);
                Connection connection = Servers.connect(proxy.address(), showing)) {
            assertThat(Servers.value(connection, CIPHER)).isEmpty();
            assertThatThrownBy(() -> Servers.connect(proxy.address(), VERIFYING))
                    .isInstanceOf(SQLException.class);
        }
    }

    @Test
    void aServerThatIsNotTrustedOrHasAnotherNameHearsNoLogin() throws Exception {
        try (Tap tap = new Tap(Servers.address(Engine.MARIADB))) {
            InetAddress misnamed = InetAddress.getByAddress("localhost", Servers.LOOPBACK.getAddress());
            InetSocketAddress address = new InetSocketAddress(misnamed, Servers.port(tap.address()));
            for (Upstream upstream : List.of(
                    upstream(address, Certificates.DISTRUSTING, Upstream.Mode.VERIFY_CA),
                    upstream(address, Certificates.TRUSTING, Upstream.Mode.VERIFY_IDENTITY))) {
                try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, upstream, Servers.APP)) {
                    assertThatThrownBy(() -> Servers.connect(proxy.address(), "mysql"))
                            .hasMessageContaining("TLS failed");
                }
            }
            assertThat(tap.heard()).isNotEmpty().doesNotContain("app\0");
        }
    }

    @Test
    void aServerWithoutTlsIsUsedOnlyIfTlsIsMerelyPreferred() throws Exception {
        // A proxy without TLS serves as that server.
        try (ProxyServer plain = Servers.proxy(Engine.MARIADB, Scripted.PASSING);
                ProxyServer strict = Servers.proxy(
                        Servers.ANY_PORT,
                        upstream(plain.address(), Certificates.TRUSTING, Upstream.Mode.VERIFY_CA),
                        Servers.APP);
                ProxyServer lenient = Servers.proxy(
                        Servers.ANY_PORT,
                        upstream(plain.address(), Certificates.TRUSTING, Upstream.Mode.PREFERRED),
                        Servers.APP);
                Connection connection = Servers.connect(lenient.address(), "mysql")) {
            assertThat(Servers.value(connection, "SELECT 1")).isEqualTo("1");
            assertThatThrownBy(() -> Servers.connect(strict.address(), "mysql")).hasMessageContaining("offers no TLS");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
    void anAddressBeyondLoopbackNeedsTlsOfEveryClient(String host) {
        // Settings only: nothing is bound.
        InetSocketAddress address = new InetSocketAddress(host, 3306);
        assertThatThrownBy(() -> new Listener(address, null)).hasMessageContaining("require TLS");
        assertThatThrownBy(() ->
                        new Listener(address, listener(Listener.Mode.OPTIONAL).tls()))
                .hasMessageContaining("require TLS");
        assertThat(new Listener(address, listener(Listener.Mode.REQUIRED).tls()).address())
                .isEqualTo(address);
    }

    private static Listener listener(Listener.Mode mode) {
        return new Listener(Servers.ANY_PORT.address(), new Listener.Tls(Certificates.TRUSTING, mode));
    }

    private static Upstream upstream(SocketAddress address, SSLContext context, Upstream.Mode mode) {
        return new Upstream(address, new Upstream.Tls(context, mode), null, false);
    }
}
