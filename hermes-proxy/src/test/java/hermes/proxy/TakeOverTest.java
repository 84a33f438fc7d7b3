package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static hermes.proxy.RawClient.execute;
import static hermes.proxy.RawClient.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.Signature;
import hermes.sandbox.Engine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TakeOverTest {
    private static final Column NUMBER =
            Column.computed(Bytes.utf8("n"), Column.BINARY_COLLATION, 4, FieldType.TINY, 0, 0);

    /** One string parameter, with its type and without its value. */
    private static final String TYPED = "\0\1\u00fd\0";

    private final AtomicReference<Decision> next = new AtomicReference<>(Decision.PASS);
    private final Scripted switchable = (sql, state) -> sql.contains("ordinary") ? Decision.PASS : next.get();
    private final List<Parameter> received = new CopyOnWriteArrayList<>();
    private final Decision recording = new Decision.TakeOver((parameters, server, answer) -> {
        received.addAll(parameters);
        answer.end(Outcome.NOTHING);
    });

    @ParameterizedTest
    @EnumSource
    void everyTypeIsEncodedAsTheServerEncodesIt(Engine engine) throws Exception {
        EveryType.create(engine);
        try (ProxyServer proxy = Servers.proxy(engine, new Replaying())) {
            assertThat(bothProtocols(proxy.address()))
                    .hasSizeGreaterThan(100)
                    .containsExactlyElementsOf(bothProtocols(Servers.address(engine)));
        }
    }

    private static List<String> bothProtocols(SocketAddress address) throws Exception {
        String sql = "SELECT *, NULL FROM every_type";
        try (RawClient client = RawClient.loggedIn(address, RawClient.TRACKING)) {
            List<String> packets = new ArrayList<>(client.exchange("\26" + sql));
            String id = packets.remove(0).substring(1, 5);
            packets.addAll(client.exchange(execute(id, 0, "")));
            packets.addAll(client.exchange("\3" + sql + "; UPDATE every_type SET c0 = c0; USE second"));
            // An EOF's status has hints, such as "no index used", that come only once a statement has ended.
            return packets.stream()
                    .map(packet -> packet.startsWith("\u00fe") ? "EOF" : packet)
                    .toList();
        }
    }

    @Test
    void parametersArriveDecoded() throws Exception {
        next.set(recording);
        try (ProxyServer proxy = Servers.proxy(Engine.MYSQL, switchable);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String id = client.prepare("DO ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?");
            client.send("\30" + id + "\12\0lo");
            client.send("\30" + id + "\12\0ng");
            String types = "\1\0\10\200\11\0\4\0\366\0\366\0\13\0\14\0\12\0\3\0\374\0";
            String values = "\377" + number(-1, 8) + number(-2, 4) + number(Float.floatToIntBits(1.5f), 4) + "\5-1.50"
                    + "\0131e999999999" + "\14\1" + number(34, 4) + "\26\73\72" + number(70, 4) + "\0"
                    + "\4\350\7\2\35";
            assertThat(error(client.ask(execute(id, 0, "\0\2\1" + types + values))))
                    .isZero();
            assertThat(received)
                    .containsExactly(
                            new Parameter.Whole(BigInteger.valueOf(-1)),
                            new Parameter.Whole(new BigInteger("18446744073709551615")),
                            new Parameter.Whole(BigInteger.valueOf(-2)),
                            new Parameter.Real(1.5),
                            new Parameter.Decimal(new BigDecimal("-1.50")),
                            new Parameter.Text(Bytes.utf8("1e999999999")),
                            new Parameter.Temporal(FieldType.TIME, "-838:59:58.000070"),
                            new Parameter.Temporal(FieldType.DATETIME, "0000-00-00 00:00:00"),
                            new Parameter.Temporal(FieldType.DATE, "2024-02-29"),
                            new Parameter.Null(),
                            new Parameter.Binary(Bytes.utf8("long")));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPassedStatementsExecutionsCanStillBeKeptFromTheServer(Engine engine) throws Exception {
        try (Tap tap = new Tap(Servers.address(engine));
                ProxyServer proxy = Servers.proxy(tap.address(), switchable);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String id = client.prepare("SELECT CONCAT(?, '')");
            next.set(new Decision.Refuse(Scripted.REFUSAL));
            client.send("\30" + id + "\0\0marked one");
            assertThat(error(client.ask(execute(id, 0, TYPED)))).isEqualTo(1235);
            next.set(recording);
            assertThat(error(client.ask(execute(id, 0, "\0\0\12marked two")))).isZero();
            assertThat(received).containsExactly(new Parameter.Text(Bytes.utf8("marked two")));

            // The server has never heard the types that this execution leaves out.
            next.set(Decision.PASS);
            assertThat(client.exchange(execute(id, 0, "\0\0\5heard"))).contains("\0\0\5heard");
            assertThat(tap.heard()).contains("heard").doesNotContain("marked");

            client.exchange(execute(id, 1, "\0\0\5stale"));
            next.set(recording);
            client.ask(execute(id, 1, "\0\0\3new"));
            assertThat(error(client.ask("\34" + id + number(1, 4)))).isEqualTo(1421);
        }
    }

    @Test
    void aStatementThatWasTakenOverDeclinesCursorsAndCannotPass() throws Exception {
        Handler own = new Scripted() {
            @Override
            public Decision decide(String sql, SessionState state) {
                return Decision.PASS;
            }

            @Override
            public Preparation prepare(Bytes sql, SessionState state) {
                return sql.decode(UTF_8).contains("refused")
                        ? new Preparation.Refuse(REFUSAL)
                        : new Preparation.TakeOver(
                                server -> new Signature(List.of(), List.of(NUMBER)), now -> next.get());
            }
        };
        try (Tap tap = new Tap(Servers.address(Engine.MARIADB));
                ProxyServer proxy = Servers.proxy(tap.address(), own);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String afterLogin = tap.heard();
            assertThat(error(client.ask("\26refused"))).isEqualTo(1235);
            String id = client.prepare("anything");
            assertThat(error(client.ask(execute(id, 0, "")))).isEqualTo(1615);
            next.set(rows("7"));
            String eof = "\u00fe\0\0\2\0";
            assertThat(client.exchange(execute(number(-1, 4), 1, ""))).endsWith(eof, "\0\0\7", eof);
            assertThat(error(client.ask("\34" + id + number(1, 4)))).isEqualTo(1421);
            assertThat(error(client.ask("\32" + id))).isZero();

            next.set(rows("7", "128"));
            assertThat(client.exchange(execute(id, 0, "")))
                    .map(RawClient::error)
                    .endsWith(0, 1105);
            client.send("\31" + id);
            assertThat(error(client.ask(execute(id, 0, "")))).isEqualTo(1243);
            assertThat(tap.heard()).isEqualTo(afterLogin);
        }
    }

    @Test
    void aFieldListCanBeRefusedOrAnswered() throws Exception {
        try (ProxyServer proxy = Servers.proxy(Engine.MARIADB, switchable);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            next.set(new Decision.Refuse(Scripted.REFUSAL));
            assertThat(error(client.ask("\4t\0"))).isEqualTo(1235);
            next.set(rows());
            assertThat(client.exchange("\4t\0"))
                    .containsExactly("\3def\0\0\0\1n\0\14?\0\4\0\0\0\1\0\0\0\0\0\u00fb", "\u00fe\0\0\2\0");
        }
    }

    @Test
    void aHandlerThatThrowsSendsNothingAndQuotesNothing() throws Exception {
        Scripted throwing = (sql, state) -> switch (sql) {
            case "DO 'marked'" -> throw new IllegalArgumentException(sql);
            case "DO 'marked deep'" -> throw new StackOverflowError(sql);
            case "DO 'marked null'" -> null;
            case "DO 'marked silent'" -> new Decision.TakeOver((parameters, server, answer) -> {});
            default -> Decision.PASS;
        };
        try (Tap tap = new Tap(Servers.address(Engine.MARIADB));
                ProxyServer proxy = Servers.proxy(tap.address(), throwing);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            for (String kind : List.of("", " deep", " null", " silent")) {
                String reply = client.ask("\3DO 'marked" + kind + "'");
                assertThat(error(reply)).isEqualTo(1105);
                assertThat(reply).doesNotContain("marked");
            }
            assertThat(client.value("SELECT 'heard'")).isEqualTo("heard");
            assertThat(tap.heard()).contains("heard").doesNotContain("marked");
        }
    }

    @ParameterizedTest
    @EnumSource
    void workThatBreaksHalfWayIsRolledBack(Engine engine) throws Exception {
        Servers.sql(engine, "CREATE TABLE half (n INT PRIMARY KEY)");
        next.set(new Decision.TakeOver((parameters, server, answer) -> {
            server.query(Bytes.utf8("BEGIN; INSERT INTO half VALUES (1)")).next();
            throw new IllegalStateException();
        }));
        try (ProxyServer proxy = Servers.proxy(engine, switchable);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            assertThat(error(client.ask("\3anything"))).isEqualTo(1105);
            assertThat(client.rest()).isEmpty();
            assertThat(Servers.sql(engine, "SELECT COUNT(*) FROM half FOR UPDATE"))
                    .isEqualTo("0");
        }
    }

    @ParameterizedTest
    @EnumSource
    void unreadResultsAreDiscardedButNotTheirErrors(Engine engine) throws Exception {
        try (ProxyServer proxy = Servers.proxy(engine, switchable);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            next.set(new Decision.TakeOver((parameters, server, answer) -> {
                Server.Result abandoned = server.query(Bytes.utf8("SELECT 1; SELECT 2"));
                Replaying.replay(server.query(Bytes.utf8("SELECT 3")), answer);
                assertThatThrownBy(abandoned::nextRow).isInstanceOf(IllegalStateException.class);
            }));
            assertThat(client.exchange("\3anything")).hasSize(5).contains("\0013");
            next.set(new Decision.TakeOver((parameters, server, answer) -> {
                server.query(Bytes.utf8("SELECT 1; SELECT nothing"));
                answer.end(Outcome.NOTHING);
            }));
            assertThat(client.exchange("\3anything")).map(RawClient::error).containsExactly(1054);
            assertThat(client.value("SELECT 'ordinary'")).isEqualTo("ordinary");
        }
    }

    @Test
    void aSessionHoldsABoundedNumberOfStatementsThatWereTakenOver() throws Exception {
        Handler own = new Scripted() {
            @Override
            public Decision decide(String sql, SessionState state) {
                return Decision.PASS;
            }

            @Override
            public Preparation prepare(Bytes sql, SessionState state) {
                return new Preparation.TakeOver(server -> new Signature(List.of(), List.of()), now -> recording);
            }
        };
        try (ProxyServer proxy = Servers.proxy(Engine.MARIADB, own);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            Set<String> ids = new HashSet<>();
            for (int i = 0; i < 16382; i++) {
                ids.add(client.ask("\26anything").substring(1, 5));
            }
            assertThat(ids).hasSize(16382);
            assertThat(error(client.ask("\26anything"))).isEqualTo(1461);
            client.send("\31" + ids.iterator().next());
            assertThat(error(client.ask("\26anything"))).isZero();
        }
    }

    private static Decision rows(String... values) {
        return new Decision.TakeOver((parameters, server, answer) -> {
            answer.columns(List.of(NUMBER));
            for (String value : values) {
                answer.row(List.of(Bytes.utf8(value)));
            }
            answer.end(Outcome.NOTHING);
        });
    }
}
