package hermes.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.EncryptedTable;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.catalogue.Lease;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.ServerInventory;
import hermes.proxy.ProxyServer;
import hermes.proxy.settings.Account;
import hermes.sandbox.Engine;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Marks;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What a schema change means for other proxies, for the owner's record, and for accounts that may not make it. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
@ExtendWith(NoOtherProxy.class)
class OtherProxiesTest {
    private static final String TABLE =
            "CREATE TABLE pay (id INT PRIMARY KEY, note INT, a INT); INSERT INTO pay VALUES (0, 0, 91827000)";

    private final Engine engine;

    OtherProxiesTest(Engine engine) {
        this.engine = engine;
    }

    @Test
    void anotherProxyWritesThroughAChangeAndKnowsItAtOnce() throws Exception {
        Twins twins = Twins.of(engine, "beside", TABLE, "pay: a");
        Stage stage = twins.stage();
        Lease.assumeNoProxy(false);
        stage.tap().take();
        try (ServerInventory own = new ServerInventory(Stage.source(stage.port(), ""), stage.keys());
                ProxyServer other = stage.proxy(new Handlers(own, stage.keys(), false));
                Connection far = Stage.connect(((InetSocketAddress) other.address()).getPort(), "beside", "mysql");
                Connection near = twins.proxied("mysql")) {
            FutureTask<String> change =
                    new FutureTask<>(() -> Seen.of(near, "ALTER TABLE pay CHANGE a b DECIMAL(12,1) AFTER id"));
            new Thread(change).start();
            int added = 0;
            while (!change.isDone()) {
                for (String sql : List.of(
                        "UPDATE pay SET a = a + 1 WHERE a >= 91827000",
                        "UPDATE pay SET b = b + 1 WHERE b >= 91827000")) {
                    String answer = Seen.of(far, sql);
                    assertThat(answer).matches("count 1 .*|error 1054 42S22");
                    added += answer.startsWith("count") ? 1 : 0;
                }
            }
            assertThat(change.get()).startsWith("count");
            Seen.rows(far, "INSERT INTO pay VALUES (1, 91827001.5, 7)");
            assertThat(added).isPositive();
            assertThat(Seen.rows(far, "SELECT * FROM pay ORDER BY id"))
                    .containsExactly("0|" + (91827000 + added) + ".0|0", "1|91827001.5|7");
        }
        assertThat(Marks.sent(stage.tap().take())).isEmpty();
    }

    @Test
    void aRowThatIsCommittedWhileACheckIsAddedIsHeldToIt() throws Exception {
        Twins twins = Twins.of(engine, "checked", TABLE, "pay: a");
        try (Connection writer = twins.proxied("mysql");
                Connection changer = twins.proxied("mysql");
                Connection direct = twins.direct()) {
            writer.setAutoCommit(false);
            Seen.rows(writer, "INSERT INTO pay VALUES (1, 0, -91827001)");
            FutureTask<String> change = new FutureTask<>(() -> Seen.of(changer, "ALTER TABLE pay ADD CHECK (a > 0)"));
            new Thread(change).start();
            while (!change.isDone()
                    && Seen.rows(
                                    direct,
                                    "SELECT 1 FROM information_schema.processlist WHERE db = 'checked' AND"
                                            + " state LIKE 'Waiting%'")
                            .isEmpty()) {
                Thread.sleep(20);
            }
            writer.commit();
            assertThat(change.get()).isIn("error 3819 HY000", "error 4025 23000");
            assertThat(Seen.of(writer, "UPDATE pay SET a = a - 1")).startsWith("count 2");
        }
    }

    @Test
    void aSlowInsertIsNotStoredByADeclarationThatHasChanged() throws Exception {
        Twins twins = Twins.of(
                engine, "overtaken", TABLE + "; CREATE TABLE feed (n INT); INSERT INTO feed VALUES (-5)", "pay: a");
        try (Connection writer = twins.proxied("mysql");
                Connection changer = twins.proxied("mysql");
                Connection direct = twins.direct()) {
            Seen.rows(direct, "DO GET_LOCK('feed', 0)");
            FutureTask<String> insert = new FutureTask<>(
                    () -> Seen.of(writer, "INSERT INTO pay (id, a) SELECT GET_LOCK('feed', 60), n FROM feed"));
            new Thread(insert).start();
            while (!insert.isDone()
                    && Seen.rows(
                                    direct,
                                    "SELECT 1 FROM information_schema.processlist WHERE db = 'overtaken' AND"
                                            + " state = 'User lock'")
                            .isEmpty()) {
                Thread.sleep(20);
            }
            Seen.rows(changer, "ALTER TABLE pay ADD CHECK (a > 0)");
            // The wait that these tests leave out of the change.
            Thread.sleep(Inventory.LEASE.toMillis());
            Seen.rows(direct, "DO RELEASE_LOCK('feed')");
            assertThat(insert.get()).isEqualTo("error 1412 HY000");
        }
    }

