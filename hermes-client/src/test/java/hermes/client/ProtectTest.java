package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A table goes into cells and back, and the server's own account of it is the oracle. */
@ParameterizedClass
@EnumSource(Engine.class)
class ProtectTest {
    static final String PAYROLL = """
            CREATE TABLE team (id INT PRIMARY KEY);
            CREATE TABLE staff (
              id INT AUTO_INCREMENT PRIMARY KEY,
              pay INT NOT NULL DEFAULT 5 COMMENT 'it''s \\\\ é',
              bonus DECIMAL(8,2) DEFAULT 1.5 CHECK (bonus >= 0),
              total DECIMAL(12,2) AS (pay * 12 + bonus) STORED COMMENT 'a year',
              more BIGINT AS (total + edits) VIRTUAL,
              team INT,
              edits INT NOT NULL DEFAULT 0,
              seen TIMESTAMP NOT NULL DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP,
              KEY by_edits (edits),
              CONSTRAINT sane CHECK (pay BETWEEN 1 AND 1000000),
              CONSTRAINT in_team FOREIGN KEY (team) REFERENCES team (id) ON DELETE CASCADE ON UPDATE CASCADE);
            CREATE TABLE audit (staff INT, CONSTRAINT of_staff FOREIGN KEY (staff) REFERENCES staff (id));
            INSERT INTO team VALUES (1), (2);
            INSERT INTO staff (id, pay, bonus, team) VALUES (1, 100, 0.25, 1), (2, 200, NULL, 2), (90, 1, 1, 1);
            DELETE FROM staff WHERE id = 90;
            CREATE TRIGGER counts BEFORE UPDATE ON staff FOR EACH ROW SET NEW.edits = OLD.edits + 1;
            CREATE TRIGGER doubles BEFORE UPDATE ON staff FOR EACH ROW PRECEDES counts SET @x = 'a''b é';
            CREATE TRIGGER logs AFTER UPDATE ON staff FOR EACH ROW BEGIN INSERT INTO audit VALUES (NEW.id); END;
            CREATE ALGORITHM = MERGE SQL SECURITY INVOKER VIEW paid (who, what, sign) AS
              SELECT s.id, s.pay, 'é''' FROM staff s WHERE pay > 0 WITH LOCAL CHECK OPTION;
            CREATE VIEW a_count AS SELECT COUNT(who) AS n FROM paid;
            CREATE VIEW totals AS SELECT team, SUM(total) AS total FROM staff GROUP BY team;
            CREATE VIEW members AS SELECT id, team AS pay FROM staff""";

    private final Site site;

    ProtectTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
    }

    @AfterEach
    void close() throws SQLException {
        site.close();
    }

    @Test
    void aTableAndAllAroundItComeBackAsTheyWere() throws SQLException {
        site.run(PAYROLL);
        List<String> before = site.everything();
        List<String> triggers = site.triggers();
        site.protect("staff", "BONUS", "pay");
        assertThat(site.columns("staff")).containsExactly("id", "hermes_pay", "hermes_bonus", "team", "edits", "seen");
        assertThat(site.exported("staff"))
                .containsExactly("1 100 0.25 1 0 2020-01-01 00:00:00", "2 200 null 2 0 2020-01-01 00:00:00");
        assertThat(site.triggers()).isEqualTo(triggers);
        assertThat(Servers.total(site.table("staff"), "pay")).isEqualTo("300");
        assertThat(site.rows("SELECT * FROM members")).hasSize(2);
        assertThatThrownBy(() -> site.rows("SELECT what FROM paid")).hasMessageContaining("Unknown column");
        assertThatThrownBy(() -> site.rows("SELECT COUNT(*) FROM a_count")).isInstanceOf(SQLException.class);

        Relation.Table table = (Relation.Table) site.find("staff");
        assertThat(table.fields())
                .map(Field::name)
                .containsExactly("id", "pay", "bonus", "total", "more", "team", "edits", "seen");
        assertThat(table.fields().get(2))
                .isEqualTo(new Field.Encrypted("bonus", "decimal(8,2)", true, 2, true, new BigDecimal("1.50"), ""));
        assertThat(table.fields().get(3)).isInstanceOf(Field.Computed.class);
        assertThat(table.checks()).hasSize(2);
        assertThat(table.rowKey()).containsExactly("id");
        assertThat(((Relation.View) site.find("paid")).columns()).containsExactly("who", "what", "sign");
        assertThat(site.find("totals")).isNotNull();
        assertThat(site.find("members")).isNull();

        site.unprotect("staff");
        assertThat(site.everything()).isEqualTo(before);
        assertThat(site.find("staff")).isNull();
        assertThat(site.find("paid")).isNull();
    }

    @Test
    void everyTypeKeepsItsExtremesAndItsDeclaration() throws SQLException {
        site.run("""
                CREATE TABLE t (a TINYINT(1), b SMALLINT UNSIGNED NOT NULL, id INT PRIMARY KEY,
                  c MEDIUMINT(5) ZEROFILL DEFAULT 7, d BIGINT DEFAULT -4, e BIGINT UNSIGNED, f DECIMAL(40,4),
                  g DECIMAL(30,30), h INT NOT NULL DEFAULT 3 INVISIBLE, i DECIMAL(5) DEFAULT -2);
                INSERT INTO t VALUES (-128, 65535, 1, 16777215, -9223372036854775808, 18446744073709551615,
                  1844674407370955.1615, 0.000000000000000000000000000001, -99999),
                  (127, 0, 2, NULL, 9223372036854775807, 0, -922337203685477.5808, NULL, 0)""");
        List<String> before = site.everything();
        List<String> rows = site.rows("SELECT a + 0, b, id, c + 0, d, e, f, CONCAT(g), h, i FROM t");
        site.protect("t", "a", "b", "c", "d", "e", "f", "g", "h", "i");
        assertThat(site.exported("t")).isEqualTo(rows);
        assertThat(site.table("t").verify(done -> {})).isEmpty();
        site.unprotect("t");
        assertThat(site.everything()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            k ENUM('z', 'm,', 'a'), j SET('y', 'b'), i BIT(9), PRIMARY KEY (k, j, i) | 1 + n % 3, n % 4, n DIV 12
            k FLOAT, j TIMESTAMP(3), PRIMARY KEY (k DESC, j) | n DIV 9 / 7, FROM_UNIXTIME(1698539400 + n * 8.001)
            k CHAR(9) CHARSET latin1 NOT NULL, j BINARY(3) NOT NULL, UNIQUE (k, j) | CONCAT('é''?', n % 7), n
            k TEXT, j DATE, i YEAR, PRIMARY KEY (j, k(8), i) | CONCAT(ELT(1 + n % 2, 'a', 'B'), n), '2020-02-00', 0
            k INT | n % 2
            """)
    void aKeyOfAnyKindOrNoneServes(String key, String values) throws SQLException {
        site.run("SET sql_mode = '', time_zone = '+00:00';\nCREATE TABLE t (v INT, " + key
                + ");\nINSERT INTO t SELECT n, " + values + " FROM " + Site.numbers(450));
        List<String> before = site.everything();
        Servers.addAutumnZone(site.sandbox);
        DataSource autumn = site.source("sessionVariables=time_zone='Test/Autumn'");
        Protection protection = new Protection(autumn, site.chain, Site.REVIEWER);
        List<Long> progress = new ArrayList<>();
        protection.protect("t", List.of("v"), new Protection.Options(false, false, site.report::add, progress::add));
        assertThat(progress).startsWith(400L, 450L);
        Keys next = Servers.nextKeys(site.sandbox);
        EncryptedTable table = Hermes.of(autumn, site.keys, next).table("t");
        table.rekey(next, rows -> {});
        assertThat(table.verify(rows -> {})).isEmpty();
        assertThat(Servers.total(table, "v")).isEqualTo("101475");
        assertThat(Servers.exported(table)).hasSize(450);
        new Protection(autumn, site.chain.with(next.set()), Site.REVIEWER).unprotect("t", List.of(), site.report::add);
        assertThat(site.everything()).isEqualTo(before);
    }

    @Test
    void namesStayTextWhateverTheSessionsMode() throws SQLException {
        String table = "t'; ?%s `é" + "x".repeat(54);
        String quoted = "`" + table.replace("`", "``") + "`";
        String longName = "n".repeat(63);
        site.run(("CREATE TABLE $T (`a ?` INT PRIMARY KEY, `row` INT, pack INT, `it's ``,` INT COMMENT 'a\\\\b',"
                        + " $L1 INT, $L2 INT, CONSTRAINT `c ?` CHECK (`it's ``,` > 0));\n"
                        + "INSERT INTO $T VALUES (1, 2, 3, 4, 5, 6);\n"
                        + "CREATE VIEW `v ?` AS SELECT `it's ``,`, '\\\\' AS s FROM $T")
                .replace("$T", quoted)
                .replace("$L", longName));
        List<String> before = site.everything();
        Protection protection = new Protection(
                site.source("useServerPrepStmts=true&maxRows=1&sessionVariables=sql_safe_updates=1,sql_select_limit=0,"
                        + "sql_mode='ANSI,NO_BACKSLASH_ESCAPES,TRADITIONAL',sql_quote_show_create=0"),
                site.chain,
                Site.REVIEWER);
        protection.protect(
                table, List.of("row", "pack", "it's `,", longName + 1, longName + 2), false, site.report::add);
        site.table(table).update(1, Map.of("row", 2, "pack", 3, longName + 2, 6));
        assertThat(site.exported(table)).containsExactly("1 2 3 4 5 6");
        assertThat(site.find(table)).isInstanceOf(Relation.Table.class);
        for (String column : List.of("hermes_pack", Schema.stored(longName + 1))) {
            assertThatThrownBy(() -> site.table(table).sum(SumQuery.of().where(column + " > 1")))
                    .hasMessageContaining("it is encrypted");
        }
        protection.unprotect(table, List.of(), site.report::add);
        assertThat(site.everything()).isEqualTo(before);
    }

    @Test
    void columnsAndTablesGoOneByOneAndAViewComesBackWithTheLast() throws SQLException {
        site.run("""
                CREATE TABLE a (x INT, s INT AS (x + y), y INT, id INT PRIMARY KEY);
                CREATE TABLE b (id INT PRIMARY KEY, z INT) PARTITION BY HASH (id) PARTITIONS 2;
                INSERT INTO a (x, y, id) VALUES (1, 2, 3);
                INSERT INTO b VALUES (3, 4);
                CREATE VIEW v AS SELECT s, z FROM a JOIN b USING (id);
                CREATE DATABASE $D_far;
                CREATE VIEW $D_far.w AS SELECT z FROM v""");
        List<String> before = site.everything();
        List<String> far = site.rows("SHOW CREATE VIEW $D_far.w");
        site.protect("a", "y");
        site.protect("b", "z");
        site.protect("a", "x", "y");
        assertThatThrownBy(() -> site.rows("SELECT z FROM $D_far.w")).hasMessageContaining("Unknown column 'z'");
        assertThat(site.columns("a")).containsExactly("hermes_x", "hermes_y", "id");
        site.unprotect("a", "y");
        assertThat(((Relation.Table) site.find("a")).fields())
                .map(field -> field.getClass().getSimpleName() + " " + field.name())
                .containsExactly("Encrypted x", "Computed s", "Plain y", "Plain id");
        site.unprotect("a");
        assertThat(site.find("v")).isInstanceOf(Relation.View.class);
        site.unprotect("b");
        assertThat(site.everything()).isEqualTo(before);
        assertThat(site.rows("SHOW CREATE VIEW $D_far.w")).isEqualTo(far);
        site.run("DROP DATABASE $D_far");
    }

    @Test
    void noAmountIsSentAndNoneStaysInTheTablesFile() throws IOException, SQLException {
        site.run("CREATE TABLE t (id INT PRIMARY KEY, v BIGINT UNSIGNED);\n"
                + "INSERT INTO t SELECT n, 0x4D41524B45442121 FROM " + Site.numbers(20));
        assertThat(tableFile()).contains("MARKED!!");
        Tap tap = new Tap(site.source);
        new Protection(tap.source(), site.chain, Site.REVIEWER).protect("t", List.of("v"), false, site.report::add);
        assertThat(String.join("\n", tap.statements))
                .contains("UPDATE")
                .doesNotContain(Long.toString(0x4D41524B45442121L))
                .doesNotContainIgnoringCase("4D41524B45442121");
        assertThat(tableFile().contains("MARKED!!")).isFalse();
        assertThat(String.join("\n", site.report))
                .contains("Old plaintext remains", "binary logs", "replicas", "backups");

        // An unprotect that is undone has had the values on the server too.
        assertThatThrownBy(() -> site.protection().unprotect("t", List.of(), Site.stoppingAt("Locking")))
                .hasMessage("stopped");
        assertThat(tableFile()).contains("MARKED!!");
        site.protect("t", "v");
        assertThat(tableFile().contains("MARKED!!")).isFalse();
    }

    private String tableFile() throws IOException, SQLException {
        site.run("FLUSH TABLES t FOR EXPORT");
        String bytes = Files.readString(
                site.sandbox.database().dataFolder().resolve(site.database + "/t.ibd"), StandardCharsets.ISO_8859_1);
        site.run("UNLOCK TABLES");
        return bytes;
    }

    @Test
    void directWritersGoOnDuringTheCopyAndAreStoppedAfterIt() throws SQLException {
        site.run("""
                SET sql_mode = '';
                CREATE TABLE p (id INT PRIMARY KEY);
                CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT 9, w INT NOT NULL, x INT,
                  FOREIGN KEY (id) REFERENCES p (id) ON UPDATE CASCADE ON DELETE CASCADE);
                INSERT INTO p VALUES (1), (2), (3), (4), (5);
                INSERT INTO t VALUES (1, 1, 1, 1), (2, 2, 2, 2), (3, 3, 3, 3)""");
        site.protection().protect("t", List.of("v", "w", "x"), false, line -> {
            if (line.startsWith("Locking")) {
                site.runUnchecked("""
                        INSERT INTO t VALUES (4, 4, 4, NULL);
                        UPDATE t SET v = NULL, x = 7 WHERE id = 1;
                        UPDATE p SET id = 0 WHERE id = 2;
                        DELETE FROM p WHERE id = 3""");
            }
        });
        assertThat(site.exported("t")).containsExactly("0 2 2 2", "1 null 1 7", "4 4 4 null");
        for (String direct : List.of(
                "INSERT INTO t VALUES (5, 5000, 5000, 5000)",
                "INSERT INTO t (id, hermes_w) SELECT 5, hermes_w FROM t WHERE id = 1",
                "INSERT INTO t (id, hermes_v) VALUES (5, NULL)",
                "UPDATE t SET hermes_x = 5000")) {
            assertThatThrownBy(() -> site.run(direct)).hasMessageContaining("hermes_cells_only");
        }
    }

    @Test
    void aPreparedTransactionWhoseSessionHasGoneIsWaitedFor() throws SQLException {
        site.run("CREATE TABLE t (id INT PRIMARY KEY, v INT, k INT, KEY (k));\nINSERT INTO t VALUES (1, 1, 1)");
        site.protection().protect("t", List.of("v"), false, line -> {
            if (line.startsWith("Locking")) {
                try (Connection other = site.source.getConnection();
                        Statement statement = other.createStatement()) {
                    for (String sql : List.of("XA START 'x'", "UPDATE t SET v = 2", "XA END 'x'", "XA PREPARE 'x'")) {
                        statement.execute(sql);
                    }
                } catch (SQLException e) {
                    throw new IllegalStateException(e);
                }
                CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS)
                        .execute(() -> site.runUnchecked("XA COMMIT 'x'"));
            }
        });
        assertThat(site.exported("t")).containsExactly("1 2 1");
    }

    @Test
    void textInViewsAndTriggersKeepsItsMeaning() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT, a BLOB, b BLOB);
                INSERT INTO t (id, v) VALUES (1, 1);
                CREATE TRIGGER wide BEFORE UPDATE ON t FOR EACH ROW SET NEW.a = CONCAT('\uD83D\uDE00', X'FF');
                CREATE VIEW w AS SELECT v, HEX('\uD83D\uDE00') AS a, HEX(X'FF') AS b, HEX(_latin1 'é') AS c FROM t;
                SET NAMES latin1, sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES';
                CREATE TRIGGER narrow BEFORE UPDATE ON t FOR EACH ROW SET NEW."b" = 'é\\' || 'x';
                CREATE VIEW n AS SELECT v, HEX('é') AS a FROM t;
                SET NAMES utf8mb4, sql_mode = DEFAULT""");
        String query = "SELECT HEX(t.a), HEX(t.b), w.*, n.* FROM t, w, n";
        site.run("UPDATE t SET a = NULL, b = NULL");
        List<String> before = site.rows(query);
        if (site.engine == Engine.MYSQL) {
            assertThatThrownBy(() -> site.protect("t", "v")).hasMessageContaining("MySQL garbles its text");
            site.run("CREATE OR REPLACE VIEW n AS SELECT v, HEX('é') AS a FROM t");
        }
        site.protect("t", "v");
        site.unprotect("t");
        site.run("UPDATE t SET a = NULL, b = NULL");
        assertThat(site.rows(query)).isEqualTo(before);
    }

    @Test
    void aValueThatStopsFittingUndoesTheProtect() throws SQLException {
        site.run(PAYROLL + ";\nALTER TABLE staff ADD wide DECIMAL(30)");
        List<String> triggers = site.triggers();
        assertThatThrownBy(() -> site.protection().protect("staff", List.of("pay", "wide"), false, line -> {
                    if (line.startsWith("Locking")) {
                        site.runUnchecked("UPDATE staff SET wide = 1e25 WHERE id = 1");
                    }
                }))
                .hasMessageContaining("do not fit 64 bits");
        assertThat(site.columns("staff")).noneMatch(name -> name.startsWith("hermes_"));
        assertThat(site.rows("SELECT what, edits FROM paid JOIN staff ON who = id"))
                .containsExactly("100 1", "200 0");
        assertThat(site.triggers()).isEqualTo(triggers);
        assertThat(site.find("staff")).isNull();
    }

    @Test
    void theTableCommandsHoldToTheDeclaration() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a TINYINT UNSIGNED NOT NULL,
                  b DECIMAL(4,1) DEFAULT 2.5, twice INT AS (a * 2));
                CREATE TABLE checked (id INT PRIMARY KEY, a INT CHECK (a > 0), b INT);
                CREATE TABLE pairs (i INT, j INT, a INT, PRIMARY KEY (i, j));
                INSERT INTO checked VALUES (1, 1, 1)""");
        site.protect("t", "a", "b");
        site.protect("checked", "a", "b");
        site.protect("pairs", "a");
        EncryptedTable table = site.table("t");
        assertThat(table.insert(Map.of("a", 255))).isEqualTo(BigDecimal.ONE);
        assertThat(table.insert(Map.of("id", 0, "a", 0, "b", "-999.9"))).isEqualTo(BigDecimal.valueOf(2));
        assertThatThrownBy(() -> table.insert(Map.of("b", 1))).hasMessageContaining("a cannot be NULL");
        for (Map<String, Integer> values : List.of(Map.of("a", 256), Map.of("a", -1), Map.of("b", 1000))) {
            assertThatThrownBy(() -> table.update(1, values)).hasMessageContaining("out of range");
        }
        assertThatThrownBy(() -> table.sum(SumQuery.of().where("twice > 7"))).hasMessageContaining("it is encrypted");
        table.delete(2);
        assertThat(site.exported("t")).containsExactly("1 255 2.5");
        assertThatThrownBy(() -> site.table("checked").update(1, Map.of("a", 2)))
                .hasMessageContaining("only the proxy");
        assertThatThrownBy(() -> site.table("checked").insert(Map.of("id", 2))).hasMessageContaining("only the proxy");
        site.table("checked").update(1, Map.of("b", 2));
        assertThatThrownBy(() -> site.table("pairs").delete(1)).hasMessageContaining("several columns (i, j)");
        assertThatThrownBy(() -> site.table("pairs").get(1)).hasMessageContaining("several columns (i, j)");

        assertThatThrownBy(table::drop).hasMessageContaining("t stays");
        site.unprotect("t");
        assertThatThrownBy(table::drop).hasMessageContaining("t stays");
        assertThatThrownBy(table::columns).hasMessageContaining("no encrypted column");
        site.run("DROP TABLE pairs");
        site.table("pairs").drop();
        assertThat(site.find("pairs")).isNull();
    }
}
