package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LongNamesTest {
    /** The name of its cells would pass 64 characters. */
    private static final String AMOUNT = "amount_" + "x".repeat(53);

    @ParameterizedTest
    @EnumSource
    void viewsAndGeneratedColumnsOverAColumnWithALongNameSurvive(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "lengthy", """
                CREATE TABLE t (id INT PRIMARY KEY, %1$s INT CHECK (%1$s > 0), twice INT AS (2 * %1$s));
                INSERT INTO t (id, %1$s) VALUES (1, 5), (2, 7);
                CREATE VIEW v AS SELECT SUM(%1$s) AS total FROM t""".formatted(AMOUNT), "t: " + AMOUNT);
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            for (String sql : List.of("SELECT * FROM t", "SELECT * FROM v")) {
                assertThat(Seen.rows(proxied, sql)).isEqualTo(Seen.rows(plain, sql));
            }
        }
    }
}
