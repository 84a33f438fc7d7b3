package hermes.sql.packs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Packed;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Writes to tables that a load has made. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
class PackedWritesTest {
    private static final String ALL = "SELECT * FROM T";
    private static final String SUMS = "SELECT SUM(pay), SUM(bonus), COUNT(bonus), COUNT(*) FROM T";

    private final Engine engine;

    PackedWritesTest(Engine engine) {
        this.engine = engine;
    }

    @Test
    void eachWriteEndsAsOnAPlainTableAndLeavesNothingForARefresh(@TempDir Path folder) throws Exception {
        Ledger ledger = Ledger.of(engine, Ledger.RANGE - 2);
        Path file = Files.writeString(folder.resolve("rows"), "7000\t1.5\t1\t\\N\n1\t9\t9\t9\n7001\t2\t2\t3\n");
        assertAlike(
                ledger,
                "INSERT INTO T VALUES (5001, 1.25, 0, NULL), (5002, NULL, 1, -4), (5003, 3, 2, 18446744073709551615)",
                "INSERT INTO T (id) VALUES (5004)",
                "INSERT IGNORE INTO T VALUES (1, 7, 7, 7), (5005, 8, 8, 8), (2, 9, 9, 9)",
                "INSERT INTO T VALUES (5006, 1, 1, 1), (3, 2, 2, 2)",
                "REPLACE INTO T VALUES (4, 44, 4, NULL), (5007, 5, 5, 5), ('20', 1, 1, 1)",
                "INSERT INTO T VALUES (5, 1, 1, 1), (5008, 2, 2, 2), (5008, 3, 3, 3), (6, 0, 0, 0)"
                        + " ON DUPLICATE KEY UPDATE pay = pay + VALUES(pay)",
                "INSERT INTO T VALUES (7, 1, 1, 1), (8, 0, 9, 0), (9, 0, 0, 0), (5009, 1, 1, 1)"
                        + " ON DUPLICATE KEY UPDATE team = VALUES(team), bonus = bonus + VALUES(bonus) * team",
                "INSERT INTO T SELECT id + 6000, pay * 2, team, bonus FROM T WHERE id BETWEEN 4090 AND 5002",
                "LOAD DATA LOCAL INFILE '" + file + "' INTO TABLE T",
                "UPDATE T SET pay = pay * 2, bonus = NULL WHERE id % 1000 = 1",
                "UPDATE T SET pay = pay + (id % 2), team = IF(id < 14, team, 7) WHERE id BETWEEN 10 AND 17",
                "UPDATE T SET bonus = 1, id = id + 1 WHERE id BETWEEN 5001 AND 5009 ORDER BY id DESC",
                "UPDATE T SET pay = 0, id = 1 WHERE id = 2",
                "UPDATE T JOIN team USING (team) SET bonus = bonus + 1 WHERE id < 30",
                "DELETE FROM T WHERE id % 500 = 3",
                "DELETE FROM T WHERE pay > 990 ORDER BY pay LIMIT 3",
                "DELETE T FROM T JOIN team USING (team) WHERE id BETWEEN 40 AND 50",
                ALL,
                SUMS);
        List<String> notes = new ArrayList<>();
        assertThat(ledger.api().verify(rows -> {}, notes::add)).isEmpty();
        assertThat(notes).isEmpty();
    }

    @Test
    void aStatementWritesEachPackOnce() throws Exception {
        Ledger ledger = Ledger.of(engine, 600);
        for (String sql : List.of("UPDATE T SET pay = pay + 1", "DELETE FROM T WHERE id > 2")) {
            ledger.twins().stage().tap().take();
            assertAlike(ledger, sql);
            assertThat(ledger.twins().stage().tap().take()).containsOnlyOnce("WHERE column_number = 1 AND pack = 1");
            assertAlike(ledger, SUMS);
        }
    }

    @Test
    void aPackWithoutValuesCanBeWrittenAsItWas() throws Exception {
        assertAlike(Ledger.of(engine, 2), "UPDATE T SET bonus = NULL", "UPDATE T SET bonus = NULL, pay = 1", ALL, SUMS);
    }

