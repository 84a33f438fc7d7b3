package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.ProxyServer;
import hermes.proxy.settings.Account;
import hermes.sandbox.Engine;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Script;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the scripts of src/test/sql/writing, which have tables of their own. A run is narrowed as in TwinTest. */
class WritingTest {
    /** The second is told of rows that matched, and not of those that changed. */
    private static final List<String> DRIVERS =
            List.of("mysql?useAffectedRows=true&jdbcCompliantTruncation=false", "mariadb");

    static Twins works(Engine engine) throws Exception {
        return Twins.of(
                engine,
                "works",
                Files.readString(Firm.script("firm")) + Files.readString(Firm.script("writing/schema")),
                "staff: salary, bonus",
                "item: price",
                "tree: worth",
                "account: balance, credit",
                "stock: worth",
                "kinds: amount",
                "leaf: amount",
                "daily: amount",
                "receipt: amount");
    }

    static Stream<Arguments> runs() {
        return Chosen.engines().stream()
                .flatMap(engine ->
                        Chosen.among("hermes.scripts", List.of("upserts", "copies", "changes", "effects")).stream()
                                .flatMap(script -> DRIVERS.stream()
                                        .limit(script.equals("effects") ? 1 : 2)
                                        .map(driver -> Arguments.of(engine, script, driver))));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theProxyWritesAsThePlainTwinDoes(Engine engine, String script, String driver) throws Exception {
        new Script("writing/" + script, engine, driver, false).runOn(works(engine));
    }

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void parametersStayValuesInEveryKindOfWrite(Engine engine) throws Exception {
        Twins twins = works(engine);
        String text = "'), -- \\ ? :=";
        BigDecimal amount = new BigDecimal("91827001.5");
        List<List<Object>> statements = List.of(
                List.of(
                        "INSERT INTO stock VALUES (?, ?, 1), ('a', ?, 1) ON DUPLICATE KEY UPDATE worth = worth"
                                + " + ?, code = ?",
                        text,
                        amount,
                        1,
                        amount,
                        "c" + text),
                List.of(
                        "INSERT INTO stock SELECT CONCAT(?, id), ? + hours, ? FROM staff WHERE salary > ?",
                        text,
                        amount,
                        2,
                        amount),
                List.of("UPDATE staff JOIN dept ON code = dept SET notes = CONCAT(title, ?), salary = ?", text, amount),
                List.of("UPDATE staff SET notes = ?, bonus = LENGTH(notes) + ? WHERE id < ?", text, 91_827_000, 3),
                List.of("SELECT code, worth, units FROM stock WHERE units > ?", 0),
                List.of("SELECT notes, salary, bonus FROM staff WHERE id > ?", 0));
        twins.stage().tap().take();
        try (Connection proxied = twins.proxied("mysql?useServerPrepStmts=true");
                Connection plain = twins.plain("mysql?useServerPrepStmts=true")) {
            proxied.setAutoCommit(false);
            plain.setAutoCommit(false);
            for (List<Object> statement : statements) {
                String sql = (String) statement.get(0);
                Object[] values = statement.subList(1, statement.size()).toArray();
                assertThat(Seen.of(proxied, sql, values))
                        .as(sql)
                        .isEqualTo(Seen.of(plain, sql, values))
                        .doesNotStartWith("error");
            }
            proxied.rollback();
            plain.rollback();
        }
        assertThat(Marks.sent(twins.stage().tap().take())).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void aTrialThatCannotBeTakenBackIsRefusedWhoeverRunsIt(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "audited", """
                CREATE TABLE pay (id INT PRIMARY KEY, salary INT);
                CREATE TABLE audit (id INT) ENGINE = MyISAM;
                INSERT INTO pay VALUES (1, 91827001);
                CREATE TRIGGER noted AFTER UPDATE ON pay FOR EACH ROW
                  INSERT INTO audit VALUES (NEW.id)""", "pay: salary");
        Stage stage = twins.stage();
        stage.sql(
                "CREATE USER writer@'127.0.0.1' IDENTIFIED BY 'few'",
                "GRANT SELECT, INSERT, UPDATE ON audited.pay TO writer@'127.0.0.1'");
        try (ProxyServer proxy = stage.proxyFor(List.of(new Account("writer", "few")));
                Connection connection = DriverManager.getConnection(
                        "jdbc:mariadb://127.0.0.1:" + ((InetSocketAddress) proxy.address()).getPort()
                                + "/audited?allowPublicKeyRetrieval=true",
                        "writer",
                        "few")) {
            assertThat(Seen.of(connection, "INSERT INTO pay VALUES (1, 1) ON DUPLICATE KEY UPDATE salary = salary + 1"))
                    .contains("a table without transactions");
        }
    }

    @Test
    void aWriteThatMustHoldTooMuchChangesNothingAndALoadHoldsOneLine(@TempDir Path folder) throws Exception {
        Twins twins = works(Chosen.engines().get(0));
        Stage stage = twins.stage();
        Memory.Pool pool = new Memory.Pool(1 << 20, 2 << 20, new AtomicLong());
        String lines =
                IntStream.range(0, 30_000).mapToObj(i -> "k" + i + "\t1\t1\n").collect(Collectors.joining());
        String load = "LOAD DATA LOCAL INFILE '" + folder.resolve("file") + "' INTO TABLE stock";
        try (ProxyServer proxy = stage.proxy(new Handlers(new Shared(stage.inventory(), stage.keys(), false, pool)));
                Connection connection =
                        Stage.connect(((InetSocketAddress) proxy.address()).getPort(), twins.database(), "mariadb")) {
            connection.setAutoCommit(false);
            Files.writeString(folder.resolve("file"), lines);
            assertThat(Seen.of(connection, load)).isEqualTo("count 30000");
            List<String> before = Seen.rows(connection, "SELECT COUNT(*), SUM(worth) FROM stock");
            Files.writeString(folder.resolve("file"), "first\t1\t1\n" + "x".repeat(1 << 20) + "\t1\t1\n");
            for (String sql : List.of(
                    load,
                    "INSERT INTO stock SELECT CONCAT(code, '+'), worth, 1 FROM stock",
                    "UPDATE stock JOIN digit ON d = 1 SET worth = worth + d")) {
                assertThat(Seen.of(connection, sql)).as(sql).startsWith("error 1038");
            }
            assertThat(Seen.rows(connection, "SELECT COUNT(*), SUM(worth) FROM stock"))
                    .isEqualTo(before);
            connection.rollback();
        }
        assertThat(pool.held()).hasValue(0);
    }
}
