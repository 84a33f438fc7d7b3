package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Each thing that uses a column has its verdict, and what cannot work stops the command before it changes anything. */
@ParameterizedClass
@EnumSource(Engine.class)
class ProtectPlanTest {
    private final Site site;

    ProtectPlanTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
    }

    @AfterEach
    void close() throws SQLException {
        site.close();
    }

    private void assertStops(String table, String column, String reason) {
        assertThatThrownBy(() -> site.protection().protect(table, List.of(column), true, site.report::add))
                .hasMessageContaining(reason);
    }

    private List<String> subjects(String mark) {
        return site.report.stream()
                .filter(line -> line.startsWith("  " + mark))
                .map(line -> line.substring(2 + mark.length()).replaceFirst("(?s)( \\(|:).*", ""))
                .toList();
    }

    @Test
    void aDryRunNamesAllThatGoesOnWorking() throws SQLException {
        site.run(ProtectTest.PAYROLL);
        List<String> before = site.everything();
        site.protection()
                .protect("staff", List.of("pay"), new Protection.Options(false, true, site.report::add, rows -> {}));
        assertThat(subjects(""))
                .containsExactlyInAnyOrder(
                        "column pay",
                        "generated column total",
                        "generated column more",
                        "check sane",
                        "view members",
                        "view paid",
                        "view a_count",
                        "view totals",
                        "trigger counts",
                        "trigger doubles",
                        "trigger logs",
                        "writers");
        assertThat(site.everything()).isEqualTo(before);
        assertThat(site.rows("SHOW TABLES LIKE 'hermes%'")).isEmpty();
    }

    @Test
    void lossesNeedToBeAccepted() throws SQLException {
        site.run("""
                CREATE TABLE p (id INT PRIMARY KEY);
                CREATE TABLE t (id INT PRIMARY KEY, p INT, v INT, w INT DEFAULT (id + 1),
                  d INT DEFAULT (v + 1) COMMENT 'stays', label CHAR(9) AS (CONCAT(v, '!')), hashed BIGINT AS (CRC32(v)),
                  twice INT AS (v * 2), KEY by_twice (twice), KEY by_p (p, v), UNIQUE KEY one (v),
                  CONSTRAINT mixed CHECK (w > id), CONSTRAINT odd CHECK (CRC32(w) > 0),
                  CONSTRAINT to_p FOREIGN KEY (p) REFERENCES p (id),
                  CONSTRAINT v_to_p FOREIGN KEY (v) REFERENCES p (id));
                INSERT INTO p VALUES (1);
                INSERT INTO t (id, p, v) VALUES (1, 1, 1);
                CREATE VIEW hashes AS SELECT CRC32(v) AS h FROM t;
                CREATE TRIGGER clamps BEFORE UPDATE ON t FOR EACH ROW SET NEW.v = 0;
                CREATE TRIGGER fills BEFORE INSERT ON t FOR EACH ROW SET NEW.w = 99;
                CREATE TRIGGER harmless BEFORE UPDATE ON t FOR EACH ROW SET @x = CONCAT('t', 'NEW.v', NEW.id);
                CREATE TRIGGER other AFTER DELETE ON p FOR EACH ROW UPDATE t SET v = 1;
                CREATE PROCEDURE whole () SELECT * FROM t;
                CREATE PROCEDURE adds () INSERT INTO `t` VALUES ();
                CREATE PROCEDURE counts () SELECT COUNT(*), MAX(id) FROM t;
                CREATE PROCEDURE through () SELECT h FROM hashes;
                CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY DISABLE DO UPDATE t SET w = w + 1""");
        List<String> before = site.everything();
        assertThatThrownBy(() -> site.protect("t", "v", "w")).hasMessageContaining("--accept-loss");
        assertThat(subjects("LOSS "))
                .containsExactlyInAnyOrder(
                        "default of w",
                        "default of d",
                        "generated column label",
                        "generated column hashed",
                        "index by_twice",
                        "index by_p",
                        "unique index one",
                        "check mixed",
                        "check odd",
                        "foreign key v_to_p",
                        "view hashes",
                        "trigger clamps",
                        "trigger fills",
                        "trigger other of p",
                        "procedure whole",
                        "procedure adds",
                        "procedure through",
                        "event nightly");
        assertThat(site.everything()).isEqualTo(before);

        site.protection().protect("t", List.of("v", "w"), true, site.report::add);
        assertThat(site.rows("SHOW CREATE TABLE t").get(0)).contains("KEY `by_p` (`p`)", "`to_p`", "'stays'");
        assertThat(site.triggers()).map(row -> row.split(" ", 2)[0]).containsExactly("harmless", "other");
        site.unprotect("t");
        assertThat(site.rows("SELECT * FROM t")).containsExactly("1 1 1 2 2 2");
        assertThat(site.rows("SELECT * FROM hashes")).containsExactly("2212294583");
    }

    @Test
    void whatNoFlagCanAcceptChangesNothing() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, n INT AUTO_INCREMENT UNIQUE, f DOUBLE, code INT UNIQUE, v INT,
                  g INT AS (v + 1), s CHAR(9) AS (CONCAT(v)), wide DECIMAL(30,2), taken INT, hermes_taken INT);
                INSERT INTO t (id, wide) VALUES (1, 184467440737095516.16);
                CREATE TABLE child (code INT, FOREIGN KEY (code) REFERENCES t (code));
                CREATE TABLE parts (id INT, v INT) PARTITION BY RANGE COLUMNS (v) (PARTITION id VALUES LESS THAN (9));
                CREATE TABLE old (id INT PRIMARY KEY, v INT) ENGINE = MyISAM;
                CREATE TABLE own (hermes__row INT PRIMARY KEY, v INT);
                CREATE VIEW w AS SELECT s FROM t""");
        List<String> before = site.everything();
        assertStops("t", "id", "primary key");
        assertStops("t", "n", "AUTO_INCREMENT");
        assertStops("t", "f", "only integers and DECIMAL");
        assertStops("t", "code", "it refers to code");
        assertStops("t", "g", "generated from v");
        assertStops("t", "v", "view w: it uses s");
        assertStops("t", "wide", "1 of its values are outside");
        assertStops("t", "taken", "name is taken");
        assertStops("t", "none", "has no column none");
        assertStops("parts", "v", "partitioned by v,");
        assertStops("parts", "id", "add a primary key");
        assertStops("old", "v", "no InnoDB table");
        assertStops("own", "v", "Hermes needs that name");
        assertStops("w", "s", "is a view");
        assertStops("none", "v", "no table none");
        assertThat(site.everything()).isEqualTo(before);
        Servers.staff(Hermes.of(site.source, site.keys), "packed", 1);
        assertStops("packed", "id", "packed table");
    }

    @Test
    void whatOnlyOneEngineHas() throws SQLException {
        if (site.engine == Engine.MARIADB) {
            site.run("CREATE TABLE h (id INT PRIMARY KEY, v INT) WITH SYSTEM VERSIONING;\n"
                    + "CREATE TABLE t (id UUID PRIMARY KEY, v INT, c INT COMMENT 'c' CHECK (c > v))");
            assertStops("h", "v", "system-versioned");
        } else {
            site.run("CREATE TABLE t (id CHAR(36) PRIMARY KEY, v INT, c INT, KEY f ((v + 1)),"
                    + " CHECK (v > 0) NOT ENFORCED)");
        }
        site.run("INSERT INTO t VALUES (UUID(), -1, 2)");
        site.protection().protect("t", List.of("v"), true, site.report::add);
        assertThat(subjects("LOSS ")).hasSize(site.engine == Engine.MARIADB ? 1 : 2);
        assertThat(Servers.total(site.table("t"), "v")).isEqualTo("-1");
    }

    @Test
    void aRoutineThatReliesOnTheDefaultIsALoss() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT DEFAULT 1, w INT);
                CREATE PROCEDURE adds () INSERT IGNORE INTO $D.t (id) VALUES (1)""");
        site.protect("t", "w");
        assertThatThrownBy(() -> site.protect("t", "v")).hasMessageContaining("procedure adds");
    }

    @Test
    void whatRunsABrokenProgramIsALossToo() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT, w INT);
                CREATE TABLE log (n INT);
                CREATE FUNCTION top () RETURNS INT READS SQL DATA RETURN (SELECT MAX(v) FROM t);
                CREATE FUNCTION twice () RETURNS INT READS SQL DATA RETURN 2 * top();
                CREATE FUNCTION unit () RETURNS INT DETERMINISTIC RETURN 1;
                CREATE VIEW calls AS SELECT twice() AS n;
                CREATE VIEW over_it AS SELECT n FROM calls;
                CREATE VIEW kept AS SELECT v, top() AS n FROM t;
                CREATE VIEW fine AS SELECT unit() AS top;
                CREATE PROCEDURE looks () SET @n = (SELECT n FROM over_it);
                CREATE TRIGGER own BEFORE INSERT ON t FOR EACH ROW CALL looks;
                CREATE TRIGGER sound BEFORE UPDATE ON t FOR EACH ROW SET NEW.w = unit();
                CREATE TRIGGER fills BEFORE INSERT ON log FOR EACH ROW SET NEW.n = top();
                CREATE TRIGGER logs AFTER DELETE ON t FOR EACH ROW INSERT INTO log VALUES (1)""");
        site.protection().protect("t", List.of("v"), true, site.report::add);
        assertThat(subjects("LOSS "))
                .containsExactlyInAnyOrder(
                        "function top",
                        "function twice",
                        "view calls",
                        "view over_it",
                        "view kept",
                        "procedure looks",
                        "trigger own",
                        "trigger fills of log",
                        "trigger logs");
        assertThat(site.triggers()).map(row -> row.split(" ", 2)[0]).containsExactly("fills", "logs", "sound");
        site.table("t").insert(Map.of("id", 1, "v", 2));
    }

    @Test
    void aBrokenViewOfAnotherTableIsNoMatter() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT);
                CREATE DATABASE $D_gone;
                CREATE TABLE $D_gone.t (v INT);
                CREATE VIEW broken AS SELECT v FROM $D_gone.t;
                DROP DATABASE $D_gone""");
        site.protect("t", "v");
        assertThat(subjects("view")).isEmpty();
    }

    @Test
    void aCheckIsNotLeftOverAPlainAndAnEncryptedColumn() throws SQLException {
        site.run("CREATE TABLE t (id INT PRIMARY KEY, low INT, high INT, CHECK (low <= high))");
        site.protect("t", "low", "high");
        assertThatThrownBy(() -> site.unprotect("t", "low")).hasMessageContaining("unprotect low, high together");
    }

    @Test
    void aStoredColumnFromAnotherTimeZoneWouldChange() throws SQLException {
        site.run("""
                SET time_zone = '+09:00';
                CREATE TABLE t (id INT PRIMARY KEY, v INT, seen TIMESTAMP NULL, h INT AS (HOUR(seen)) STORED);
                INSERT INTO t (id, seen) VALUES (1, '2020-01-01 12:00:00')""");
        assertThatThrownBy(() -> new Protection(
                                site.source("sessionVariables=time_zone='-03:00'"), site.chain, Site.REVIEWER)
                        .protect("t", List.of("v"), false, site.report::add))
                .hasMessageContaining("1 of its values would change");
    }

    @Test
    void grantsStayOrMoveAndAnAccountIsToldWhatItLacks() throws SQLException {
        String user = site.database + "@'127.0.0.1'";
        String password = site.sandbox.database().password();
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v INT, w INT, x INT, y INT);
                CREATE VIEW seen AS SELECT w FROM t;
                CREATE ROLE $D_role, $D_admin;
                GRANT SELECT (id, v), UPDATE (v) ON t TO $D_role;
                GRANT SELECT ON seen TO $D_role;
                CREATE USER $U IDENTIFIED BY '$P';
                GRANT SELECT, SHOW VIEW, INSERT, UPDATE, CREATE, ALTER ON `$D%`.* TO $D_admin;
                GRANT $D_admin TO $U""".replace("$U", user).replace("$P", password));
        site.run("SET DEFAULT ROLE $D_admin " + (site.engine == Engine.MYSQL ? "TO " : "FOR ") + user);
        MysqlDataSource source = site.source("");
        source.setUser(site.database);
        Protection limited = new Protection(source, site.chain, Site.REVIEWER);
        assertThatThrownBy(() -> limited.protect("t", List.of("w"), true, site.report::add))
                .hasMessageContainingAll(
                        "needs TRIGGER", "needs LOCK TABLES", "needs CREATE VIEW, DROP", "its definer is");
        site.run("GRANT TRIGGER, LOCK TABLES ON `$D%`.* TO " + user);
        site.run("CREATE DATABASE far_$D;\nCREATE VIEW far_$D.hidden AS SELECT y FROM t");
        site.protect("t", "y");
        limited.protect("t", List.of("x"), false, site.report::add);
        limited.unprotect("t", List.of("x"), site.report::add);
        assertThatThrownBy(() -> limited.unprotect("t", List.of(), site.report::add))
                .hasMessageContaining("hidden");
        site.unprotect("t");
        site.run("SELECT y FROM far_$D.hidden;\nDROP DATABASE far_$D");

        String grants = String.join("\n", site.rows("SHOW GRANTS FOR $D_role"));
        site.protect("t", "v", "w");
        assertThat(String.join("\n", site.rows("SHOW GRANTS FOR $D_role")))
                .contains("UPDATE (`hermes_v`)", "`seen`")
                .doesNotContain("`v`");
        site.unprotect("t");
        assertThat(site.rows("SHOW GRANTS FOR $D_role"))
                .map(ProtectPlanTest::sorted)
                .containsExactlyInAnyOrderElementsOf(
                        grants.lines().map(ProtectPlanTest::sorted).toList());
        site.run("DROP ROLE $D_role, $D_admin;\nDROP USER " + user);
    }

    private static String sorted(String line) {
        return Arrays.stream(line.split("[ (),]+")).sorted().toList().toString();
    }
}
