package hermes.sql.packs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.catalogue.TableName;
import hermes.client.convert.Converter;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Stage;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the owner has seen of a packed table holds against changes that go round the proxy. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
@ExtendWith(NoOtherProxy.class)
class PackedRecordTest {
    private static final String ROW = "INSERT INTO T VALUES (2, 91827001, 3, 91827002, 5)";

    private final Ledger ledger;

    PackedRecordTest(Engine engine) throws Exception {
        ledger = Ledger.of(engine, 1);
        ledger.twins().stage().tap().take();
    }

    @AfterEach
    void theServerHeardNoAmount() {
        assertThat(Marks.sent(ledger.twins().stage().tap().take())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ADD x INT FIRST", "ADD x INT AFTER id", "MODIFY team INT FIRST"})
    void afterColumnsHaveMovedARowMustNameThem(String change) throws Exception {
        direct("ALTER TABLE T " + change);
        assertThatThrownBy(() -> ledger.proxied(ROW)).hasMessageContaining("have changed their order");
        ledger.proxied("INSERT INTO T (id, pay) VALUES (3, 91827003)");
        assertThat(ledger.proxied("SELECT pay FROM T WHERE id = 3")).containsExactly("91827003.00");
    }

    @Test
    void correctedPositionsAndHarmlessChangesAreFollowed() throws Exception {
        direct(
                "ALTER TABLE T ADD x INT FIRST, RENAME COLUMN team TO crew",
                "UPDATE hermes_columns SET position = position + 1 WHERE table_name = 'T'");
        ledger.proxied("INSERT INTO T VALUES (7, 2, 91827001, 3, 91827002)");
        assertThat(ledger.proxied("SELECT x, pay, crew, bonus FROM T WHERE id = 2"))
                .containsExactly("7|91827001.00|3|91827002");
        direct("ALTER TABLE T DROP x");
        assertThatThrownBy(() -> ledger.proxied("INSERT INTO T VALUES (4, 91827001, 3, 91827002)"))
                .hasMessageContaining("have changed their order");
    }

    @Test
    void theServerCannotDeclareAColumnPlain() throws Exception {
        direct(
                "DELETE FROM hermes_columns WHERE table_name = 'T' AND column_name = 'bonus'",
                "DELETE FROM T_hermes_packs WHERE column_number = 2",
                "ALTER TABLE T ADD bonus INT");
        assertThatThrownBy(() -> ledger.proxied("UPDATE T SET bonus = 91827001"))
                .hasMessageContaining("the column bonus is not encrypted");
        assertThatThrownBy(() -> ledger.api().insert(Map.of("id", 2, "bonus", 5)))
                .hasMessageContaining("the column bonus is not encrypted");
        ledger.api().drop();
    }

    @Test
    void theServerCannotDeclareTheTablePlain() throws Exception {
        direct(
                "DELETE FROM hermes_columns WHERE table_name = 'T'",
                "DELETE FROM hermes_tables WHERE table_name = 'T'",
                "DROP TABLE T, T_hermes_packs",
                "CREATE TABLE T (id INT, pay INT, team INT, bonus INT, x INT)");
        assertThatThrownBy(() -> ledger.proxied(ROW)).hasMessageContainingAll("it is not packed", "delete ", ".packs");
        ledger.proxied("DROP TABLE T");
        ledger.proxied("CREATE TABLE T (id INT)");
    }

    @Test
    void aViewLastsThroughConversionsAndGoesWhenItIsDropped() throws Exception {
        String view = ledger.name() + "_rich";
        Stage stage = ledger.twins().stage();
        Converter converter = new Converter(
                Stage.source(stage.port(), ledger.twins().database()),
                stage.keys(),
                new TableName(ledger.name()),
                new Protection.Options(false, false, line -> {}, rows -> {}));
        converter.toCells();
        converter.toPacks();
        stage.inventory().forget();
        ledger.proxied("CREATE VIEW " + view + " AS SELECT id, pay FROM T WHERE pay < 91827001");
        for (int round = 0; round < 3; round++) {
            assertThat(ledger.proxied("SELECT * FROM " + view)).containsExactly("1|69.20");
            if (round % 2 == 0) {
                converter.toCells();
            } else {
                converter.toPacks();
            }
            stage.inventory().forget();
        }
        ledger.proxied("DROP VIEW " + view);
        assertThatThrownBy(() -> ledger.proxied("SELECT * FROM " + view)).hasMessageContaining("doesn't exist");
    }

    private void direct(String... statements) throws SQLException {
        for (String sql : statements) {
            ledger.direct(sql);
        }
        ledger.twins().stage().inventory().forget();
    }
}
