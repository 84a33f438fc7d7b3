package hermes.sql.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Tap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Real clients, unchanged, cannot tell the proxy from a plain twin, and the server learns none of their amounts. */
class ClientsTest {
    private static final String SUM = "SELECT SUM(amount) FROM posting";
    private static final List<String> TABLES = List.of("account", "posting");
    private static final Map<List<Object>, Transcript> ON_THE_TWIN = new HashMap<>();

    static Stream<Arguments> runs() {
        return Stream.of(Engine.values())
                .flatMap(engine -> Client.wanted().map(client -> Arguments.of(engine, client)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void aClientSeesWhatItDoesOnTheTwinAndLeavesNoMark(Engine engine, Client client) throws Exception {
        compare(engine, client, false);
    }

    @ParameterizedTest
    @EnumSource
    void theServerAddsUpThePostings(Engine engine) throws Exception {
        Books books = Books.of(engine);
        books.refill(books.proxied(false));
        try (Connection connection = books.proxied(false).connect("mysql")) {
            assertThat(Seen.rows(connection, SUM)).containsExactly("22038482280");
        }
        assertThat(books.stage().tap().take()).contains("HERMES_CELL_SUM(");
    }

    @Test
    void aPreparedWriteIsRefusedRatherThanReturnAFloatWithFewerBits() throws Exception {
        Endpoint at = Books.of(Engine.MARIADB).proxied(false);
        try (Connection connection = at.connect("mariadb?useServerPrepStmts=true")) {
            String sql = "INSERT INTO account (owner, balance, weight) VALUES ('max', ?, ?) RETURNING weight";
            assertThat(Seen.of(connection, sql, 91827001, 1.2345678f)).startsWith("error 1235");
            assertThat(Seen.rows(connection, "SELECT id FROM account WHERE owner = 'max'"))
                    .isEmpty();
        }
    }

    @Nested
    class WithLocalSumsAndNoHermesFunctions {
        @BeforeAll
        static void dropTheFunctions() throws Exception {
            runOnBothServers("uninstall.sql");
        }

        @AfterAll
        static void restoreThem() throws Exception {
            runOnBothServers("install.sql");
        }

        @ParameterizedTest
        @MethodSource("hermes.sql.clients.ClientsTest#runs")
        void aClientSeesWhatItDoesOnTheTwinAndLeavesNoMark(Engine engine, Client client) throws Exception {
            compare(engine, client, true);
        }

        @ParameterizedTest
        @EnumSource
        void aProxyThatAsksTheServerForSumsFails(Engine engine) throws Exception {
            Books books = Books.of(engine);
            try (Connection connection = books.proxied(false).connect("mysql")) {
                assertThat(Seen.rows(connection, "SELECT name FROM mysql.func WHERE name LIKE 'HERMES%'"))
                        .isEmpty();
                assertThat(Seen.of(connection, SUM)).startsWith("error");
            }
        }
    }

    private static void compare(Engine engine, Client client, boolean localSums) throws Exception {
        Books books = Books.of(engine);
        Transcript expected = onTheTwin(books, client);
        Endpoint at = books.proxied(localSums);
        Tap tap = books.stage().tap();
        books.refill(at);
        Transcript seen = client.run(at);
        String heard = tap.take();
        long stored = books.marksInFile(at, "account") + books.marksInFile(at, "posting");
        assertSoftly(softly -> {
            softly.assertThat(seen.differencesFrom(expected)).isEmpty();
            softly.assertThat(heard).contains("hermes_balance");
            softly.assertThat(Marks.sent(heard)).as("marks sent").isEmpty();
            softly.assertThat(stored).as("marks stored").isZero();
        });
    }

    /** Each flow is its own control: on the twin, both searches find its marks. */
    private static Transcript onTheTwin(Books books, Client client) throws Exception {
        Transcript seen = ON_THE_TWIN.get(List.of(books, client));
        Tap tap = books.stage().tap();
        if (seen == null) {
            books.refill(books.plain());
            tap.take();
            seen = client.run(books.plain());
            assertThat(Marks.sent(tap.take())).isNotEmpty();
            for (String table : TABLES) {
                assertThat(books.marksInFile(books.plain(), table)).isPositive();
            }
            ON_THE_TWIN.put(List.of(books, client), seen);
        }
        tap.take();
        return seen;
    }

    private static void runOnBothServers(String script) throws Exception {
        String[] statements = Files.readAllLines(Path.of("../sql", script)).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("--"))
                .toArray(String[]::new);
        for (Engine engine : Engine.values()) {
            Books.of(engine).stage().sql(statements);
        }
    }
}
