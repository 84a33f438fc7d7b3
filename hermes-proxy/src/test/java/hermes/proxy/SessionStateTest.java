package hermes.proxy;

import static hermes.proxy.RawClient.error;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.handler.Decision;
import hermes.proxy.handler.SessionState;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Upstream;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a handler is told of its session is what the server would say. */
class SessionStateTest {
    private final List<String> events = new CopyOnWriteArrayList<>();
    private volatile SessionState told;

    @ParameterizedTest
    @EnumSource
    void theDatabaseAndTheCharacterSetsAreFollowed(Engine engine) throws Exception {
        try (ProxyServer proxy = proxy(engine);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            followChanges(client);
        }
    }

    @ParameterizedTest
    @CsvSource({"MYSQL,'',true", "MYSQL,time_zone,true", "MARIADB,time_zone,true", "MARIADB,'',false"})
    void reportsThatAreOffAreTurnedOnOrTheLoginFails(Engine engine, String tracked, boolean works) throws Exception {
        String set = "SET GLOBAL session_track_schema = %s, GLOBAL session_track_system_variables = '%s'";
        String before = Servers.sql(engine, "SELECT @@global.session_track_system_variables");
        Servers.sql(engine, set.formatted("OFF", tracked));
        try (ProxyServer proxy = proxy(engine);
                RawClient client = new RawClient(proxy.address())) {
            String reply = client.logIn(Servers.APP, RawClient.PLAIN);
            if (works) {
                followChanges(client);
            } else {
                assertThat(reply).contains("does not report changes");
            }
        } finally {
            Servers.sql(engine, set.formatted("ON", before));
        }
    }

    private void followChanges(RawClient client) throws Exception {
        for (String command : List.of(
                "\16",
                "\3USE second; SET NAMES latin1; SELECT nothing",
                "\2missing",
                "\2hermes",
                "\3SET character_set_results = NULL",
                "\3SET CHARACTER SET cp1251",
                "\3SET sql_mode = 'ANSI', div_precision_increment = 7, sql_select_limit = 5",
                "\37",
                "\3SET NAMES ascii; CREATE DATABASE brief; USE brief",
                "\3DROP DATABASE brief")) {
            client.exchange(command);
            String truth = client.value("SELECT CONCAT_WS(' ', IFNULL(DATABASE(), 'null'), @@character_set_client,"
                    + " IFNULL(@@character_set_results, 'null'), @@sql_mode,"
                    + " @@div_precision_increment, @@sql_select_limit)");
            assertThat(told.database() + " " + told.clientCharset() + " " + told.resultsCharset() + " "
                            + told.variable("sql_mode") + " " + told.variable("div_precision_increment") + " "
                            + told.variable("sql_select_limit"))
                    .as(command)
                    .isEqualTo(truth);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theStatusIsRightEvenAfterAnErrorThatEndsTheTransaction(Engine engine) throws Exception {
        try (ProxyServer proxy = proxy(engine);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            assertThat(after(client, "\3BEGIN"))
                    .matches(SessionState::inTransaction)
                    .matches(SessionState::autocommit);
            assertThat(after(client, "\3SELECT nothing").inTransaction()).isTrue();
            // It commits before it fails.
            assertThat(after(client, "\3DROP TABLE missing").inTransaction()).isFalse();
            assertThat(after(client, "\3SET autocommit = 0").autocommit()).isFalse();
            assertThat(after(client, "\3SET sql_mode = NO_BACKSLASH_ESCAPES").noBackslashEscapes())
                    .isTrue();
            assertThat(told.multiStatements()).isTrue();
            assertThat(after(client, "\33\1\0").multiStatements()).isFalse();
            assertThat(after(client, "\37").autocommit()).isTrue();
            assertThat(told.multiStatements())
                    .isEqualTo(client.exchange("\3DO 1; DO 2").size() == 2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aHandlerHearsOfResetsAndEachAccountGetsItsOwn(Engine engine) throws Exception {
        try (ProxyServer proxy = proxy(engine);
                RawClient client = RawClient.loggedIn(proxy.address())) {
            String id = client.prepare("DO 1");
            client.exchange("\37");
            client.exchange("\33\1\0");
            assertThat(error(client.changeUser(Servers.OTHER))).isZero();
            assertThat(client.value("SELECT CURRENT_USER()")).startsWith("other@");
            assertThat(told.database() + " " + told.clientCharset()).isEqualTo("second latin1");
            assertThat(told.multiStatements())
                    .isEqualTo(client.exchange("\3DO 1; DO 2").size() == 2);
            assertThat(error(client.ask(RawClient.execute(id, 0, "")))).isEqualTo(1243);
        }
        assertThat(events).containsExactly("open app", "reset", "close", "open other", "close");
    }

    private SessionState after(RawClient client, String command) throws IOException {
        client.exchange(command);
        client.exchange("\3DO 0");
        return told;
    }

    private ProxyServer proxy(Engine engine) throws Exception {
        List<Account> accounts = List.of(Servers.APP, Servers.OTHER);
        return ProxyServer.start(
                Servers.ANY_PORT, Upstream.at(Servers.address(engine)), accounts, Limits.DEFAULT, first -> {
                    events.add("open " + first.user());
                    return new Scripted() {
                        @Override
                        public Decision decide(String sql, SessionState state) {
                            told = state;
                            return Decision.PASS;
                        }

                        @Override
                        public void reset(SessionState state) {
                            events.add("reset");
                        }

                        @Override
                        public void close() {
                            events.add("close");
                        }
                    };
                });
    }
}
