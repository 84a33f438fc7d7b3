package hermes.sql.packs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads of tables that a load has made. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
class PackedReadsTest {
    private static final int ROWS = 2 * Ledger.RANGE + 100;
    private static final int PACK_BYTES = 170_000;
    /** One for each way in which values come. */
    private static final List<String> READS = List.of(
            "SELECT * FROM T WHERE id % 100 = 0",
            "SELECT MAX(pay), MIN(bonus) FROM T",
            "SELECT SUM(pay), AVG(bonus), COUNT(bonus), COUNT(*) FROM T",
            "SELECT SUM(pay), AVG(bonus) FROM T WHERE team <> 1 OR id % 100 = 0",
            "SELECT team, SUM(pay), AVG(bonus), COUNT(bonus) FROM T GROUP BY team");

    private final Engine engine;

    PackedReadsTest(Engine engine) {
        this.engine = engine;
    }

    @Test
    void aLoadedTableAnswersAsAPlainOneAlsoAfterEditsAndAPlainDelete() throws Exception {
        Ledger ledger = Ledger.of(engine, ROWS);
        assertAlike(ledger, READS);
        assertAlike(
                ledger,
                List.of(
                        "SELECT SUM(pay), COUNT(bonus) FROM T JOIN team USING (team)",
                        "SELECT team.team, SUM(pay) FROM team LEFT JOIN T ON id = team.team + 9000 GROUP BY 1",
                        "SELECT a.pay - b.pay FROM T a JOIN T b ON b.id = a.id + 8000 WHERE a.id < 9",
                        "SELECT team, SUM(IF(id > 4000, bonus, 0)), SUM(bonus + 1) FROM T WHERE id > 99 GROUP BY team",
                        "SELECT id, pay FROM T ORDER BY id DESC LIMIT 4090, 200",
                        "SELECT COUNT(pay), MAX(pay) FROM T WHERE RAND() < 2",
                        "SELECT COUNT(*) FROM T WHERE bonus IS NULL"));
        ledger.api().update(4100, Map.of("pay", "1.25"));
        ledger.plain("UPDATE T SET pay = 1.25 WHERE id = 4100");
        ledger.direct("DELETE FROM T WHERE id % 7 = 0");
        ledger.plain("DELETE FROM T WHERE id % 7 = 0");
        assertAlike(ledger, READS);
        ledger.direct("DELETE FROM T");
        ledger.plain("DELETE FROM T");
        assertAlike(ledger, READS);
    }

    @Test
    void sortedRowsOfManyLengthsKeepTheirOrderBehindTheirPacks() throws Exception {
        assertAlike(
                Ledger.of(engine, 40),
                List.of("SELECT id, pay, CONCAT(REPEAT('x', id % 3 * 1500)) FROM T ORDER BY team > 5, id DESC"));
    }

    @Test
    void foundRowsCountsNoPackAlsoPastTheLastRow() throws Exception {
        assertAlike(
                Ledger.of(engine, 7),
                List.of(
                        "SELECT pay FROM T LIMIT 2, 3",
                        "SELECT FOUND_ROWS()",
                        "SELECT pay FROM T LIMIT 20, 2",
                        "SELECT FOUND_ROWS()"));
    }

    @Test
    void aTableWithoutRowsHasNoSum() throws Exception {
        assertAlike(Ledger.of(engine, 0), READS);
    }

