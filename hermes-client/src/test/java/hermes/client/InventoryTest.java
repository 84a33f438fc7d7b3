package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.catalogue.Lease;
import hermes.client.inventory.Field;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a proxy is told of a server. A table with encrypted columns must never look ordinary. */
@ParameterizedClass
@EnumSource(Engine.class)
class InventoryTest {
    private static final String SAVE = "CREATE TABLE saved AS SELECT * FROM hermes_cells";
    private static final String REPLAY = "REPLACE INTO hermes_cells SELECT * FROM saved";

    private final Site site;
    private final ServerInventory inventory;

    InventoryTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
        inventory = new ServerInventory(site.source, site.chain);
        site.run("CREATE TABLE t (id INT PRIMARY KEY, v INT, w INT);\nINSERT INTO t VALUES (1, 2, 3)");
    }

    @AfterEach
    void close() throws SQLException {
        Lease.assumeNoProxy(true);
        inventory.close();
        site.close();
    }

    private Relation find(String name) throws SQLException {
        inventory.forget();
        return inventory.find(site.database, name);
    }

    private Relation findFrom(KeyChain machine, String name) throws SQLException {
        try (ServerInventory other = new ServerInventory(site.source, machine)) {
            return other.find(site.database, name);
        }
    }

    private KeyChain newMachine() throws IOException {
        return new KeyChain(List.of(Keys.open(site.machine()).set()));
    }

    private static List<String> kinds(Relation table) {
        return ((Relation.Table) table)
                .fields().stream()
                        .map(field -> field.getClass().getSimpleName() + " " + field.name())
                        .toList();
    }

    @Test
    void eachKindIsFoundAndOneBadTableFailsAlone() throws IOException, SQLException {
        Hermes hermes = Hermes.of(site.source, site.keys);
        Servers.staff(hermes, "Packed", 1);
        hermes.load("loaded").cells().rows(Servers.STAFF, Servers.staffRows(1, 1));
        Hermes.of(site.source, Servers.nextKeys(site.sandbox))
                .load("foreign")
                .cells()
                .rows(Servers.STAFF, Servers.staffRows(1, 1));
        site.run("CREATE TABLE copy LIKE loaded;\nCREATE TABLE plain (hermes_note INT)");
        assertThat(find("Packed").isPacked()).isTrue();
        assertThat(((Relation.Table) find("loaded")).fields())
                .contains(new Field.Encrypted("pay", "decimal(20,0)", true, 0, true, null, ""));
        assertThatThrownBy(() -> find("foreign")).hasMessageContaining("another key");
        assertThatThrownBy(() -> find("copy")).hasMessageContaining("has no entry");
        assertThat(inventory.watched())
                .contains("packed", "loaded", "foreign", "copy")
                .doesNotContain("plain");
        assertThat(inventory.find(site.database, "packed")).isNull();
        assertThat(inventory.find("mysql", "loaded")).isNull();
        assertThat(inventory.all())
                .filteredOn(relation -> relation.database().equals(site.database))
                .map(Relation::name)
                .containsExactly("Packed", "loaded");
    }

    @Test
    void aLostEntryOrCatalogueFails() throws IOException, SQLException {
        site.run("CREATE VIEW seen AS SELECT v FROM t");
        site.protect("t", "v");
        site.run("DROP TABLE hermes_cells");
        for (String name : List.of("t", "seen")) {
            assertThatThrownBy(() -> find(name)).hasMessageContaining("you have a record");
            assertThatThrownBy(() -> findFrom(newMachine(), name)).hasMessageContaining("no entry");
        }
        site.run("DROP TABLE t;\nCREATE TABLE t (id INT PRIMARY KEY, v INT)");
        assertThatThrownBy(() -> find("t")).hasMessageContaining("you have a record");
        assertThatThrownBy(() -> site.protect("t", "v")).hasMessageContaining("you have a record");
    }

    @Test
    void movingColumnsHaveBothFormsAndTheirEntryCannotBeReplayed() throws SQLException {
        site.run("ALTER TABLE t ADD g INT AS (v + 1) AFTER v, ADD CHECK (v > 0)");
        site.protect("t", "w");
        List<Relation> seen = new ArrayList<>();
        for (String step : List.of("Waiting", "Locking", "Compared")) {
            assertThatThrownBy(() -> site.protection().protect("t", List.of("v"), Site.stoppingAt(step)))
                    .hasMessage("stopped");
            seen.add(find("t"));
            assertThat(Servers.total(site.table("t"), "w")).isEqualTo("3");
        }
        Relation.Table table = (Relation.Table) seen.get(0);
        assertThat(seen).containsOnly(table);
        assertThat(kinds(table)).containsExactly("Plain id", "Encrypted v", "Computed g", "Encrypted w");
        assertThat(table.move().column()).isEqualTo("v");
        assertThat(kinds(table.move().whilePlain())).containsExactly("Plain id", "Plain v", "Plain g", "Encrypted w");
        assertThat(table.move().whilePlain().checks()).isEmpty();
        assertThatThrownBy(() -> site.table("t").rekey(Servers.nextKeys(site.sandbox), rows -> {}))
                .hasMessageContaining("has not ended");

        site.run(SAVE);
        site.protect("t", "v");
        assertThat(((Relation.Table) find("t")).move()).isNull();
        site.run(REPLAY);
        assertThatThrownBy(() -> find("t")).hasMessageContaining("differs from your own record");
    }

    @Test
    void onlyANewerEntryOfTheSameTableOpensAColumn() throws IOException, SQLException {
        KeyChain other = newMachine();
        KeyChain away = newMachine();
        site.protect("t", "v");
        assertThat(findFrom(other, "t")).isNotNull().isEqualTo(findFrom(away, "t"));
        site.unprotect("t");
        assertThat(findFrom(other, "t")).isNull();
        site.run(SAVE);
        site.protect("t", "w");
        assertThat(kinds(findFrom(away, "t"))).containsExactly("Plain id", "Plain v", "Encrypted w");

        site.run("DROP TABLE t;\nCREATE TABLE t (id INT PRIMARY KEY, v INT, w INT);\n" + REPLAY);
        assertThatThrownBy(() -> find("t")).hasMessageContaining("w is not encrypted");
        assertThatThrownBy(() -> findFrom(away, "t")).hasMessageContaining("w is not encrypted");
    }

    @Test
    void aCopyInAnotherDatabaseHasItsOwnViewsAndOpensNothing() throws IOException, SQLException {
        site.run("CREATE VIEW seen AS SELECT v FROM t");
        site.protect("t", "v");
        try (Site copy = new Site(site.engine)) {
            for (String name : List.of("t", "hermes_cells")) {
                copy.run("CREATE TABLE %2$s LIKE %1$s.%2$s;\nINSERT INTO %2$s SELECT * FROM %1$s.%2$s"
                        .formatted(site.database, name));
            }
            copy.run(site.rows("SHOW CREATE VIEW seen").get(0).replaceFirst("seen (.*) \\S+ \\S+$", "$1"));
            copy.unprotect("t");
            assertThat(copy.rows("SELECT v FROM seen")).containsExactly("2");
            assertThat(find("seen")).isInstanceOf(Relation.View.class);
            site.run("DROP TABLE t;\nCREATE TABLE t LIKE " + copy.database + ".t");
            site.run("REPLACE INTO hermes_cells SELECT * FROM " + copy.database + ".hermes_cells");
        }
        assertThatThrownBy(() -> find("t")).hasMessageContaining("v is not encrypted");
    }

    @Test
    void aViewThatItsUsersMadeAnewIsRefusedUntilItIsForgotten() throws SQLException {
        site.run("CREATE VIEW a AS SELECT v FROM t;\nCREATE VIEW b AS SELECT v FROM t");
        site.protect("t", "v");
        site.run("CREATE OR REPLACE VIEW a AS SELECT id FROM t");
        assertThatThrownBy(() -> find("a")).hasMessageContaining("no longer the view");
        site.protect("t", "v");
        assertThat(find("a")).isNull();
        site.run("CREATE OR REPLACE VIEW b AS SELECT id FROM t");
        site.unprotect("t");
        assertThat(site.rows("SELECT * FROM a, b")).containsExactly("1 1");
    }

    @Test
    void aLostConnectionIsReopenedAndALockedCatalogueFailsOnlyItsTables() throws SQLException {
        site.protect("t", "v");
        assertThat(find("t")).isNotNull();
        for (String id : site.rows(
                "SELECT id FROM information_schema.processlist WHERE db = DATABASE() AND id <> CONNECTION_ID()")) {
            try {
                site.run("KILL " + id);
            } catch (SQLException e) {
                assertThat(e.getMessage()).contains("Unknown thread");
            }
        }
        assertThat(find("t")).isNotNull();
        site.run("LOCK TABLES hermes_cells WRITE");
        assertThatThrownBy(() -> find("t")).hasMessageContaining("cannot read the catalogue");
        assertThat(inventory.find("mysql", "t")).isNull();
        site.run("UNLOCK TABLES;\nLOCK TABLES t WRITE");
        assertThat(find("t")).isNotNull();
    }

    @Test
    void theTableChangesOnlyAfterEveryProxyKnows() throws SQLException {
        Lease.assumeNoProxy(false);
        Tap tap = new Tap(site.source);
        List<Long> times = new ArrayList<>();
        try (ServerInventory running = new ServerInventory(tap.source(), site.chain)) {
            assertThat(running.find(site.database, "t")).isNull();
            site.protection().protect("t", List.of("v"), false, line -> {
                if (line.matches("Waiting until.*|Copying.*")) {
                    times.add(System.nanoTime());
                }
            });
            assertThat(running.find(site.database, "t")).isNotNull();
            int sent = tap.statements.size();
            for (int i = 0; i < 100; i++) {
                running.watched();
                running.find(site.database, "t");
            }
            assertThat(tap.statements.size()).isLessThanOrEqualTo(2 * sent);
        }
        assertThat(times.get(1) - times.get(0)).isGreaterThan(2 * Inventory.LEASE.toNanos());
    }

    @Test
    void aProtectStepsBackWhileATransactionHasTheTable() throws SQLException {
        site.run("BEGIN;\nUPDATE t SET v = 7");
        site.protection().protect("t", List.of("v"), false, line -> {
            if (line.startsWith("Waiting for other transactions")) {
                site.runUnchecked("COMMIT");
            }
        });
        assertThat(site.exported("t")).containsExactly("1 7 3");
    }

    @Test
    void aRekeyWaitsForAWriterThatHasNotLockedTheEntry() throws Exception {
        site.protect("t", "v");
        Keys next = Servers.nextKeys(site.sandbox);
        site.run("BEGIN;\nINSERT INTO t (id, hermes_v) VALUES (2, X'"
                + site.rows("SELECT HEX(hermes_v) FROM t").get(0) + "')");
        FutureTask<Long> rekey = new FutureTask<>(() -> site.table("t").rekey(next, rows -> {}));
        new Thread(rekey).start();
        assertThatThrownBy(() -> rekey.get(700, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        site.run("COMMIT");
        rekey.get();
        assertThat(Servers.total(Hermes.of(site.source, next).table("t"), "v")).isEqualTo("4");
    }

    @Test
    void aRekeyWaitsForAPreparedTransactionWhoseSessionHasGone() throws Exception {
        site.protect("t", "v");
        Keys next = Servers.nextKeys(site.sandbox);
        String cell = site.rows("SELECT HEX(hermes_v) FROM t").get(0);
        try (Connection other = site.source.getConnection();
                Statement statement = other.createStatement()) {
            for (String sql : List.of(
                    "XA START 'r'", "INSERT INTO t VALUES (2, X'" + cell + "', 0)", "XA END 'r'", "XA PREPARE 'r'")) {
                statement.execute(sql);
            }
        }
        FutureTask<Long> rekey = new FutureTask<>(() -> site.table("t").rekey(next, rows -> {}));
        new Thread(rekey).start();
        try {
            assertThatThrownBy(() -> rekey.get(1500, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        } finally {
            site.run("XA COMMIT 'r'");
        }
        rekey.get();
        assertThat(Servers.total(Hermes.of(site.source, next).table("t"), "v")).isEqualTo("4");
    }

    @Test
    void aProxyThatCannotWriteItsRecordsRemembersThem() throws IOException, SQLException {
        Path folder = site.machine();
        KeyChain machine = new KeyChain(List.of(Keys.open(folder).set()));
        machine.first().cells();
        // No mode makes a folder read-only to root.
        Files.move(folder, folder.resolveSibling(folder.getFileName() + "-away"));
        site.protect("t", "v");
        try (ServerInventory running = new ServerInventory(site.source, machine)) {
            assertThat(running.find(site.database, "t")).isNotNull();
            site.run("DROP TABLE t, hermes_cells;\nCREATE TABLE t (id INT PRIMARY KEY, v INT)");
            running.forget();
            assertThatThrownBy(() -> running.find(site.database, "t")).hasMessageContaining("you have a record");
        }
        assertThat(findFrom(machine, "t")).isNull();
    }
}
