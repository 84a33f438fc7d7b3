package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.text.Refusal;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plans as data: each statement in src/test/plans is followed by what EXPLAIN HERMES says of it. With
 * {@code -Dhermes.rewrite=true} the files get today's plans, whose diff is then to be read.
 */
class PlansTest {
    @ParameterizedTest
    @ValueSource(strings = {"rows", "sums", "subqueries", "writes"})
    void theServerIsSentWhatTheFileSays(String topic) throws Exception {
        Path file = Path.of("src/test/plans", topic + ".txt");
        StringBuilder plans = new StringBuilder();
        try (Connection connection = Firm.of(Engine.MYSQL).proxied("mysql")) {
            for (String line : Files.readAllLines(file)) {
                if (!line.startsWith(" ")) {
                    plans.append(line).append('\n');
                }
                if (line.matches("[A-Z].*")) {
                    Seen.rows(connection, "EXPLAIN HERMES " + line)
                            .forEach(step -> plans.append("  ")
                                    .append(step.replaceFirst("\\|", ": "))
                                    .append('\n'));
                }
            }
        }
        if (Boolean.getBoolean("hermes.rewrite")) {
            Files.writeString(file, plans);
        }
        assertThat(plans.toString()).isEqualTo(Files.readString(file));
    }

    @ParameterizedTest
    @EnumSource
    void explainingRunsNothing(Engine engine) throws Exception {
        Twins twins = Firm.of(engine);
        try (Connection connection = twins.proxied("mysql")) {
            List<String> before = Seen.rows(connection, "SELECT * FROM staff");
            assertThat(Seen.rows(connection, "EXPLAIN HERMES DELETE FROM staff WHERE salary > 0"))
                    .isNotEmpty();
            assertThat(Seen.rows(connection, "EXPLAIN HERMES DELETE FROM staff"))
                    .containsExactly("server|DELETE FROM staff");
            assertThat(Seen.rows(connection, "EXPLAIN UPDATE staff SET salary = 1 WHERE id = 1")
                            .get(0))
                    .contains("PRIMARY");
            assertThat(Seen.rows(connection, "SELECT * FROM staff")).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aViewIsShownWithItsOwnQuery(Engine engine) throws Exception {
        try (Connection connection = Firm.of(engine).proxied("mysql")) {
            assertThat(Seen.rows(connection, "SHOW CREATE VIEW pay").get(0))
                    .contains("`salary` / 12")
                    .doesNotContain("hermes_");
        }
    }

    @Test
    void theManualListsEveryRefusal() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("hermes.checkout"), "docs/queries.md"));
        for (Refusal refusal : Refusal.values()) {
            assertThat(manual).contains(refusal.message("...").replaceAll("^Hermes cannot |; .*", ""));
        }
    }
}