    @Test
    void theCommandsTakeCellsFromBeforeAColumnGainedDecimals() throws Exception {
        Twins twins = Twins.of(engine, "widened", TABLE, "pay: a");
        Stage stage = twins.stage();
        try (Connection proxied = twins.proxied("mysql");
                Connection direct = twins.direct()) {
            Seen.rows(proxied, "ALTER TABLE pay CHANGE a b DECIMAL(12,2) DEFAULT 1.5, RENAME TO wage");
            EncryptedTable table = Hermes.of(
                            Stage.source(stage.port(), "widened"),
                            Keys.open(stage.sandbox().keys()))
                    .table("wage");
            table.insert(Map.of("id", 1));
            assertThat(table.get(0).orElseThrow()).containsEntry("b", new BigDecimal("91827000.00"));
            assertThat(table.verify(rows -> {})).isEmpty();
            stage.protection("widened").unprotect("wage", List.of(), line -> {});
            assertThat(Seen.rows(direct, "SELECT b FROM wage ORDER BY id")).containsExactly("91827000.00", "1.50");
        }
    }

    @Test
    void anAnnouncementThatTheServerBringsBackIsRefused() throws Exception {
        Twins twins = Twins.of(engine, "replayed", TABLE, "pay: a");
        Stage stage = twins.stage();
        stage.sql(
                "CREATE TABLE replayed.saved AS SELECT * FROM replayed.hermes_cells LIMIT 0",
                "CREATE TRIGGER replayed.saves AFTER UPDATE ON replayed.hermes_cells FOR EACH ROW INSERT INTO"
                        + " replayed.saved VALUES (NEW.table_name, NEW.key_id, NEW.entry, NEW.mac)",
                "CREATE USER teller@'127.0.0.1' IDENTIFIED BY 'few'",
                "GRANT SELECT, INSERT ON replayed.pay TO teller@'127.0.0.1'");
        try (ProxyServer proxy = stage.proxyFor(List.of(new Account("teller", "few")));
                Connection teller = DriverManager.getConnection(
                        "jdbc:mysql://127.0.0.1:%d/replayed?sslMode=DISABLED&allowPublicKeyRetrieval=true"
                                .formatted(((InetSocketAddress) proxy.address()).getPort()),
                        "teller",
                        "few")) {
            for (String sql : List.of(
                    "DROP TABLE pay",
                    "ALTER TABLE pay ALTER a SET DEFAULT 91827001",
                    "CREATE VIEW v AS SELECT a FROM pay")) {
                assertThat(Seen.of(teller, sql)).as(sql).startsWith("error 1142");
            }
            Seen.rows(teller, "INSERT INTO pay (id) VALUES (1)");
            assertThat(Seen.rows(teller, "SELECT a FROM pay ORDER BY id")).containsExactly("91827000", "null");

            stage.sql(
                    "DROP TRIGGER replayed.saves",
                    "REPLACE INTO replayed.hermes_cells SELECT * FROM replayed.saved WHERE entry LIKE"
                            + " '%changing%' AND entry NOT LIKE '%then-column%'",
                    "ALTER TABLE replayed.pay ADD a INT, DROP hermes_a");
            stage.inventory().forget();
            stage.tap().take();
            assertThat(Seen.of(teller, "INSERT INTO pay VALUES (2, 0, 91827002)"))
                    .contains("differs from your own record");
            assertThat(Marks.sent(stage.tap().take())).isEmpty();
        } finally {
            stage.sql("DROP USER teller@'127.0.0.1'");
        }
    }

    @Test
    void theRecordFollowsADropOfTheCatalogueOrOfTheDatabase() throws Exception {
        Twins twins = Twins.of(engine, "cleaned", TABLE, "pay: a");
        try (Connection proxied = twins.proxied("mysql?allowMultiQueries=true")) {
            for (String drop : List.of(
                    "DROP TABLE hermes_cells; DROP TABLE pay",
                    "DROP DATABASE cleaned; CREATE DATABASE cleaned; USE cleaned")) {
                for (String sql : (drop + "; " + TABLE.replace("91827000", "5")).split("; ", -1)) {
                    Seen.rows(proxied, sql);
                }
                twins.protect("pay: a");
                assertThat(Seen.rows(proxied, "SELECT a + 1 FROM pay")).containsExactly("6");
            }
        }
    }
}
