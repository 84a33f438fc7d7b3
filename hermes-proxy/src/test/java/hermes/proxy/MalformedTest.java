package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static hermes.proxy.RawClient.execute;
import static hermes.proxy.RawClient.number;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Outcome;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Damaged packets, from either side, end in an error or a closed connection, and never in a logged fault. */
class MalformedTest {
    private static final Logger LOG = Logger.getLogger("hermes.proxy");
    private static final String EOF = "\u00fe\0\0\2\0";
    private static final String OK = "\0\0\0\2\0\0\0";
    private static final String COLUMN = "\3def\0\0\0\1n\0\14?\0\4\0\0\0\u00fd\0\0\0\0\0";

    private final Random random = new Random(11);
    private final List<String> faults = new CopyOnWriteArrayList<>();

    @BeforeEach
    void watchTheLog() {
        LOG.setFilter((LogRecord entry) -> faults.add(entry.getMessage()));
    }

    @AfterEach
    void nothingWasLogged() {
        LOG.setFilter(null);
        assertThat(faults).isEmpty();
    }

    @Test
    void aDamagedLoginGetsNothingToTheServer() throws Exception {
        String response =
                RawClient.response(Servers.APP, RawClient.PLAIN | 0x300000, "not the proxy's nonce") + "\4\1a\1b";
        try (Tap tap = new Tap(Servers.address(Engine.MARIADB));
                ProxyServer proxy = Servers.proxy(tap.address(), Scripted.PASSING)) {
            for (int i = 0; i < 300; i++) {
                try (RawClient client = new RawClient(proxy.address())) {
                    client.read();
                    client.write(damage(response));
                    String reply = client.read();
                    if (error(reply) == 0) {
                        client.write(damage("twenty bytes of proof"));
                        reply = client.read();
                    }
                    assertThat(error(reply)).isIn(1043, 1045, 1835);
                }
            }
            assertThat(tap.heard()).isEmpty();
        }
    }

    @Test
    void aDamagedCommandHarmsOnlyItsOwnSession() throws Exception {
        Scripted answering =
                (sql, state) -> new Decision.TakeOver((parameters, server, answer) -> answer.end(Outcome.NOTHING));
        try (ProxyServer proxy = Servers.proxy(Engine.MARIADB, answering);
                RawClient bystander = RawClient.loggedIn(proxy.address())) {
            for (int i = 0; i < 400; i++) {
                try (RawClient client = RawClient.loggedIn(proxy.address())) {
                    String id = client.prepare("DO ?, ?, ?, ?");
                    List<String> commands = List.of(
                            execute(id, 0, "\0\1\3\0\14\0\366\0\13\0" + number(1, 4) + "\4\350\7\2\35\0031.5\0"),
                            "\30" + id + "\0\0data",
                            "\34" + id + number(1, 4),
                            "\32" + id,
                            "\33\0\0",
                            "\4t\0%",
                            "\21other\0\0second\0\10\0mysql_native_password\0");
                    String command = commands.get(i % 2 == 0 ? 0 : random.nextInt(commands.size()));
                    client.send(command.charAt(0) + damage(command.substring(1)));
                    client.endOutput();
                    client.rest();
                }
            }
            assertThat(error(bystander.ask("\16"))).isZero();
            bystander.writeBytes("\1\0\0\5\16");
            assertThat(error(bystander.read())).isEqualTo(1156);
        }
    }

    @Test
    void aServersDamagedRepliesEndOnlyTheSession() throws Exception {
        List<String> script = new ArrayList<>(List.of(
                "\n8.0.0\0\1\0\0\0abcdefgh\0\377\367-\2\0\377\0\25" + "\0".repeat(10)
                        + "ijklmnopqrst\0caching_sha2_password\0",
                "\u00femysql_native_password\0abcdefghijklmnopqrst\0",
                OK,
                "\12",
                EOF,
                "\1d\0011\1*\5ascii\5ascii\0\0014\0011\0010\0011",
                EOF,
                "\0\0\0\12@\0\0\0\4\1\2\1e",
                "\1",
                COLUMN,
                EOF,
                "\4last",
                EOF));
        script.addAll(4, Collections.nCopies(10, COLUMN));
        for (Handler handler : List.of(Scripted.PASSING, new Replaying())) {
            try (ServerSocket fake = new ServerSocket(0, 1, Servers.LOOPBACK);
                    ProxyServer proxy = Servers.proxy(fake.getLocalSocketAddress(), handler)) {
                assertThat(play(script, fake, proxy)).contains("last");
                for (int i = 0; i < 300; i++) {
                    List<String> damaged = new ArrayList<>(script);
                    damaged.set(i % script.size(), damage(script.get(i % script.size())));
                    play(damaged, fake, proxy);
                }
                Servers.await(() -> proxy.connections() == 0);
            }
        }
    }

    /** Logs in and sends a query, while the server says what is in the script. Gives what the client gets. */
    private static String play(List<String> script, ServerSocket fake, ProxyServer proxy) throws Exception {
        try (RawClient client = new RawClient(proxy.address());
                Socket server = fake.accept()) {
            String packets = script.stream()
                    .map(packet -> number(packet.length(), 4) + packet)
                    .collect(Collectors.joining());
            server.getOutputStream().write(packets.getBytes(ISO_8859_1));
            server.shutdownOutput();
            try {
                client.logIn(Servers.APP, RawClient.PLAIN);
                client.send("\3SELECT 1");
                client.endOutput();
                return client.rest();
            } catch (IOException | IndexOutOfBoundsException refused) {
                return "";
            }
        }
    }

    private String damage(String packet) {
        StringBuilder bytes = new StringBuilder(packet);
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length() > 0; edits--) {
            int at = random.nextInt(bytes.length());
            switch (random.nextInt(4)) {
                case 0 -> bytes.setLength(at);
                case 1 -> bytes.setCharAt(at, (char) random.nextInt(256));
                case 2 -> bytes.setCharAt(at, (char) (0xFB + random.nextInt(5)));
                default -> bytes.insert(at, "\u00fe" + number(random.nextLong(), 8));
            }
        }
        return bytes.toString();
    }
}
