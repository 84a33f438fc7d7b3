package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.jdbc.JdbcConnection;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.Engine;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class LoginTest {
    static Stream<Arguments> clients() {
        return Stream.of(Engine.values())
                .flatMap(engine -> Stream.of(
                                "mysql?defaultAuthenticationPlugin=mysql_native_password",
                                "mysql?defaultAuthenticationPlugin=caching_sha2_password",
                                "mariadb")
                        .map(driver -> Arguments.of(engine, driver)));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void theServerHearsNothingUntilTheProxyHasAcceptedThePassword(Engine engine, String driver) throws Exception {
        try (Tap tap = new Tap(Servers.address(engine));
                ProxyServer proxy = Servers.proxy(tap.address(), Scripted.PASSING)) {
            for (Account wrong : List.of(
                    new Account("app", "wrong"),
                    new Account("app", ""),
                    new Account("", ""),
                    new Account("app", Servers.OTHER.password()),
                    new Account("hermes", Servers.of(engine).password()))) {
                assertRefused(1045, () -> Servers.connect(proxy.address(), driver, wrong));
            }
            Servers.await(() -> proxy.connections() == 0);
            assertThat(tap.heard()).isEmpty();
            assertThat(whoAmI(proxy, driver, Servers.APP)).isEqualTo("app@127.0.0.1");
            assertThat(tap.heard()).contains("app\0");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theCommandLineClientLogsInWithEitherPlugin(Engine engine) throws Exception {
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING)) {
            for (String plugin : List.of("mysql_native_password", "caching_sha2_password")) {
                assertThat(Servers.commandLine(proxy.address(), "SELECT 6 * 7", "-N", "--default-auth=" + plugin))
                        .isEqualTo("42\n");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aChangeOfUserIsCheckedLikeALogin(Engine engine) throws Exception {
        try (Tap tap = new Tap(Servers.address(engine));
                ProxyServer proxy = Servers.proxy(tap.address(), Scripted.PASSING)) {
            for (Account wrong : List.of(
                    new Account("other", "wrong"),
                    new Account("hermes", Servers.of(engine).password()))) {
                try (RawClient client = RawClient.loggedIn(proxy.address())) {
                    String before = tap.heard();
                    assertThat(error(client.changeUser(wrong))).isEqualTo(1045);
                    assertThat(client.rest()).isEmpty();
                    assertThat(tap.heard()).isEqualTo(before);
                }
            }
            try (Connection connection = Servers.connect(proxy.address(), "mysql")) {
                for (Account account : List.of(Servers.OTHER, Servers.APP)) {
                    connection.unwrap(JdbcConnection.class).changeUser(account.user(), account.password());
                    assertThat(Servers.value(connection, "SELECT CURRENT_USER()"))
                            .startsWith(account.user() + "@");
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theServersOwnRefusalReachesTheClient(Engine engine) throws Exception {
        Account stale = new Account("app", "what the proxy believes");
        try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, Upstream.at(Servers.address(engine)), stale)) {
            assertThatThrownBy(() -> whoAmI(proxy, "mysql", stale))
                    .hasMessageContaining("Access denied for user 'app'");
        }
    }

    @Test
    void theServersPasswordNeedNotOpenTheProxy() throws Exception {
        Account split = new Account("app", "only for the proxy", Servers.APP.password());
        try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, Upstream.at(Servers.address(Engine.MYSQL)), split)) {
            assertThat(whoAmI(proxy, "mysql", split)).startsWith("app@");
            assertRefused(1045, () -> whoAmI(proxy, "mysql", Servers.APP));
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAccountMayHaveNoPassword(Engine engine) throws Exception {
        Account open = new Account("open", "");
        Servers.create(engine, open, "caching_sha2_password");
        try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, Upstream.at(Servers.address(engine)), open)) {
            assertThat(whoAmI(proxy, "mysql", open)).startsWith("open@");
            assertThat(whoAmI(proxy, "mariadb", open)).startsWith("open@");
            assertRefused(1045, () -> whoAmI(proxy, "mysql", new Account("open", "some")));
        }
    }

    @Test
    void thePasswordItselfGoesOnlyOverTlsASocketOrRsa() throws Exception {
        Account account = new Account("sha", "a password longer than the nonce");
        Servers.create(Engine.MYSQL, account, "caching_sha2_password");
        InetSocketAddress tcp = Servers.address(Engine.MYSQL);
        Path data = Servers.of(Engine.MYSQL).dataFolder();
        String pem = Files.readString(data.resolve("public_key.pem")).replaceAll("-----.*-----", "");
        PublicKey key = KeyFactory.getInstance("RSA")
                .generatePublic(new X509EncodedKeySpec(Base64.getMimeDecoder().decode(pem)));
        try (Tap tap = new Tap(tcp);
                ProxyServer bare = Servers.proxy(Servers.ANY_PORT, Upstream.at(tap.address()), account)) {
            for (Upstream upstream : List.of(
                    Upstream.at(UnixDomainSocketAddress.of(data.resolve("mysqld.sock"))),
                    new Upstream(
                            tap.address(),
                            new Upstream.Tls(Certificates.TRUSTING, Upstream.Mode.VERIFY_CA),
                            null,
                            false),
                    new Upstream(tap.address(), null, key, false),
                    new Upstream(tap.address(), null, null, true))) {
                // This empties the server's cache, so that the fast path fails.
                Servers.sql(Engine.MYSQL, "FLUSH PRIVILEGES");
                assertThatThrownBy(() -> whoAmI(bare, "mysql", account)).hasMessageContaining("the password itself");
                try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, upstream, account)) {
                    assertThat(whoAmI(proxy, "mysql", account)).startsWith("sha@");
                }
            }
            assertThat(whoAmI(bare, "mysql", account)).startsWith("sha@");
            assertThat(tap.heard()).doesNotContain(account.password());
        }
    }

    @Test
    void noOtherPluginOfTheServerIsAnswered() throws Exception {
        Account account = new Account("older", "password");
        Servers.create(Engine.MYSQL, account, "sha256_password");
        try (ProxyServer proxy = Servers.proxy(Servers.ANY_PORT, Upstream.at(Servers.address(Engine.MYSQL)), account)) {
            assertThatThrownBy(() -> whoAmI(proxy, "mysql", account)).hasMessageContaining("uses neither");
        }
    }

    @Test
    void anAccountDoesNotShowItsPassword() {
        assertThat(Servers.OTHER.toString()).doesNotContain(Servers.OTHER.password());
    }

    private static String whoAmI(ProxyServer proxy, String driver, Account account) throws SQLException {
        try (Connection connection = Servers.connect(proxy.address(), driver, account)) {
            return Servers.value(connection, "SELECT CURRENT_USER()");
        }
    }

    private static void assertRefused(int code, Callable<?> login) {
        assertThatThrownBy(login::call)
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getErrorCode()).isEqualTo(code));
    }
}
