package hermes.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.catalogue.Lease;
import hermes.client.inventory.Inventory;
import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Marks;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever step of a schema change is its last, every proxy then has the schema from before it or from after it. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
@ExtendWith(NoOtherProxy.class)
class InterruptedChangesTest {
    private static final List<String> QUESTIONS = List.of(
            "SELECT * FROM pay",
            "SELECT * FROM wage",
            "SELECT * FROM net",
            "SELECT SUM(a) FROM pay WHERE a > id",
            "SHOW CREATE TABLE pay");

    private final Twins twins;
    private final Stage stage;

    InterruptedChangesTest(Engine engine) throws Exception {
        Lease.assumeNoProxy(true);
        twins = Twins.of(engine, "interrupted", """
        CREATE TABLE pay (id INT PRIMARY KEY, a INT, b DECIMAL(12,2));
        CREATE TABLE tax (id INT PRIMARY KEY, due INT);
        CREATE TABLE slow (id INT PRIMARY KEY, a INT);
        INSERT INTO pay VALUES (1, 91827001, 91827002.50);
        INSERT INTO tax VALUES (1, 91827003);
        INSERT INTO slow VALUES (1, 91827004)""", "pay: a, b", "tax: due", "slow: a");
        stage = twins.stage();
    }

    @Test
    void theCatalogueMayStopAtAnyCommit() throws Exception {
        String swap = "ALTER TABLE pay RENAME COLUMN a TO b, RENAME COLUMN b TO a";
        String net = "CREATE OR REPLACE VIEW net AS SELECT a - due AS rest FROM pay JOIN tax USING (id)";
        stage.tap().take();
        interrupt(swap, swap);
        interrupt("ALTER TABLE pay ALTER a SET DEFAULT 91827005", "ALTER TABLE pay ALTER a SET DEFAULT NULL");
        interrupt("RENAME TABLE pay TO wage", "RENAME TABLE wage TO pay");
        interrupt(net, "DROP VIEW net");
        onBoth(net);
        interrupt("CREATE OR REPLACE VIEW net AS SELECT b FROM pay WHERE a > 91827000", net);
        interrupt("DROP VIEW net", net);
        assertThat(Marks.sent(stage.tap().take())).isEmpty();
    }

    @Test
    void aDroppedTableIsGoneThoughItsEntryIsNotSettled() throws Exception {
        onBoth("CREATE TABLE brief (id INT PRIMARY KEY, a INT)");
        twins.protect("brief: a");
        assertThat(untilCommit(1, "DROP TABLE brief")).startsWith("error 1105");
        try (Connection proxied = twins.proxied("mysql")) {
            assertThat(Seen.of(proxied, "INSERT INTO brief VALUES (1, 91827001)"))
                    .startsWith("count 1");
            assertThat(untilCommit(4, "DROP TABLE brief")).startsWith("count 0");
            assertThat(Seen.of(proxied, "SELECT a FROM brief")).startsWith("error 1146");
            Seen.rows(proxied, "CREATE TABLE brief (id INT PRIMARY KEY, a INT)");
            Seen.rows(proxied, "INSERT INTO brief VALUES (1, 5)");
            twins.protect("brief: a");
            assertThat(Seen.rows(proxied, "SELECT a FROM brief")).containsExactly("5");
        }
    }

    @Test
    void aStatementThatOutlivesItsProxyStillCounts() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Connection reader = twins.proxied("mysql");
                Connection direct = twins.direct()) {
            reader.setAutoCommit(false);
            assertThat(Seen.rows(reader, "SELECT a FROM slow")).containsExactly("91827004");
            try (ProxyServer doomed = stage.proxy(new Handlers(stage.inventory(), stage.keys(), false))) {
                Connection changer = connect(doomed);
                threads.execute(() -> Seen.of(changer, "ALTER TABLE slow CHANGE a z BIGINT"));
                while (Seen.rows(
                                direct,
                                "SELECT 1 FROM information_schema.processlist WHERE info LIKE 'ALTER TABLE"
                                        + " slow%' AND state LIKE 'Waiting%'")
                        .isEmpty()) {
                    Thread.sleep(20);
                }
            }
            assertThat(Seen.rows(reader, "SELECT a FROM slow")).containsExactly("91827004");
            reader.commit();
            // It waits for the statement's lock, and settles the entry.
            stage.protection(twins.database()).unprotect("slow", List.of(), line -> {});
            // A server may also give up a statement whose client has gone.
            assertThat(Seen.rows(direct, "SELECT * FROM slow")).containsExactly("1|91827004");
        } finally {
            threads.shutdown();
        }
    }

    /** At each moment in turn, until one is too late to matter. */
    private void interrupt(String change, String back) throws Exception {
        for (int moment = 0; ; moment++) {
            String answer = untilCommit(moment, change);
            boolean made = !answer.startsWith("error 1105");
            try (Connection plain = twins.plain("mysql")) {
                if (made) {
                    assertThat(answer).startsWith("count");
                    Seen.rows(plain, change);
                }
            }
            compare(change + " at " + moment);
            if (made) {
                onBoth(back);
                compare(back + " after " + moment);
            }
            if (made && !answer.contains("warning 1105")) {
                return;
            }
        }
    }

    private void compare(String when) throws SQLException {
        stage.inventory().forget();
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            for (String sql : QUESTIONS) {
                String expected = Seen.of(plain, sql);
                assertThat(Seen.of(proxied, sql)).as("%s: %s", when, sql).isEqualTo(expected);
            }
            if (Seen.of(plain, "SELECT a FROM pay").startsWith("column")) {
                Object value = Hermes.of(
                                Stage.source(stage.port(), twins.database()),
                                Keys.open(stage.sandbox().keys()))
                        .table("pay")
                        .get(1)
                        .orElseThrow()
                        .get("a");
                assertThat(Seen.rows(plain, "SELECT a FROM pay")).as(when).containsExactly(String.valueOf(value));
            }
        }
    }

    private void onBoth(String sql) throws SQLException {
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            Seen.rows(proxied, sql);
            Seen.rows(plain, sql);
        }
    }

    /**
     * Runs a statement through a proxy that loses the catalogue for good. Each commit has two moments: before it, and
     * after.
     */
    private String untilCommit(int moment, String sql) throws Exception {
        AtomicInteger left = new AtomicInteger(moment);
        DataSource real = stage.inventory().source();
        DataSource failing = standIn(DataSource.class, (self, method, arguments) -> {
            Connection connection = real.getConnection();
            return standIn(Connection.class, (same, call, given) -> {
                boolean commits = call.getName().equals("commit");
                failIf(!call.getName().equals("close") && (commits ? left.decrementAndGet() : left.get()) < 0);
                Object result = invoke(call, connection, given);
                failIf(commits && left.decrementAndGet() < 0);
                return result;
            });
        });
        Inventory inventory = standIn(
                Inventory.class,
                (self, method, arguments) ->
                        method.getName().equals("source") ? failing : invoke(method, stage.inventory(), arguments));
        try (ProxyServer proxy = stage.proxy(new Handlers(inventory, stage.keys(), false));
                Connection connection = connect(proxy)) {
            return Seen.of(connection, sql);
        }
    }

    private Connection connect(ProxyServer proxy) throws SQLException {
        return Stage.connect(((InetSocketAddress) proxy.address()).getPort(), twins.database(), "mysql");
    }

    private static void failIf(boolean lost) throws SQLException {
        if (lost) {
            throw new SQLException("the connection is lost", "08S01");
        }
    }

    private static <T> T standIn(Class<T> type, InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(InterruptedChangesTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static Object invoke(Method method, Object target, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
