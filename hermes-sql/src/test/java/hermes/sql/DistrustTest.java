package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A server whose catalogue, schema or cells are not as the owner left them, or change under a running proxy. */
@ParameterizedClass
@EnumSource(Engine.class)
class DistrustTest {
    private static final List<String> STATEMENTS = List.of(
            "SELECT * FROM pay",
            "SELECT SUM(salary) FROM pay",
            "SELECT id FROM pay WHERE salary = 91827001",
            "UPDATE pay SET salary = 91827002",
            "INSERT INTO pay VALUES (3, 91827003)");

    private final Engine engine;
    private final Twins vault;
    private final Stage stage;

    DistrustTest(Engine engine) throws Exception {
        this.engine = engine;
        vault = Twins.of(engine, "vault", """
                CREATE TABLE pay (id INT PRIMARY KEY, salary INT);
                INSERT INTO pay VALUES (1, 91827001), (2, 91827002)""", "pay: salary");
        stage = vault.stage();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DELETE FROM vault.hermes_cells | DO 0
            RENAME TABLE vault.hermes_cells TO vault.gone | RENAME TABLE vault.gone TO vault.hermes_cells
            UPDATE vault.hermes_cells SET entry = REPLACE(entry, 'salary', 'salarx') | DO 0
            ALTER TABLE vault.pay ADD salary INT | ALTER TABLE vault.pay DROP salary
            """)
    void damageFailsEveryStatementAndNothingIsSent(String damage, String repair) throws Exception {
        stage.sql("CREATE TABLE vault.kept SELECT * FROM vault.hermes_cells", damage);
        try {
            requireErrors();
        } finally {
            stage.sql(repair, "REPLACE INTO vault.hermes_cells SELECT * FROM vault.kept", "DROP TABLE vault.kept");
        }
        requireRightSum();
    }

    @Test
    void aPlainTableInPlaceOfTheProtectedOneIsSentNothing() throws Exception {
        stage.sql(
                "RENAME TABLE vault.pay TO xault.away, vault.hermes_cells TO xault.gone",
                "CREATE TABLE vault.pay (id INT, salary INT)");
        try {
            requireErrors();
        } finally {
            stage.sql("DROP TABLE vault.pay", "RENAME TABLE xault.away TO vault.pay, xault.gone TO vault.hermes_cells");
        }
        requireRightSum();
    }

    @Test
    void aDamagedCellIsAnErrorAndTheSessionGoesOn() throws Exception {
        String flip = "UPDATE vault.pay SET hermes_salary = CONCAT(LEFT(hermes_salary, 40),"
                + " REVERSE(RIGHT(hermes_salary, 8)))";
        stage.sql(flip);
        try (Connection connection = vault.proxied("mysql")) {
            for (String sql : STATEMENTS.subList(0, 4)) {
                assertThat(Seen.of(connection, sql)).contains("error 1105", "damaged or forged");
            }
            assertThat(Seen.rows(connection, "SELECT @@autocommit")).containsExactly("1");
            assertThat(Seen.rows(connection, "SELECT COUNT(salary) FROM pay")).containsExactly("2");
        } finally {
            stage.sql(flip);
        }
        requireRightSum();
    }

    @Test
    void protectAndUnprotectBesideARunningProxyLoseNothingAndAnOlderEntryOpensNothing() throws Exception {
        stage.sql(
                "CREATE DATABASE live",
                "CREATE TABLE live.pay (id INT PRIMARY KEY, salary INT NOT NULL)",
                "INSERT INTO live.pay VALUES (0, 0)");
        AtomicBoolean going = new AtomicBoolean(true);
        FutureTask<Integer> writer = new FutureTask<>(() -> write(going));
        new Thread(writer).start();
        try {
            stage.protection("live").protect("pay", List.of("salary"), false, line -> {});
            stage.protection("live").unprotect("pay", List.of(), line -> {});
            stage.sql(
                    "CREATE TABLE live.opened SELECT * FROM live.hermes_cells",
                    "CREATE TABLE live.plain LIKE live.pay");
            stage.protection("live").protect("pay", List.of("salary"), false, line -> {});
        } finally {
            going.set(false);
        }
        int rounds = writer.get();
        try (Connection connection = Stage.connect(stage.proxyPort(false), "live", "mysql")) {
            assertThat(Seen.rows(connection, "SELECT COUNT(*), SUM(salary) FROM pay"))
                    .containsExactly((rounds + 1) + "|" + 3 * rounds);
            stage.sql(
                    "DROP TABLE live.pay",
                    "RENAME TABLE live.plain TO live.pay",
                    "REPLACE INTO live.hermes_cells SELECT * FROM live.opened");
            stage.inventory().forget();
            stage.tap().take();
            assertThat(Seen.of(connection, "INSERT INTO pay VALUES (3, 91827003)"))
                    .startsWith("error 1105");
            assertThat(Marks.sent(stage.tap().take())).isEmpty();
        }
    }

    /** The statements are prepared while the table is plain. Any error fails the test. */
    private int write(AtomicBoolean going) throws SQLException {
        try (Connection connection = Stage.connect(stage.proxyPort(false), "live", "mysql?useServerPrepStmts=true");
                PreparedStatement insert = connection.prepareStatement("INSERT INTO pay VALUES (?, 2)");
                PreparedStatement add =
                        connection.prepareStatement("UPDATE pay SET salary = salary + 1 WHERE id = 0")) {
            int rounds = 0;
            while (going.get()) {
                connection.setAutoCommit(rounds++ % 2 == 0);
                insert.setInt(1, rounds);
                insert.executeUpdate();
                add.executeUpdate();
                assertThat(Seen.rows(connection, "SELECT * FROM pay WHERE id = 0"))
                        .containsExactly("0|" + rounds);
                connection.setAutoCommit(true);
            }
            return rounds;
        }
    }

    @Test
    void anInsertThatIsSlowerThanARekeyIsEncryptedAnew() throws Exception {
        Twins slow = Twins.of(engine, "slow", "CREATE TABLE pay (id INT PRIMARY KEY, salary INT)", "pay: salary");
        KeyFolder folder = new KeyFolder(stage.sandbox().keys().resolve("next"));
        folder.create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        Keys next = Keys.open(folder.path());
        KeyChain both = stage.keys().with(KeySet.open(folder.path(), () -> null));
        DataSource source = Stage.source(stage.port(), slow.database());
        AtomicBoolean rekeyed = new AtomicBoolean();
        try (ServerInventory real = new ServerInventory(source, both)) {
            // The whole rekey happens after the statement has bound its table.
            InvocationHandler delayed = (self, method, arguments) -> {
                Object answer = method.invoke(real, arguments);
                boolean binding = StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getMethodName().equals("relation")));
                if (answer instanceof Relation && binding && !rekeyed.getAndSet(true)) {
                    Hermes.of(source, Keys.open(stage.sandbox().keys()), next)
                            .table("pay")
                            .rekey(next, rows -> {});
                }
                return answer;
            };
            Inventory inventory = (Inventory)
                    Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Inventory.class}, delayed);
            try (ProxyServer proxy = stage.proxy(new Handlers(inventory, both, true));
                    Connection connection =
                            Stage.connect(((InetSocketAddress) proxy.address()).getPort(), "slow", "mysql")) {
                Seen.rows(connection, "INSERT INTO pay VALUES (1, 91827001)");
            }
        }
        assertThat(rekeyed).isTrue();
        assertThat(Hermes.of(source, next).table("pay").get(1).orElseThrow())
                .containsEntry("salary", new BigDecimal(91827001));
    }

    @Test
    void aSortPastTheLimitFailsClearlyAndWhatStreamsDoesNot() throws Exception {
        Firm.of(engine);
        Memory.Pool pool = new Memory.Pool(1 << 20, 2 << 20, new AtomicLong());
        try (ProxyServer proxy = stage.proxy(new Handlers(new Shared(stage.inventory(), stage.keys(), false, pool)));
                Connection connection =
                        Stage.connect(((InetSocketAddress) proxy.address()).getPort(), "firm", "mysql")) {
            String rows = "SELECT price FROM item, digit a, digit b WHERE price > 0";
            assertThat(Seen.of(connection, rows + " ORDER BY price")).startsWith("error 1038");
            assertThat(Seen.rows(connection, rows + " ORDER BY price LIMIT 10")).hasSize(10);
            assertThat(Seen.rows(connection, rows)).hasSize(70_000);
        }
        assertThat(pool.held()).hasValue(0);
    }

    private void requireErrors() throws SQLException {
        stage.inventory().forget();
        stage.tap().take();
        try (Connection connection = vault.proxied("mysql")) {
            for (String sql : STATEMENTS) {
                assertThat(Seen.of(connection, sql)).as(sql).startsWith("error 1105");
            }
            assertThat(Seen.rows(connection, "SELECT 1")).containsExactly("1");
        }
        assertThat(Marks.sent(stage.tap().take())).isEmpty();
    }

    private void requireRightSum() throws SQLException {
        stage.inventory().forget();
        try (Connection connection = vault.proxied("mysql")) {
            assertThat(Seen.rows(connection, "SELECT SUM(salary) FROM pay")).containsExactly("183654003");
        }
    }
}
