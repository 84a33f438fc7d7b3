package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.client.inventory.Relation;
import hermes.client.jdbc.Transactions;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A conversion meets what an earlier one has left, and what others have done since. */
@ParameterizedClass
@EnumSource(Engine.class)
class ProtectAgainTest {
    private final Site site;

    ProtectAgainTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
        site.run("CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT);\nINSERT INTO t VALUES (1, 10, 20)");
    }

    @AfterEach
    void close() throws SQLException {
        site.close();
    }

    @Test
    void aColumnAddedUnderTheOldNameAfterTheSwitchDestroysNothing() throws SQLException {
        assertThatThrownBy(() -> site.protection().protect("t", List.of("a"), Site.stoppingAt("Compared")))
                .hasMessage("stopped");
        site.run("ALTER TABLE t ADD a INT");
        assertThatThrownBy(() -> site.protect("t", "a")).hasMessageContaining("beside the encrypted one");
        assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("beside the encrypted one");
        assertThatThrownBy(() -> site.find("t")).hasMessageContaining("beside the encrypted one");
        site.run("ALTER TABLE t DROP a");
        site.protect("t", "a");
        assertThat(site.exported("t")).containsExactly("1 10 20");
    }

    @Test
    void undoingAProtectLeavesTheOtherColumnsEncrypted() throws SQLException {
        site.protect("t", "a");
        assertThatThrownBy(() -> site.protection().protect("t", List.of("b"), Site.stoppingAt("Locking")))
                .hasMessage("stopped");
        site.unprotect("t");
        assertThat(site.columns("t")).containsExactly("id", "hermes_a", "b");
    }

    @Test
    void aKeptViewOutlivesTheOneThatItRead() throws SQLException {
        site.run("CREATE VIEW v1 AS SELECT id, a FROM t;\nCREATE VIEW v2 AS SELECT id FROM v1");
        site.protect("t", "a");
        site.run("DROP VIEW v1");
        site.protect("t", "b");
        assertThat(((Relation.View) site.find("v2")).query()).contains("v1");
    }

    @Test
    void twoEntriesNeverKeepDifferentViewsOfOneName() throws SQLException {
        site.run("CREATE TABLE u (id INT PRIMARY KEY, c INT);\nCREATE VIEW v AS SELECT a FROM t");
        site.protect("t", "a");
        site.run("CREATE OR REPLACE VIEW v AS SELECT c FROM u");
        assertThatThrownBy(() -> site.protect("u", "c")).isInstanceOf(HermesException.class);
        assertThat(site.report).anyMatch(line -> line.contains("an earlier view of this name"));
        site.protect("t", "a");
        site.protect("u", "c");
        assertThat(((Relation.View) site.find("v")).query()).contains("`c`");
    }

    @Test
    void anUnprotectThatCannotRestoreACheckLeavesNoPlaintext() throws SQLException {
        site.run("ALTER TABLE t ADD CONSTRAINT positive CHECK (a > 0)");
        site.protect("t", "a");
        site.run("ALTER TABLE t ADD CONSTRAINT positive CHECK (b > 0)");
        assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("t has another check of that name");
        if (site.engine == Engine.MYSQL) {
            site.run("ALTER TABLE t DROP CHECK positive;\nCREATE TABLE u (c INT, CONSTRAINT Positive CHECK (c > 0))");
            assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("u has another check of that name");
        }
        assertThat(site.report).filteredOn(line -> line.startsWith("Copying")).hasSize(1);
        assertThat(site.columns("t")).containsExactly("id", "hermes_a", "b");
    }

    @Test
    void aTriggerThatWentWithTheFenceIsALoss() throws SQLException {
        String trigger = "counts BEFORE UPDATE ON t FOR EACH ROW SET NEW.b = OLD.b + 1";
        site.run("CREATE TRIGGER " + trigger);
        assertThatThrownBy(() -> site.protection().protect("t", List.of("a"), Site.stoppingAt("Copying")))
                .hasMessage("stopped");
        // This is what is left when the run is killed behind the fence, and someone drops that.
        site.run("DROP TRIGGER counts");
        assertThatThrownBy(() -> site.protect("t", "a"))
                .hasMessageContainingAll("trigger counts: is gone", "OLD.b + 1");
        assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("trigger counts: is gone");
        site.run("CREATE TRIGGER " + trigger);
        site.protect("t", "a");
        assertThatThrownBy(() -> site.protection().unprotect("t", List.of(), Site.stoppingAt("Compared")))
                .hasMessage("stopped");
        site.run("DROP TRIGGER counts");
        assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("trigger counts: is gone");
        site.protection().unprotect("t", List.of(), new Protection.Options(true, false, site.report::add, rows -> {}));
        assertThat(site.rows("SELECT * FROM t")).containsExactly("1 10 20");
        assertThat(site.triggers()).isEmpty();
    }

    @Test
    void aTimestampKeepsItsDefinitionWhateverTheSessionsDefaults() throws SQLException {
        site.run("SET explicit_defaults_for_timestamp = ON;\nCREATE TABLE u (v INT, at TIMESTAMP NOT NULL, late"
                + " TIMESTAMP NULL);\n"
                + "INSERT INTO u VALUES (1, '2020-01-01', NULL)");
        List<String> before = site.everything();
        Protection protection = new Protection(
                site.source("sessionVariables=explicit_defaults_for_timestamp=OFF"), site.chain, Site.REVIEWER);
        protection.protect("u", List.of("v"), false, site.report::add);
        protection.unprotect("u", List.of(), site.report::add);
        assertThat(site.everything()).isEqualTo(before);
    }

    @Test
    void entriesThatDisagreeOnAViewFailIt() throws SQLException {
        site.run("CREATE TABLE u (id INT PRIMARY KEY, c INT);\nCREATE VIEW v AS SELECT a FROM t");
        site.protect("t", "a");
        site.run("CREATE TABLE saved AS SELECT * FROM hermes_cells;\nDELETE FROM hermes_cells;\n"
                + "CREATE OR REPLACE VIEW v AS SELECT c FROM u");
        site.protect("u", "c");
        site.run("INSERT INTO hermes_cells SELECT * FROM saved");
        assertThatThrownBy(() -> site.find("v")).hasMessageContaining("different queries");
    }

    @Test
    void aStatementThatCommitsByItselfIsRepeatedAfterADeadlock() throws Exception {
        site.run("INSERT INTO t SELECT n + 1, 0, 0 FROM " + Site.numbers(50)
                + ";\nBEGIN;\nUPDATE t SET a = 7 WHERE id > 1");
        FutureTask<Long> alone = new FutureTask<>(
                () -> new Transactions(site.source, null).stepwise(sql -> sql.execute("UPDATE t SET b = b + 1")));
        new Thread(alone).start();
        while (!alone.isDone()
                && site.rows("SELECT 1 FROM information_schema.innodb_trx WHERE trx_state = 'LOCK WAIT' AND"
                                + " trx_query LIKE 'UPDATE t SET b%'")
                        .isEmpty()) {
            // The server renews that table only after it has not been read for a while.
            Thread.sleep(150);
        }
        // The server ends the transaction that has done less.
        site.run("UPDATE t SET a = 7 WHERE id = 1;\nCOMMIT");
        assertThat(alone.get()).isEqualTo(51);
        assertThat(site.rows("SELECT SUM(a), SUM(b) FROM t")).containsExactly("357 71");
    }

    @Test
    void aTriggerFromAQueryOfSeveralStatementsIsKept() throws SQLException {
        try (Connection connection = site.source("allowMultiQueries=true").getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE TABLE log (id INT); CREATE TRIGGER logs BEFORE UPDATE ON t FOR EACH ROW INSERT INTO"
                            + " log VALUES (NEW.id); DO 1");
        }
        site.protect("t", "a");
        site.run("UPDATE t SET b = 0");
        assertThat(site.rows("SELECT id FROM log")).containsExactly("1");
    }
}
