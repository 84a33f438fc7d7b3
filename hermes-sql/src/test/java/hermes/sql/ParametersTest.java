package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The proxy writes a bound value out as a literal, which must mean what the parameter would have. */
class ParametersTest {
    private static final List<List<Object>> STATEMENTS = List.of(
            List.of("UPDATE staff SET salary = ? WHERE id = 1", "1.15"),
            List.of("UPDATE staff SET salary = salary * ? WHERE id = ?", "0.7", "1"),
            List.of("UPDATE item SET price = ? WHERE bill = 1", 9_007_199_254_740_993L),
            List.of("UPDATE item SET price = price + ? WHERE bill = 1", "2"),
            List.of("UPDATE staff SET notes = ?, bonus = ? WHERE id = 2", "'; -- \\ ?", -91_827_001),
            List.of("SELECT id FROM staff WHERE salary - ? >= 0.71", "0.1"),
            List.of("SELECT price FROM item WHERE bill = 1 AND ? < 20200102", LocalDate.of(2021, 1, 1)),
            List.of(
                    "SELECT id FROM staff WHERE (? = '' OR salary > ?) AND ? IS NOT NULL",
                    "91827150",
                    "91827150",
                    91_827_150),
            List.of("SELECT id FROM staff WHERE salary > ? ORDER BY salary, id LIMIT ?, ?", 91_827_100.5, 1, 2),
            List.of("SELECT salary, bonus, notes, weight FROM staff WHERE id IN (?, ?)", 1, 2),
            List.of(
                    "SELECT title FROM dept WHERE code IN (SELECT dept FROM staff WHERE salary > ? AND name <> ?)",
                    91_827_150,
                    "b"),
            List.of(
                    "SELECT id FROM staff s WHERE salary + ? > "
                            + "(SELECT MAX(salary) FROM staff WHERE dept = s.dept AND hired > ?)",
                    91_827_000,
                    LocalDate.of(2020, 1, 1)),
            List.of("SELECT salary FROM staff WHERE id < ? UNION SELECT worth FROM tree ORDER BY 1 LIMIT ?", 3, 4),
            List.of(
                    "SELECT IF(salary > ?, 'high', 'low') AS band, COUNT(*) FROM staff GROUP BY 1 ORDER BY 1",
                    91_827_150),
            List.of(
                    "SELECT id, SUM(salary) OVER (ORDER BY id ROWS 1 PRECEDING) FROM staff WHERE salary > ?",
                    91_827_050),
            List.of("SELECT price FROM item WHERE bill = ?", 1));

    @ParameterizedTest
    @EnumSource
    void aParameterKeepsItsTypeAndStaysAValue(Engine engine) throws Exception {
        Twins twins = Firm.of(engine);
        twins.stage().tap().take();
        try (Connection proxied = twins.proxied("mysql?useServerPrepStmts=true");
                Connection plain = twins.plain("mysql?useServerPrepStmts=true")) {
            proxied.setAutoCommit(false);
            plain.setAutoCommit(false);
            for (List<Object> statement : STATEMENTS) {
                String sql = (String) statement.get(0);
                Object[] values = statement.subList(1, statement.size()).toArray();
                assertThat(Seen.of(proxied, sql, values)).as(sql).isEqualTo(Seen.of(plain, sql, values));
            }
            assertThat(Seen.of(
                            proxied,
                            "SELECT MAX(weight), COUNT(bonus) FROM staff WHERE id > ? GROUP BY hours WITH ROLLUP",
                            0))
                    .startsWith("error 1235");
            proxied.rollback();
            plain.rollback();
        }
        assertThat(Marks.sent(twins.stage().tap().take())).isEmpty();
    }
}
