package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a load from a plain table leaves out, and says of it. */
@ParameterizedClass
@EnumSource(Engine.class)
class CopyTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    CopyTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    @Test
    void theLoadNamesAllThatTheCopyLacks() throws SQLException {
        for (String statement : List.of(
                "CREATE TABLE depts (id INT PRIMARY KEY)",
                "CREATE TABLE people (id INT AUTO_INCREMENT PRIMARY KEY, mail VARCHAR(20) NOT NULL, dept"
                        + " INT, pay INT UNSIGNED NOT NULL DEFAULT 1,"
                        + " monthly INT AS (pay DIV 12), loud VARCHAR(20) AS (UPPER(mail)), UNIQUE KEY"
                        + " one_mail (mail, dept), KEY by_dept (dept),"
                        + " CONSTRAINT in_dept FOREIGN KEY (dept) REFERENCES depts (id), CONSTRAINT paid"
                        + " CHECK (pay > 0))",
                "CREATE TABLE desks (who INT, CONSTRAINT sits FOREIGN KEY (who) REFERENCES people (id))",
                "CREATE TRIGGER audit AFTER DELETE ON people FOR EACH ROW SET @gone = 1",
                "INSERT INTO people (mail, pay) VALUES ('a', 24)")) {
            sql(sandbox, statement);
        }
        List<String> notes = new ArrayList<>();
        hermes.load("people_copy")
                .key("id")
                .omit("MONTHLY")
                .notes(notes::add)
                .fromTable("people", List.of("pay"), Map.of());
        assertThat(exported(hermes.table("people_copy"))).containsExactly(List.of("1", "a", "null", "24", "A"));
        assertThat(notes)
                .singleElement()
                .asString()
                .contains(
                        "the primary key (id), which is only a unique key",
                        "the unique key one_mail (mail, dept)",
                        "the index by_dept (dept)")
                .contains(
                        "the foreign key in_dept",
                        "the foreign key sits that refers to it from desks",
                        "the check paid",
                        "the trigger audit")
                .contains(
                        "AUTO_INCREMENT on id",
                        "NOT NULL on pay",
                        "the default of pay",
                        "UNSIGNED on pay",
                        "the column monthly",
                        "generates loud")
                .doesNotContain("NOT NULL on mail");
        assertThatThrownBy(() -> sql(sandbox, "UPDATE people_copy SET mail = NULL"))
                .hasMessageContaining("cannot be null");
    }

    @Test
    void anOmittedInputStillCountsAndAConstantDefaultDoesNot() throws SQLException {
        sql(
                sandbox,
                "CREATE TABLE taxed (gross INT, net INT AS (gross * 7 DIV 10), monthly INT AS (gross DIV 12),"
                        + " prefs VARCHAR(60) DEFAULT '{\"net\":true}', label VARCHAR(70) DEFAULT"
                        + " (CONCAT('x', prefs)))");
        assertThatThrownBy(() -> hermes.load("taxed_copy").omit("gross").fromTable("taxed", List.of("net"), Map.of()))
                .hasMessageContaining("monthly is computed from gross");
        List<String> notes = new ArrayList<>();
        hermes.load("taxed_copy")
                .omit("gross", "monthly")
                .notes(notes::add)
                .fromTable("taxed", List.of("net"), Map.of());
        hermes.table("taxed_copy").insert(Map.of("net", 1));
        boolean kept = hermes.table("taxed_copy").get(1).orElseThrow().get("label") != null;
        assertThat(notes.get(0).contains("the default of label")).isNotEqualTo(kept);
        assertThat(notes.get(0)).doesNotContain("prefs");
    }

    @Test
    void aBareTableLacksNothingAndAWrongOmissionIsRefused() throws SQLException {
        sql(sandbox, "CREATE TABLE bare (n INT, v INT)");
        List<String> notes = new ArrayList<>();
        hermes.load("bare_copy").notes(notes::add).fromTable("bare", List.of("v"), Map.of());
        assertThat(notes).isEmpty();
        assertThatThrownBy(() -> hermes.load("no").omit("v").fromTable("bare", List.of("v"), Map.of()))
                .hasMessageContaining("both");
        assertThatThrownBy(() -> hermes.load("no").omit("m").fromTable("bare", List.of("v"), Map.of()))
                .hasMessageContaining("no column m");
        assertThatThrownBy(() -> hermes.load("no").omit("id").rows(Servers.STAFF, Servers.staffRows(1, 1)))
                .hasMessageContaining("only to fromTable");
    }
}
