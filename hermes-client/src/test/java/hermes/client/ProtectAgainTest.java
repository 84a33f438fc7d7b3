package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.client.inventory.Relation;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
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
        assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("positive");
        assertThat(site.columns("t")).containsExactly("id", "hermes_a", "b");
    }
}
