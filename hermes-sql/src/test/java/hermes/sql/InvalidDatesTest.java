package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MySQL makes zeros of a stored date that the session's mode forbids, in each temporary table that a step needs. */
class InvalidDatesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT hired, salary FROM staff WHERE salary <= (SELECT MAX(salary) FROM staff)",
                "SELECT hired, salary FROM staff ORDER BY hired, salary",
                "SELECT id, (SELECT SUM(salary) FROM staff t WHERE t.hired = s.hired) FROM staff s"
            })
    void aReadFailsOrGivesTheStoredDate(String query) throws Exception {
        Twins twins = Firm.of(Engine.MYSQL);
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            for (Connection connection : List.of(proxied, plain)) {
                connection.setAutoCommit(false);
                Seen.rows(connection, "SET sql_mode = ''");
                Seen.rows(connection, "UPDATE staff SET hired = '2020-00-10' WHERE id = 1");
            }
            assertThat(Seen.rows(proxied, query)).hasSameElementsAs(Seen.rows(plain, query));
            Seen.rows(proxied, "SET sql_mode = DEFAULT");
            assertThat(Seen.of(proxied, query)).startsWith("error 1105").contains("'2020-00-10'");
        }
    }
}