    @Test
    void onlyThePacksThatAReadNeedsAreFetchedAndASumWithoutGroupsFetchesNone() throws Exception {
        Ledger ledger = Ledger.of(engine, 300, 100);
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (Map.Entry<String, Integer> packs : Map.of(
                            "SELECT pay FROM T WHERE id = 200", 1,
                            "SELECT * FROM T LIMIT 3", 2,
                            "SELECT SUM(pay) FROM T WHERE id < 99 GROUP BY team", 1,
                            // A total is as large as two.
                            "SELECT SUM(pay) FROM T", 2)
                    .entrySet()) {
                long before = sent(connection);
                ledger.rows(connection, packs.getKey());
                assertThat((sent(connection) - before) / PACK_BYTES)
                        .as(packs.getKey())
                        .isEqualTo((long) packs.getValue());
            }
        }
    }

    @Test
    void anExplanationShowsTheQueryForPacksAsItIsSent() throws Exception {
        Ledger ledger = Ledger.of(engine, 2);
        List<String> steps = ledger.proxied("EXPLAIN HERMES SELECT pay FROM T WHERE id = 1");
        assertThat(steps.get(0)).startsWith("server").contains(ledger.sql("T_hermes_packs"));
        assertThat(steps.get(1)).endsWith(ledger.sql("decrypt and hold those packs of T"));
        ledger.twins().stage().tap().take();
        ledger.proxied("SELECT pay FROM T WHERE id = 1");
        assertThat(ledger.twins().stage().tap().take()).contains(steps.get(0).substring("server ".length()));
    }

    @Test
    void aSystemVersionedTableIsRefused() throws Exception {
        assumeTrue(engine == Engine.MARIADB);
        Ledger ledger = Ledger.of(engine, 2);
        ledger.direct("ALTER TABLE T ADD SYSTEM VERSIONING");
        ledger.twins().stage().inventory().forget();
        assertThatThrownBy(() -> ledger.proxied("SELECT pay FROM T")).hasMessageContaining("system-versioned");
        ledger.direct("ALTER TABLE T DROP SYSTEM VERSIONING");
    }

    @Test
    void withLocalSumsNoFunctionOfHermesIsCalled() throws Exception {
        Ledger ledger = Ledger.of(engine, 200);
        ledger.twins().stage().tap().take();
        try (Connection connection = ledger.twins().proxied("mysql", true)) {
            for (String sql : READS) {
                assertThat(ledger.rows(connection, sql)).containsExactlyInAnyOrderElementsOf(ledger.plain(sql));
            }
        }
        assertThat(ledger.twins().stage().tap().take()).doesNotContain("HERMES_");
    }

    @Test
    void damageFailsEveryReadAndPassesForNoNull() throws Exception {
        for (String damage : List.of(
                "DELETE FROM T_hermes_packs WHERE pack = 101",
                "INSERT INTO T (hermes_row, hermes_pack, id, team) VALUES (9000, 201, 9000, 0)",
                "INSERT INTO T (hermes_row, hermes_pack, id, team) VALUES (0, 1, 0, 0)",
                "UPDATE hermes_columns SET column_name = 'other' WHERE table_name = 'T' AND column_number = 1")) {
            Ledger ledger = Ledger.of(engine, 300, 100);
            ledger.direct("DELETE FROM T WHERE id = 1");
            assertAlike(ledger, List.of("SELECT pay FROM T WHERE id = 2"));
            ledger.direct(damage);
            try (Connection connection = ledger.twins().proxied("mysql")) {
                for (String sql : READS.subList(1, READS.size())) {
                    assertThat(ledger.seen(connection, sql))
                            .as(damage + ": " + sql)
                            .matches("error (1105 .*hermes verify.*|1054 .*)");
                }
            }
        }
    }

    @Test
    void aRowThatNamesAnEarlierPackFailsTheReadsThatMeetIt() throws Exception {
        Ledger ledger = Ledger.of(engine, 300, 100);
        ledger.direct("UPDATE T SET hermes_pack = 1 WHERE id = 200");
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (int i : List.of(0, 1, 3, 4)) {
                assertThat(ledger.seen(connection, READS.get(i))).matches("error 1105 .*hermes verify.*");
            }
            assertThat(ledger.seen(connection, "SELECT pay FROM T WHERE id = 200"))
                    .startsWith("error 1105");
        }
    }

    @Test
    void rowsAndPacksAreOfOneMomentAtEveryIsolationLevel() throws Exception {
        Ledger ledger = Ledger.of(engine, 20, 10);
        List<String> total = ledger.plain("SELECT SUM(pay) FROM T");
        FutureTask<Void> writer = new FutureTask<>(() -> {
            try (Connection direct = ledger.twins().direct()) {
                for (int i = 0; i < 8; i++) {
                    ledger.transfer(direct, 1 + i, 11 + i);
                    ledger.api().insert(Map.of("id", 9000 + i, "pay", 0, "team", 0));
                }
            }
            return null;
        });
        new Thread(writer).start();
        try (Connection connection = ledger.twins().proxied("mysql")) {
            for (int i = 0; i < 8 || !writer.isDone(); i++) {
                connection.setTransactionIsolation(i % 2 == 0 ? 2 : 4);
                connection.setAutoCommit(i % 4 < 2);
                for (String sum : List.of("SUM(pay)", "SUM(pay * (id > 0))", "SUM(IF(id > 0, pay, NULL))")) {
                    assertThat(ledger.rows(connection, "SELECT " + sum + " FROM T"))
                            .isEqualTo(total);
                }
                connection.setAutoCommit(true);
            }
        } finally {
            writer.get();
        }
    }

    @Test
    void underReadUncommittedAReadWaitsForAWriterWhoseRowAndPackDoNotFitYet() throws Exception {
        Ledger ledger = Ledger.of(engine, 10);
        try (Connection writer = ledger.twins().direct();
                Connection reader = ledger.twins().proxied("mysql?sessionVariables=innodb_lock_wait_timeout=1")) {
            reader.setTransactionIsolation(Connection.TRANSACTION_READ_UNCOMMITTED);
            for (String sql : READS) {
                assertThat(ledger.rows(reader, sql)).containsExactlyInAnyOrderElementsOf(ledger.plain(sql));
            }
            writer.setAutoCommit(false);
            ledger.rows(writer, "UPDATE T_hermes_packs SET ciphertext = HERMES_PACK_DELETE(ciphertext, 1)");
            assertThat(ledger.seen(reader, "SELECT pay FROM T WHERE id = 1")).startsWith("error 1205");
            writer.rollback();
        }
    }

    @Test
    void aLockingReadGivesTheLatestValueAndAnyOtherThatOfTheSnapshot() throws Exception {
        Ledger ledger = Ledger.of(engine, 10);
        try (Connection reader = ledger.twins().proxied("mysql")) {
            reader.setAutoCommit(false);
            List<String> before = ledger.rows(reader, "SELECT pay FROM T WHERE id = 1");
            ledger.api().update(1, Map.of("pay", "1.25"));
            assertThat(ledger.rows(reader, "SELECT pay FROM T WHERE id = 1")).isEqualTo(before);
            for (String sql : List.of(
                    "SELECT pay FROM T WHERE id = 1 LOCK IN SHARE MODE",
                    "SELECT SUM(pay) FROM T WHERE id = 1 FOR UPDATE",
                    "SELECT pay FROM (SELECT pay FROM T WHERE id = 1 FOR UPDATE) AS one",
                    "SELECT pay FROM T WHERE id = 1 FOR UPDATE")) {
                assertThat(ledger.rows(reader, sql)).as(sql).containsExactly("1.25");
            }
            assertThat(ledger.rows(reader, "SELECT pay FROM (SELECT pay FROM T WHERE id = 1) AS one FOR UPDATE"))
                    .isEqualTo(before);
            reader.rollback();
        }
    }

    @Test
    void aReadLocksNoMoreThanItsTransactionsLevelNeeds() throws Exception {
        Ledger ledger = Ledger.of(engine, 4, 2);
        String probe = "SELECT 1 FROM T_hermes_packs WHERE column_number = 1 AND pack = 3 FOR UPDATE NOWAIT";
        String update = "WITH one AS (SELECT 1) UPDATE T SET team = 5 WHERE id = 1";
        try (Connection reader = ledger.twins().proxied("mysql");
                Connection other = ledger.twins().direct()) {
            ledger.rows(reader, "SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED");
            for (String level : List.of("", "READ UNCOMMITTED", "REPEATABLE READ")) {
                ledger.rows(reader, level.isEmpty() ? "DO 0" : "SET TRANSACTION ISOLATION LEVEL " + level);
                ledger.rows(reader, "BEGIN");
                if (!level.equals("READ UNCOMMITTED")) {
                    ledger.rows(reader, engine == Engine.MYSQL ? update : update.substring(update.indexOf("UPDATE")));
                }
                ledger.rows(reader, "SELECT MAX(pay) FROM T");
                assertThat(ledger.seen(other, probe).startsWith("error"))
                        .as(level)
                        .isEqualTo(!level.isEmpty());
                ledger.rows(reader, "ROLLBACK");
            }
            ledger.rows(reader, "BEGIN");
            ledger.rows(reader, "SELECT SUM(pay) FROM T WHERE id = 1 FOR UPDATE");
            assertThat(ledger.rows(other, probe)).hasSize(1);
        }
    }

    private static long sent(Connection connection) throws SQLException {
        return Long.parseLong(Seen.rows(connection, "SHOW SESSION STATUS LIKE 'Bytes_sent'")
                .get(0)
                .replaceAll("\\D", ""));
    }

    private static void assertAlike(Ledger ledger, List<String> queries) throws SQLException {
        try (Connection proxied = ledger.twins().proxied("mysql");
                Connection plain = ledger.twins().plain("mysql")) {
            for (String sql : queries) {
                assertThat(ledger.seen(proxied, sql)).as(sql).isEqualTo(ledger.seen(plain, sql));
            }
        }
    }
}
