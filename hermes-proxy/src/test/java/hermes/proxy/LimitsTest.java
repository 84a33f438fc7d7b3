package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static hermes.proxy.RawClient.execute;
import static hermes.proxy.RawClient.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.proxy.settings.Budget;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.Engine;
import java.net.ServerSocket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Limits, listening and stopping. */
class LimitsTest {
    private static final Duration LONG = Duration.ofHours(1);
    private static final Limits SMALL = new Limits(4096, 2, LONG, LONG);
    private static final String PADDING = " ".repeat(Budget.FREE_BYTES + 1);

    @Test
    void aPacketPastTheLimitIsRefusedFromItsHeaderAlone() throws Exception {
        try (ProxyServer proxy = proxy(SMALL);
                RawClient stranger = new RawClient(proxy.address());
                RawClient client = RawClient.loggedIn(proxy.address())) {
            stranger.read();
            stranger.writeBytes(number(Limits.LOGIN_PACKET_BYTES + 1, 3) + "\1");
            assertThat(error(stranger.read())).isEqualTo(1153);
            assertThat(stranger.rest()).isEmpty();

            assertThat(error(client.ask("\3DO 1" + " ".repeat(4096 - 5)))).isZero();
            client.writeBytes(number(4097, 3) + "\0");
            assertThat(error(client.read())).isEqualTo(1153);
            assertThat(client.rest()).isEmpty();
        }
    }

    @Test
    void longDataIsBoundedForTheWholeSession() throws Exception {
        try (ProxyServer proxy = proxy(SMALL);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String first = client.prepare("DO ?");
            String second = client.prepare("DO ?");
            String piece = "\0\0" + "x".repeat(3000);
            client.send("\30" + first + piece);
            client.send("\30" + second + piece);
            assertThat(client.ask(execute(second, 0, "\0\1\u00fc\0"))).contains("Long data passed");
            assertThat(error(client.ask(execute(first, 0, "\0\1\u00fc\0")))).isZero();
            client.send("\30" + second + piece);
            assertThat(error(client.ask(execute(second, 0, "\0\0")))).isZero();
            client.send("\30" + second + "\1\0no such parameter");
            assertThat(error(client.ask(execute(second, 0, "\0\0\0")))).isEqualTo(1210);
        }
    }

    @Test
    void largeCommandsTakeTurnsAndSmallOnesNeverWait() throws Exception {
        String waiting = "SELECT GET_LOCK(\"turn\", 500)";
        try (ProxyServer proxy = proxy(roomForOne(LONG));
                RawClient holder = RawClient.loggedIn(proxy.address());
                RawClient first = RawClient.loggedIn(proxy.address());
                RawClient second = RawClient.loggedIn(proxy.address())) {
            assertThat(holder.value("SELECT GET_LOCK(\"turn\", 0)")).isEqualTo("1");
            first.send("\3" + waiting + PADDING);
            Servers.awaitStatement(Engine.MARIADB, waiting);
            second.send("\3DO GET_LOCK(\"second\", 0)" + PADDING);
            assertThat(holder.value("SELECT SLEEP(0.2) + IS_FREE_LOCK(\"second\")"))
                    .isEqualTo("1");
            assertThat(holder.value("SELECT RELEASE_LOCK(\"turn\")")).isEqualTo("1");
            assertThat(error(second.read())).isZero();
            assertThat(holder.value("SELECT IS_FREE_LOCK(\"second\")")).isEqualTo("0");
        }
    }

    @Test
    void neitherAWaitForATurnNorAStalledCommandLastsForEver() throws Exception {
        String waiting = "SELECT GET_LOCK(\"stall\", 500)";
        try (ProxyServer proxy = proxy(roomForOne(Duration.ofMillis(500)));
                RawClient holder = RawClient.loggedIn(proxy.address());
                RawClient first = RawClient.loggedIn(proxy.address());
                RawClient second = RawClient.loggedIn(proxy.address());
                RawClient stalled = RawClient.loggedIn(proxy.address())) {
            stalled.writeBytes(number(PADDING.length(), 3) + "\0\3DO");
            assertThat(stalled.rest()).isEmpty();
            assertThat(holder.value("SELECT GET_LOCK(\"stall\", 0)" + PADDING)).isEqualTo("1");
            first.send("\3" + waiting + PADDING);
            Servers.awaitStatement(Engine.MARIADB, waiting);
            second.writeBytes(number(PADDING.length(), 3) + "\0");
            assertThat(error(second.read())).isEqualTo(1041);
            assertThat(holder.value("SELECT RELEASE_LOCK(\"stall\")")).isEqualTo("1");
        }
    }

