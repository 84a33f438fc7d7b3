package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the server hears, by its own log. */
@ParameterizedClass
@EnumSource(Engine.class)
class ConditionTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    ConditionTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    private static final String MARK = "90817";

    @BeforeParameterizedClassInvocation
    static void listen(Engine engine) throws IOException, SQLException {
        Sandbox sandbox = Servers.of(engine);
        Hermes hermes = Servers.owner(sandbox);
        Servers.staff(hermes, "asked", 4);
        hermes.load("gifts")
                .rows(
                        List.of(new Column.Plain("who", "INT"), new Column.Encrypted("team", 0)),
                        List.of(List.of(1, 5)).iterator());
        sql(sandbox, "CREATE TABLE open_pay AS SELECT 2 AS id, 7 AS pay");
        sql(sandbox, "SET GLOBAL log_output = 'TABLE', GLOBAL general_log = 1");
    }

    @AfterParameterizedClassInvocation
    static void stopListening(Engine engine) throws IOException, SQLException {
        sql(Servers.of(engine), "SET GLOBAL general_log = 0");
    }

    private List<Group> sum(String mode, String condition, Object... parameters) throws SQLException {
        sql(sandbox, "TRUNCATE mysql.general_log");
        try (Connection connection = sandbox.dataSource().getConnection()) {
            sql(connection, "SET sql_mode = ?", mode);
            return hermes.table("asked")
                    .using(connection)
                    .sum(SumQuery.of("pay").where(condition.replace("~", "\n"), parameters));
        }
    }

    private String heard() throws SQLException {
        return sql(sandbox, "SELECT CONVERT(argument USING latin1) FROM mysql.general_log")
                .toString();
    }

    /** A tilde stands for a line break. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', ignoreLeadingAndTrailingWhitespace = true, textBlock = """
            s.pay > 90817                                                      | ^^                   | it is encrypted
            hermes . asked . `PAY` > 90817                                     | ^^                   | it is encrypted
            /* it's */ pay > 90817 /* isn't */                                 | ^^                   | it is encrypted
            id > 0 -- it's~AND pay > 90817 # isn't                             | ^^                   | it is encrypted
            id > 0 /* it's pay > 90817, isn't it */                            | ^^                   | it is encrypted
            id = 5--pay*90817                                                  | ^^                   | it is encrypted
            id > 0 /*!50000AND pay > 90817 */                                  | ^^                   | it is encrypted
            /*!999999 ' */ pay > 90817 /*!999999 ' */                          | ^^                   | one expression
            team = '\\' OR pay > 90817 OR team = '\\'                          | NO_BACKSLASH_ESCAPES | it is encrypted
            "pay" > id + 90817                                                 | ANSI_QUOTES          | it is encrypted
            "pay" >= 90817                                                     | ^^                   | it is encrypted
            90817 < 'pay'                                                      | ^^                   | it is encrypted
            pay\u00a0> 90817                                                   | ^^                   | it is encrypted
            EXISTS (SELECT 1 FROM asked s WHERE s.pay > '90817')               | ^^                   | it is encrypted
            id IN (SELECT d.id FROM (SELECT * FROM asked) d WHERE d.pay > 90817) | ^^                 | it is encrypted
            id IN (SELECT who FROM gifts WHERE team > 90817)                   | ^^                   | it is encrypted
            asked.pay LIKE '90817%'                                            | ^^                   | it is encrypted
            abs("pay") > 90817                                                 | ^^                   | it is encrypted
            EXISTS (SELECT 1 FROM asked s WHERE s.pay IN ('90817 EUR', $90817, 90817k)) | ^^          | it is encrypted
            pya LIKE '90817%'                                                  | ^^                   | Unknown column
            pya > 90817.5                                                      | ^^                   | Unknown column
            team = 'it AND pay > 90817                                         | ^^                   | not closed
            """)
    void aConditionOnAnEncryptedColumnNeverReachesTheServer(String condition, String mode, String error)
            throws SQLException {
        assertThatThrownBy(() -> sum(mode, condition)).hasMessageContaining(error);
        assertThat(heard()).contains("hermes_tables").doesNotContain(MARK);
    }

    @Test
    void norDoesItsParameter() throws SQLException {
        assertThatThrownBy(() -> sum("", "s.pay > ?", MARK)).hasMessageContaining("it is encrypted");
        assertThat(heard()).doesNotContain(MARK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
            team = 'pay' OR team = "pay" OR 'pay' = team OR id = 1                          | 1
            team <> 'it''s pay' /* isn't */ AND team <> 'a\\'pay' AND asked.id IN (1, 3)    | 4
            id IN (SELECT o.id FROM open_pay o WHERE o.pay > 6.5)                           | 2
            id IN (SELECT who FROM gifts) AND team = 't1'                                   | 1
            CAST(id AS DECIMAL(10, 2)) < 2.5e0 AND DATE '2020-01-01' + INTERVAL 1 DAY > '20200101' | 3
            /*!50000 id = 4 AND */ HEX(id) <> x'31' AND id < 0x10                           | 4
            """)
    void otherConditionsGoThrough(String condition, String sum) throws SQLException {
        assertThat(Servers.sums(sum("", "(" + condition + ") AND id < " + MARK))
                        .get(0)
                        .get(0))
                .isEqualTo(sum);
        assertThat(heard()).contains(MARK);
    }

    @Test
    void aBatchOfUpdatesDoesNotShowTheOrderInWhichItWasGiven() throws SQLException {
        Map<Integer, Map<String, Integer>> byBonus = new LinkedHashMap<>();
        List.of(3, 1, 4, 2).forEach(id -> byBonus.put(id, Map.of("bonus", byBonus.size())));
        sql(sandbox, "TRUNCATE mysql.general_log");
        hermes.table("asked").updateAll(byBonus);
        assertThat(heard()).containsSubsequence("= 1 FOR", "= 2 FOR", "= 3 FOR", "= 4 FOR");
    }
}
