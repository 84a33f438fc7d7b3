package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static hermes.proxy.RawClient.execute;
import static hermes.proxy.RawClient.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.MysqlConnection;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.SessionState;
import hermes.sandbox.Engine;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PassThroughTest {
    @ParameterizedTest
    @EnumSource
    void everyAnswerIsTheServersOwnBytes(Engine engine) throws Exception {
        EveryType.create(engine);
        Servers.sql(engine, "CREATE PROCEDURE two(n INT) BEGIN SELECT n; SELECT n + 1; END");
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING)) {
            for (int flags : new int[] {RawClient.PLAIN, RawClient.TRACKING}) {
                assertThat(everyCommand(proxy.address(), flags))
                        .hasSizeGreaterThan(150)
                        .containsExactlyElementsOf(everyCommand(Servers.address(engine), flags));
            }
        }
    }

    private static List<String> everyCommand(SocketAddress address, int flags) throws Exception {
        List<String> packets = new ArrayList<>();
        try (RawClient client = RawClient.loggedIn(address, flags)) {
            // MariaDB orders its reports by the whole list, to which the proxy adds.
            client.exchange("\3SET session_track_system_variables = 'autocommit,character_set_connection,"
                    + String.join(",", SessionState.FOLLOWED) + "'");
            String select = client.prepare("SELECT * FROM every_type WHERE ? <> 'x'");
            String call = client.prepare("CALL two(?)");
            String echo = client.prepare("SELECT CONCAT(?, '')");
            for (String command : List.of(
                    "\3SELECT * FROM every_type",
                    "\3SET NAMES latin1; USE second; SELECT DATABASE(); BEGIN; SELECT nothing; DO 1",
                    "\2hermes",
                    "\2missing",
                    "\3UPDATE every_type SET c0 = c0",
                    "\3SELECT c0, (SELECT c0 FROM every_type b WHERE b.c0 <= a.c0) FROM every_type a",
                    "\3",
                    "\4every_type\0c1%",
                    "\4missing\0",
                    "\16",
                    "\26SELECT nothing",
                    execute(select, 0, "\0\1\u00fd\0\1a"),
                    execute(select, 1, "\0\0\1b"),
                    "\34" + select + number(3, 4),
                    "\34" + select + number(3, 4),
                    "\32" + select,
                    execute(call, 0, "\0\1\3\0" + number(5, 4)),
                    "\30" + echo + "\0\0long ",
                    "\30" + echo + "\0\0data",
                    execute(echo, 0, "\0\1\u00fd\0"),
                    "\31" + echo,
                    "\33\1\0",
                    "\3DO 1; DO 2",
                    "\33\0\0",
                    "\3DO 1; DO 2",
                    "\37",
                    "\3SELECT @@character_set_client")) {
                packets.addAll(client.exchangeAlike(command));
            }
            assertThat(error(client.ask(execute(select, 0, "\0\0\1b")))).isEqualTo(1243);
        }
        return packets;
    }

    @ParameterizedTest
    @EnumSource
    void aProceduresOutputLeavesTheSessionInStep(Engine engine) throws Exception {
        Servers.sql(engine, "CREATE PROCEDURE doubled(INOUT n INT) BEGIN SELECT n; SET n = 2 * n; END");
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING)) {
            for (String driver : List.of("mysql?useServerPrepStmts=true", "mariadb?useServerPrepStmts=true")) {
                try (Connection connection = Servers.connect(proxy.address(), driver);
                        CallableStatement call = connection.prepareCall("{call doubled(?)}")) {
                    call.setInt(1, 21);
                    call.registerOutParameter(1, Types.INTEGER);
                    call.execute();
                    assertThat(call.getInt(1)).isEqualTo(42);
                    assertThat(Servers.value(connection, "SELECT 'next'")).isEqualTo("next");
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void anErrorIsStillThereForShowWarnings(Engine engine) throws Exception {
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            assertThat(error(client.ask("\3SELECT nothing"))).isEqualTo(1054);
            client.send("\3SHOW WARNINGS");
            assertThat(client.exchange("\16")).anyMatch(packet -> packet.contains("1054"));
        }
    }

    @Test
    void replicationAndOtherCommandsAreRefusedAndNotSent() throws Exception {
        Set<Integer> known = Set.of(1, 2, 3, 4, 9, 12, 14, 17, 22, 23, 24, 25, 26, 27, 28, 31);
        try (Tap tap = new Tap(Servers.address(Engine.MARIADB));
                ProxyServer proxy = Servers.proxy(tap.address(), Scripted.PASSING);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            for (int kind = 0; kind < 256; kind++) {
                if (!known.contains(kind)) {
                    assertThat(error(client.ask((char) kind + "marked"))).isEqualTo(1047);
                }
            }
            assertThat(error(client.ask(""))).isEqualTo(1047);
            assertThat(client.value("SELECT 'heard'")).isEqualTo("heard");
            assertThat(tap.heard()).contains("heard").doesNotContain("marked");
        }
    }

    @ParameterizedTest
    @CsvSource({"MYSQL,mysql", "MYSQL,mariadb", "MARIADB,mysql", "MARIADB,mariadb"})
    void aDriversCancelStopsItsOwnStatement(Engine engine, String driver) throws Exception {
        String sql = "SELECT 1 FROM (SELECT 1) t WHERE SLEEP(500) = 0";
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING);
                Connection connection = Servers.connect(proxy.address(), driver);
                Statement statement = connection.createStatement()) {
            Future<Boolean> running = Servers.inBackground(
                    () -> statement.execute(sql) && statement.getResultSet().next());
            Servers.awaitStatement(engine, sql);
            statement.cancel();
            try {
                assertThat(running.get()).isFalse();
            } catch (ExecutionException e) {
                assertThat(e.getCause()).hasMessageFindingMatch("cancelled|interrupted");
            }
            assertThat(Servers.value(connection, "SELECT 2")).isEqualTo("2");
        }
    }

    @ParameterizedTest
    @EnumSource
    void killEndsTheSessionThatTheGreetingNamed(Engine engine) throws Exception {
        try (ProxyServer proxy = Servers.proxy(engine, Scripted.PASSING);
                Connection victim = Servers.connect(proxy.address(), "mysql");
                RawClient killer = RawClient.loggedIn(proxy.address())) {
            long id = victim.unwrap(MysqlConnection.class).getId();
            assertThat(Servers.value(victim, "SELECT CONNECTION_ID()")).isEqualTo(Long.toString(id));
            assertThat(error(killer.ask("\14" + number(id, 4)))).isZero();
            assertThatThrownBy(() -> Servers.value(victim, "SELECT 1")).isInstanceOf(SQLException.class);
            Servers.await(() -> proxy.connections() == 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"MYSQL,mysql?allowLoadLocalInfile=true", "MARIADB,mariadb?allowLocalInfile=true"})
    void onlyTheFileThatTheHandlerNamedIsAskedFor(Engine engine, String driver, @TempDir Path folder) throws Exception {
        Path allowed = Files.write(
                folder.resolve("allowed"),
                IntStream.range(0, 50_000).mapToObj(i -> "" + i).toList());
        Path secret = Files.writeString(folder.resolve("secret"), "31415926\n");
        Servers.sql(engine, "CREATE TABLE loaded (n INT)");
        String load = "LOAD DATA LOCAL INFILE '%s' INTO TABLE loaded";
        Scripted naming = (sql, state) -> new Decision.Pass(List.of(Bytes.utf8(allowed.toString())));
        try (Tap tap = new Tap(Servers.address(engine))) {
            try (ProxyServer proxy = Servers.proxy(tap.address(), naming);
                    Connection connection = Servers.connect(proxy.address(), driver)) {
                assertThat(connection.createStatement().executeUpdate(load.formatted(allowed)))
                        .isEqualTo(50_000);
                assertThat(Servers.value(connection, "SELECT SUM(n) FROM loaded"))
                        .isEqualTo("1249975000");
            }
            for (Handler handler : List.of(naming, Scripted.PASSING, new Replaying())) {
                try (ProxyServer proxy = Servers.proxy(tap.address(), handler);
                        Connection connection = Servers.connect(proxy.address(), driver)) {
                    assertThatThrownBy(() -> Servers.value(connection, load.formatted(secret)))
                            .hasMessageContaining("did not allow");
                }
            }
            assertThat(tap.heard()).contains("49999\n").doesNotContain("31415926");
        }
    }

    @ParameterizedTest
    @EnumSource
    void packetsAroundSixteenMegabytesGoBothWays(Engine engine) throws Exception {
        int frame = 0xFFFFFF;
        for (Handler handler : List.of(Scripted.PASSING, new Replaying())) {
            try (ProxyServer proxy = Servers.proxy(engine, handler);
                    Connection connection = Servers.connect(proxy.address(), "mysql")) {
                // The first of each pair fills a frame exactly, so that an empty one must follow.
                for (int length : new int[] {frame - "?SELECT LENGTH('') n".length(), frame + 9}) {
                    assertThat(Servers.value(connection, "SELECT LENGTH('" + "x".repeat(length) + "') n"))
                            .isEqualTo(Integer.toString(length));
                }
                // The second row starts with the byte of an EOF.
                for (int length : new int[] {frame - 4, frame + 9}) {
                    String value = Servers.value(connection, "SELECT REPEAT('y', " + length + ")");
                    assertThat(value.equals("y".repeat(length))).isTrue();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReaderThatPausesLosesNoRowAndDelaysNobody(boolean takenOver) throws Exception {
        // A terabyte, which could come to the client only as a stream.
        String sql = "SELECT seq, SPACE(1000) FROM seq_1_to_1000000000";
        try (ProxyServer proxy = Servers.proxy(Engine.MARIADB, takenOver ? new Replaying() : Scripted.PASSING)) {
            try (RawClient slow = RawClient.loggedIn(proxy.address());
                    RawClient other = RawClient.loggedIn(proxy.address())) {
                slow.send("\3" + sql);
                Servers.awaitStatement(Engine.MARIADB, sql);
                assertThat(other.value("SELECT 1")).isEqualTo("1");
                for (int packet = -3; packet <= 30_000; packet++) {
                    String row = slow.read();
                    assertThat(packet < 1 || row.startsWith(packet + "\u00fc", 1))
                            .isTrue();
                }
            }
            Servers.await(() -> proxy.connections() == 0);
        }
    }
}