    @Test
    void longDataIsBoundedForAllSessionsAndFreedByOneThatLeaves() throws Exception {
        String piece = "\0\0" + PADDING;
        try (ProxyServer proxy = proxy(roomForOne(LONG));
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String statement = client.prepare("DO ?");
            try (RawClient other = RawClient.loggedIn(proxy.address())) {
                other.send("\30" + other.prepare("DO ?") + piece);
                assertThat(other.value("SELECT 1")).isEqualTo("1");
                client.send("\30" + statement + piece);
                assertThat(error(client.ask(execute(statement, 0, "\0\1\u00fc\0"))))
                        .isEqualTo(1041);
            }
            Servers.await(() -> proxy.connections() == 1);
            client.send("\30" + statement + piece);
            assertThat(error(client.ask(execute(statement, 0, "\0\0")))).isZero();
        }
    }

    @Test
    void oneConnectionTooManyIsTurnedAwayUntilAnotherLeaves() throws Exception {
        try (ProxyServer proxy = proxy(SMALL);
                RawClient stays = RawClient.loggedIn(proxy.address())) {
            try (RawClient silent = new RawClient(proxy.address())) {
                silent.read();
                assertThatThrownBy(() -> Servers.connect(proxy.address(), "mysql"))
                        .hasMessageContaining("Too many connections");
            }
            Servers.await(() -> proxy.connections() == 1);
            RawClient.loggedIn(proxy.address()).close();
            assertThat(stays.value("SELECT 1")).isEqualTo("1");
        }
    }

    @Test
    void aLoginThatDoesNotFinishIsCutOff() throws Exception {
        Limits hasty = new Limits(4096, 2, Duration.ofMillis(300), LONG);
        try (ProxyServer proxy = proxy(hasty);
                RawClient silent = new RawClient(proxy.address())) {
            silent.rest();
            Servers.await(() -> proxy.connections() == 0);
        }
        try (ServerSocket mute = new ServerSocket(0, 1, Servers.LOOPBACK);
                ProxyServer proxy = Servers.proxy(mute.getLocalSocketAddress(), hasty, Scripted.PASSING);
                RawClient waiting = new RawClient(proxy.address())) {
            assertThat(waiting.rest()).isEmpty();
        }
    }

    @Test
    void aMissingServerIsAnError(@TempDir Path folder) throws Exception {
        try (ProxyServer proxy = Servers.proxy(UnixDomainSocketAddress.of(folder.resolve("none")), Scripted.PASSING)) {
            assertThatThrownBy(() -> Servers.connect(proxy.address(), "mysql"))
                    .hasMessageContaining("cannot reach the server");
        }
    }

    @Test
    void aStopEndsIdleSessionsAndLetsARunningCommandFinish() throws Exception {
        String sql = "SELECT GET_LOCK(\"a\", 500)";
        ProxyServer proxy = proxy(SMALL);
        try (RawClient idle = RawClient.loggedIn(proxy.address());
                RawClient busy = RawClient.loggedIn(proxy.address())) {
            assertThat(idle.value("SELECT GET_LOCK(\"a\", 0)")).isEqualTo("1");
            busy.send("\3" + sql);
            Servers.awaitStatement(Engine.MARIADB, sql);
            proxy.close();
            assertThat(idle.rest()).isEmpty();
            assertThat(busy.rest()).contains("\2\0\0\4\0011");
            assertThat(proxy.connections()).isZero();
        }
    }

    @Test
    void aStopCutsOffACommandThatOutlastsItsTime() throws Exception {
        String sql = "SELECT SLEEP(501)";
        ProxyServer proxy = proxy(new Limits(4096, 2, LONG, Duration.ZERO));
        try (RawClient busy = RawClient.loggedIn(proxy.address())) {
            busy.send("\3" + sql);
            Servers.awaitStatement(Engine.MARIADB, sql);
            proxy.close();
            assertThat(busy.rest()).isEmpty();
        }
    }

    @Test
    void aUnixSocketReplacesOnlyAStaleOneAndIsRemovedAtTheEnd(@TempDir Path folder) throws Exception {
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(folder.resolve("proxy.sock"));
        Listener listener = new Listener(address, null);
        Upstream upstream = Upstream.at(Servers.address(Engine.MARIADB));
        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address).close();
        try (ProxyServer proxy = Servers.proxy(listener, upstream, Servers.APP)) {
            assertThatThrownBy(() -> Servers.proxy(listener, upstream, Servers.APP))
                    .hasMessageContaining("cannot listen");
            assertThat(Servers.commandLine(proxy.address(), "SELECT 1", "-N")).isEqualTo("1\n");
        }
        assertThat(address.getPath()).doesNotExist();
        Files.writeString(address.getPath(), "kept");
        assertThatThrownBy(() -> Servers.proxy(listener, upstream, Servers.APP)).hasMessageContaining("cannot listen");
        assertThat(address.getPath()).hasContent("kept");
    }

    private static Limits roomForOne(Duration wait) {
        int bytes = PADDING.length() * 3 / 2;
        return new Limits(bytes, 8, LONG, LONG, new Budget(bytes, bytes, wait));
    }

    private static ProxyServer proxy(Limits limits) throws Exception {
        return Servers.proxy(Servers.address(Engine.MARIADB), limits, Scripted.PASSING);
    }
}
