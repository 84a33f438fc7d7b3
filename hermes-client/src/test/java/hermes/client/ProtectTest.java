package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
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
}
