package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.bfv.Ciphertext;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Pack;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Plain SQL changes the catalogue, the schema or the rows. Each call must then be right, or refuse. */
@ParameterizedClass
@EnumSource(Engine.class)
class DamageTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    DamageTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    private static final AtomicInteger TABLES = new AtomicInteger();

    private String name;

    /**
     * Six rows in two ranges, after statements in which $T is the table, $P its packs, and $IS finds its catalogue
     * rows.
     */
    private EncryptedTable after(String statements) throws SQLException {
        name = "hurt" + TABLES.incrementAndGet();
        EncryptedTable table = Servers.staff(hermes, name, 3);
        hermes.load(name).append().rows(Servers.STAFF, Servers.staffRows(4, 6));
        table.update(2, Map.of("pay", 2));
        run(statements);
        return table;
    }

    private void run(String statements) throws SQLException {
        for (String statement : statements.split("; ")) {
            sql(
                    sandbox,
                    statement
                            .replace("$P", "$T_hermes_packs")
                            .replace("$IS", "table_name = '$T'")
                            .replace("$T", name));
        }
    }

    private Map<String, ThrowingCallable> calls(EncryptedTable table) {
        return Map.of(
                "sum", () -> table.sum(SumQuery.of()),
                "filter", () -> table.sum(SumQuery.of().where("id > 0")),
                "get", () -> table.get(1),
                "export", () -> exported(table),
                "insert", () -> table.insert(Map.of("id", 7)),
                "append", () -> hermes.load(name).append().rows(Servers.STAFF, Servers.staffRows(8, 8)),
                "update", () -> table.update(1, Map.of("bonus", 5)),
                "delete", () -> table.delete(1),
                "refresh", () -> table.refresh(rows -> {}));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            DELETE FROM hermes_columns WHERE $IS AND column_number = 1                | all | column number 1
            DELETE FROM hermes_columns WHERE $IS AND column_number = 2                | all | column number 2
            DELETE FROM hermes_columns WHERE $IS                                      | all | no encrypted column
            UPDATE hermes_columns SET position = 3 - position WHERE $IS               | all | row for bonus
            UPDATE hermes_columns SET column_name = 'pay' WHERE $IS                   | all | row for pay
            UPDATE hermes_columns SET scale = 2 WHERE $IS             | sum filter export | scale 0, not 2
            UPDATE hermes_tables SET old_key_id = 'x' WHERE $IS                       | all | key id
            UPDATE hermes_tables SET row_column = 'id' WHERE $IS                      | all | wrong key or row number
            UPDATE hermes_tables SET key_column = 'team' WHERE $IS    | update delete       | index hermes_key
            UPDATE hermes_tables SET next_row = 5 WHERE $IS           | insert append       | did not give
            UPDATE hermes_tables SET last_pack = 1 WHERE $IS          | insert append       | older than its packs
            ALTER TABLE $T ADD pay INT                                                | all | ordinary column pay
            ALTER TABLE $T ADD BONUS INT INVISIBLE                                    | all | ordinary column bonus
            ALTER TABLE $T RENAME COLUMN team TO pay                                  | all | ordinary column pay
            ALTER TABLE $T RENAME COLUMN id TO code                                   | all | lacks the column id
            ALTER TABLE $T ENGINE = MyISAM                | insert append update delete refresh | is MyISAM
            ALTER TABLE $P ENGINE = MyISAM                | insert append update delete refresh | is MyISAM
            RENAME TABLE $T TO $T_all; CREATE VIEW $T AS SELECT * FROM $T_all WHERE id > 2 | refresh | is a view
            UPDATE $T SET hermes_row = 99 WHERE id = 2                | sum export refresh  | row number
            UPDATE $T SET hermes_pack = 1 WHERE id = 5         | filter export refresh      | row number
            UPDATE $P SET row_count = 1 WHERE pack = 1                | sum export refresh  | written for 1 rows
            DELETE FROM $T WHERE id = 2; UPDATE $P SET row_count = 2 WHERE pack = 1 | export refresh | no DELETE
            """)
    void damageIsRefusedAndVerifyNamesIt(String statements, String refused, String finding) throws SQLException {
        EncryptedTable table = after(statements);
        String stored = "SELECT column_number, pack, SHA1(ciphertext) FROM " + name + "_hermes_packs ORDER BY 1, 2";
        List<List<String>> before = sql(sandbox, stored);
        calls(table).forEach((call, work) -> {
            if (refused.equals("all") || refused.contains(call)) {
                assertThatThrownBy(work, call).hasMessageContaining(name + " is damaged");
            }
        });
        assertThat(String.join("\n", table.verify(rows -> {}))).contains(finding);
        assertThat(sql(sandbox, stored)).isEqualTo(before);
    }

    @Test
    void aShadowColumnGetsNoPlaintextAndTheTableWorksOnceItIsGone() throws SQLException {
        EncryptedTable table = after("ALTER TABLE $T ADD pay INT");
        assertThatThrownBy(calls(table).get("append")).hasMessageContaining("drop or rename it");
        assertThat(sql(sandbox, "SELECT pay FROM " + name + " WHERE pay IS NOT NULL"))
                .isEmpty();
        run("ALTER TABLE $T DROP pay");
        assertThat(Servers.total(table, "pay")).isEqualTo("21");
    }

    @Test
    void aNullNeverShowsTheValueOfADeletedRowWithItsNumber() throws SQLException {
        EncryptedTable table = after("DELETE FROM $T WHERE id = 6; UPDATE hermes_tables SET next_row = 6 WHERE $IS");
        assertThatThrownBy(calls(table).get("insert")).hasMessageContaining("older than its packs");
    }

    @Test
    void aKeyThatIsNoLongerUniqueFindsNoRow() throws SQLException {
        EncryptedTable table =
                after("ALTER TABLE $T DROP INDEX hermes_key, ADD INDEX (id); UPDATE $T SET id = 1 WHERE id = 2");
        assertThatThrownBy(calls(table).get("update")).hasMessageContaining("must be unique");
        assertThatThrownBy(calls(table).get("get")).hasMessageContaining("must be unique");
    }

    @Test
    void anIndexOfTheUsersOwnInPlaceOfTheKeysIsNoDamage() throws SQLException {
        EncryptedTable table = after("ALTER TABLE $T DROP INDEX hermes_key, ADD UNIQUE KEY (team, id)");
        table.update(1, Map.of("pay", 10));
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    @Test
    void aCascadeIsNoDamage() throws SQLException {
        EncryptedTable table = after(
                "CREATE TABLE $T_teams (team VARCHAR(9) PRIMARY KEY); INSERT INTO $T_teams VALUES ('t0'), ('t1'); "
                        + "ALTER TABLE $T ADD FOREIGN KEY (team) REFERENCES $T_teams (team) ON DELETE"
                        + " CASCADE; DELETE FROM $T_teams WHERE team = 't0'");
        assertThat(table.verify(rows -> {})).isEmpty();
        assertThat(Servers.total(table, "pay")).isEqualTo("9");
        assertThat(table.refresh(rows -> {})).isEqualTo(2);
        assertThat(exported(table)).map(row -> row.get(2)).containsExactly("10", "30", "50");
    }

    @Test
    void afterOneValueThatDoesNotDecryptTheKeysAnswerNoMore() throws SQLException {
        EncryptedTable table = after("DO 0");
        for (long first : List.of(1L, 4L)) {
            byte[] stored = Keys.open(sandbox.keys()).encryptKeyedPack(Map.of(first, BigDecimal.ONE), 0);
            Pack pack = (Pack) ValueFormat.read(ByteBuffer.wrap(stored));
            Ciphertext honest = pack.ciphertexts().get(0);
            Pack.Segment crafted = new Pack.Segment(1, new Ciphertext(honest.c0(), honest.c0(), honest.noise()));
            sql(
                    sandbox,
                    "UPDATE " + name + "_hermes_packs SET ciphertext = ? WHERE column_number = 1 AND pack = ?",
                    ValueFormat.write(Pack.ordered(pack.keyId(), 0, 1, List.of(crafted), pack.keys())),
                    first);
        }
        assertThat(table.verify(rows -> {}))
                .singleElement()
                .asString()
                .contains("pack 1 of pay", "does not decrypt", "do not retry");
        assertThatThrownBy(() -> Servers.total(table, "bonus")).hasMessageContaining("have stopped decrypting");
        assertThat(Servers.total(Servers.owner(sandbox).table(name), "bonus")).isEqualTo("210");
    }
}