    @Test
    void aWriteThatFailsInItsLastStepLeavesNoTraceAndItsTransactionGoesOn() throws Exception {
        Ledger ledger = Ledger.of(engine, 10);
        ledger.direct("CREATE TRIGGER T_hermes_stop BEFORE UPDATE ON T_hermes_packs FOR EACH ROW"
                + " IF NEW.column_number = 2 THEN SIGNAL SQLSTATE '45000'; END IF");
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (boolean autocommit : List.of(true, false)) {
                connection.setAutoCommit(autocommit);
                ledger.rows(connection, "UPDATE T SET pay = pay + 1 WHERE id = 1");
                ledger.plain("UPDATE T SET pay = pay + 1 WHERE id = 1");
                for (String sql : List.of(
                        "INSERT INTO T VALUES (11, 1, 1, 1)",
                        "UPDATE T SET team = 9, pay = 1, bonus = 1000",
                        "DELETE FROM T WHERE id = 2")) {
                    assertThat(ledger.seen(connection, sql)).startsWith("error 1644");
                }
            }
            connection.commit();
        }
        assertAlike(ledger, ALL, SUMS);
    }

    @Test
    void writersOfEveryKindAgree() throws Exception {
        Ledger ledger = Ledger.of(engine, 20, 10);
        List<String> before = ledger.plain("SELECT SUM(pay) + 4 * 6, COUNT(*) + 5 * 6 FROM T");
        List<Callable<Void>> writers = new ArrayList<>();
        for (int level : List.of(1, 2, 4, 8)) {
            writers.add(() -> {
                try (Connection connection = ledger.twins().proxied("mysql")) {
                    connection.setTransactionIsolation(level);
                    for (int i = 0; i < 6; i++) {
                        ledger.rows(connection, "UPDATE T SET pay = pay + 1 WHERE id = " + (1 + i % 2 * level));
                        ledger.rows(connection, "INSERT INTO T VALUES (" + (10_000 * level + i) + ", 0, 0, 0)");
                    }
                }
                return null;
            });
        }
        writers.add(() -> {
            try (Connection direct = ledger.twins().direct()) {
                for (int i = 0; i < 6; i++) {
                    ledger.transfer(direct, 1, 11);
                    ledger.api().insert(Map.of("id", 9000 + i, "pay", 0));
                    if (i % 3 == 0) {
                        ledger.api().refresh(rows -> {});
                    }
                }
            }
            return null;
        });
        ExecutorService threads = Executors.newCachedThreadPool();
        for (Future<Void> done : threads.invokeAll(writers)) {
            done.get();
        }
        threads.shutdown();
        assertThat(ledger.proxied("SELECT SUM(pay), COUNT(*) FROM T")).isEqualTo(before);
        assertThat(ledger.api().verify(rows -> {})).isEmpty();
    }

    @Test
    void afterWritingAPackThatAnotherHasChangedATransactionStillSeesOneMoment() throws Exception {
        Ledger ledger = Ledger.of(engine, 20, 10);
        try (Connection connection = ledger.twins().proxied("mysql");
                Connection other = ledger.twins().direct()) {
            connection.setAutoCommit(false);
            List<String> total = ledger.rows(connection, "SELECT SUM(pay) + 1 FROM T");
            ledger.transfer(other, 2, 11);
            ledger.rows(connection, "UPDATE T SET pay = pay + 1 WHERE id = 1");
            Seen.rows(connection, "SET sql_select_limit = 1");
            assertThat(ledger.rows(connection, "SELECT SUM(pay) FROM T")).isEqualTo(total);
            Seen.rows(connection, "SET sql_select_limit = DEFAULT");
            for (String sum : List.of("SUM(pay)", "SUM(pay * (id > 0))", "SUM(IF(id > 0, pay, NULL))")) {
                assertThat(ledger.rows(connection, "SELECT " + sum + " FROM T")).isEqualTo(total);
            }
            connection.commit();
            // The next transaction reads a snapshot again, and so holds up no writer.
            assertThat(ledger.rows(connection, "SELECT SUM(pay) FROM T")).isEqualTo(total);
            Seen.rows(other, "SET innodb_lock_wait_timeout = 1");
            ledger.transfer(other, 2, 3);
            connection.commit();
        }
    }

    @Test
    void halfwayThroughAChangeOfKeysEachPackIsReadAndWrittenUnderItsOwn() throws Exception {
        Ledger ledger = Ledger.of(engine, 20, 10);
        Stage stage = ledger.twins().stage();
        KeyFolder next = new KeyFolder(stage.sandbox().keys().resolve("next"));
        if (!next.hasPublicKey()) {
            next.create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        }
        assertThatThrownBy(() -> ledger.api().rekey(Keys.open(next.path()), rows -> {
                    throw new IllegalStateException("called off");
                }))
                .hasMessage("called off");
        assertThat(ledger.direct("SELECT COUNT(DISTINCT key_id) FROM T_hermes_packs"))
                .containsExactly("2");
        KeyChain both = stage.keys().with(KeySet.open(next.path(), () -> null));
        try (ProxyServer proxy = stage.proxy(new Handlers(stage.inventory(), both, false));
                Connection proxied = Stage.connect(
                        ((InetSocketAddress) proxy.address()).getPort(),
                        ledger.twins().database(),
                        "mysql?useServerPrepStmts=true");
                Connection plain = ledger.twins().plain("mysql?useServerPrepStmts=true")) {
            for (String sql : List.of(
                    "UPDATE T SET pay = pay + ?",
                    "INSERT INTO T VALUES (21, ?, 1, 1)",
                    "SELECT * FROM T WHERE id > ?",
                    "SELECT SUM(pay), AVG(bonus) FROM T WHERE id > ?",
                    "SELECT SUM(pay) FROM T HAVING SUM(pay) > ?")) {
                assertThat(Seen.of(proxied, ledger.sql(sql), 3).replaceAll("column .*", ""))
                        .isEqualTo(Seen.of(plain, ledger.sql(sql), 3).replaceAll("column .*", ""));
            }
        }
        assertThat(Hermes.of(
                                Stage.source(stage.port(), ledger.twins().database()),
                                Keys.open(stage.sandbox().keys()),
                                Keys.open(next.path()))
                        .table(ledger.name())
                        .verify(rows -> {}))
                .isEmpty();
    }

    @Test
    void aRowThatATransactionHasWrittenShowsItsLatestAmounts() throws Exception {
        Ledger ledger = Ledger.of(engine, 3);
        int id = 3;
        try (Connection connection = ledger.twins().proxied("mysql")) {
            connection.setAutoCommit(false);
            for (String write : List.of(
                    "UPDATE T SET bonus = pay WHERE id = %d",
                    "UPDATE T SET bonus = bonus, team = 8 WHERE id = %d",
                    "UPDATE T SET team = 9 WHERE id = %d",
                    "INSERT INTO T (id) VALUES (%d) ON DUPLICATE KEY UPDATE team = 7")) {
                for (boolean inserted : List.of(false, true)) {
                    ledger.rows(connection, "SELECT COUNT(*) FROM T");
                    String pay = 10 * id + (inserted ? ".00" : "1.00");
                    if (inserted) {
                        ledger.api().insert(Map.of("id", ++id, "pay", pay));
                    } else {
                        ledger.api().update(id, Map.of("pay", pay));
                    }
                    ledger.rows(connection, write.formatted(id));
                    assertThat(ledger.rows(connection, "SELECT pay FROM T WHERE id = " + id))
                            .as(write)
                            .containsExactly(pay);
                    connection.commit();
                }
            }
        }
    }

    @Test
    void aRowOfWhichOnlyAnAmountIsWrittenShowsItsLatestPlainColumns() throws Exception {
        Ledger ledger = Ledger.of(engine, 2);
        try (Connection connection = ledger.twins().proxied("mysql")) {
            connection.setAutoCommit(false);
            ledger.rows(connection, "SELECT COUNT(*) FROM T");
            ledger.direct("UPDATE T SET team = 11");
            ledger.rows(connection, "UPDATE T SET bonus = team * 10 WHERE id = 1");
            assertThat(ledger.rows(connection, "SELECT bonus - team FROM T WHERE id = 1"))
                    .containsExactly("99");
        }
    }

    @Test
    void noAlterShiftsAnAmountIntoAPlainColumn() throws Exception {
        Ledger ledger = Ledger.of(engine, 1);
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (String change : List.of(
                    "DROP team",
                    "DROP COLUMN `team`",
                    "ADD x INT FIRST",
                    "MODIFY team INT AFTER id",
                    "CHANGE id k INT",
                    "DROP INDEX hermes_key",
                    "RENAME KEY hermes_key TO k",
                    "DROP T.team",
                    "DROP COLUMN IF EXISTS .team",
                    "DROP T.hermes_row",
                    "ADD SYSTEM VERSIONING")) {
                assertThat(ledger.seen(connection, "ALTER TABLE T " + change))
                        .as(change)
                        .startsWith("error 1235");
            }
            assertThat(ledger.seen(connection, "DROP INDEX hermes_key ON T")).startsWith("error 1235");
            ledger.rows(connection, "ALTER TABLE T ADD first INT, ADD INDEX team (team)");
            ledger.rows(connection, "ALTER TABLE T DROP first, DROP INDEX team");
        }
        assertAlike(ledger, "INSERT INTO T VALUES (2, 5000, 7, 1)", ALL);
    }

    @Test
    void rowsWithoutAKeyAreNumberedAndKeepTheirNumbers() throws Exception {
        Ledger ledger = new Ledger(Ledger.of(engine, 0).twins(), "numbered");
        EncryptedTable table = ledger.api();
        Packed.hermes(ledger.twins())
                .load(ledger.name())
                .rows(
                        List.of(new Column.Encrypted("pay", 0)),
                        List.<List<Object>>of().iterator());
        ledger.plain("CREATE TABLE T (row_id BIGINT AUTO_INCREMENT PRIMARY KEY, pay DECIMAL(20, 0))");
        ledger.twins().stage().inventory().forget();
        assertAlike(
                ledger,
                "INSERT INTO T (pay) VALUES (5), (6)",
                "INSERT INTO T VALUES (NULL, 7)",
                "SELECT LAST_INSERT_ID()",
                "INSERT INTO T (pay) VALUES (8)",
                "SET auto_increment_increment = 2",
                "INSERT INTO T (pay) VALUES (1), (2), (3)",
                "INSERT INTO T (pay) VALUES (4), (5) ON DUPLICATE KEY UPDATE pay = 0",
                ALL);
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (String sql : List.of(
                    "INSERT INTO T VALUES (9, 1)",
                    "UPDATE T SET row_id = 9 WHERE row_id = 1",
                    "UPDATE T SET hermes_pack = 9",
                    "INSERT INTO T (pay) VALUES (1) ON DUPLICATE KEY UPDATE row_id = 9")) {
                assertThat(ledger.seen(connection, sql)).as(sql).startsWith("error 1235");
            }
            assertThat(ledger.seen(connection, "INSERT INTO T (pay) VALUES (99999999999999999999)"))
                    .startsWith("error 1264");
        }
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    @Test
    void aTableThatCannotTakeAWriteSafelyTakesNone() throws Exception {
        for (String damage : List.of(
                "ALTER TABLE T_hermes_packs ENGINE = MyISAM",
                "UPDATE hermes_tables SET next_row = 3 WHERE table_name = 'T'",
                "DELETE FROM T_hermes_packs WHERE column_number = 2")) {
            Ledger ledger = Ledger.of(engine, 5);
            ledger.direct(damage);
            try (Connection connection = ledger.twins().proxied("mysql")) {
                assertThat(ledger.seen(connection, "INSERT INTO T VALUES (6, 1, 1, NULL)"))
                        .as(damage)
                        .matches("error 1105 .* is damaged.*");
            }
            assertThat(ledger.direct("SELECT COUNT(*) FROM T")).containsExactly("5");
        }
    }

    private static void assertAlike(Ledger ledger, String... statements) throws SQLException {
        String driver = "mysql?useAffectedRows=true&allowLoadLocalInfile=true";
        try (Connection proxied = ledger.twins().proxied(driver);
                Connection plain = ledger.twins().plain(driver)) {
            for (String sql : statements) {
                assertThat(ledger.seen(proxied, sql)).as(sql).isEqualTo(ledger.seen(plain, sql));
            }
        }
    }
}
