package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each line of a script through the proxy and on the plain twin, which must answer alike. A line that starts with
 * an engine's name is for that one, and one that starts with "refused" must be. After "values" the types may differ.
 * The server hears no marked amount.
 */
class TwinTest {
    private static final String MYSQL =
            "mysql?useAffectedRows=true&allowMultiQueries=true&jdbcCompliantTruncation=false";

    static Stream<Arguments> runs() {
        return Stream.of(Engine.values())
                .flatMap(engine -> Stream.of("reads", "sums", "views", "writes", "definitions", "refusals", "sessions")
                        .flatMap(script -> Stream.of(
                                Arguments.of(engine, script, MYSQL, false),
                                Arguments.of(engine, script, "mariadb?allowMultiQueries=true", true))));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine, String script, String driver, boolean localSums)
            throws Exception {
        Twins twins = Firm.of(engine);
        List<String> differences = new ArrayList<>();
        twins.stage().tap().take();
        try (Connection proxied = twins.proxied(driver, localSums);
                Connection plain = twins.plain(driver)) {
            for (String line : Files.readAllLines(Firm.script(script))) {
                Matcher parts = Pattern.compile("(?:(mysql|mariadb|server sums): )?(refused: |values: )?(.*)")
                        .matcher(line);
                assertThat(parts.matches()).isTrue();
                String only = parts.group(1);
                if (line.isBlank()
                        || line.startsWith("--")
                        || (only != null
                                && !only.equals(engine.toString())
                                && (localSums || !only.equals("server sums")))) {
                    continue;
                }
                String sql = parts.group(3);
                String seen = Seen.of(proxied, sql);
                String expected = "refused: ".equals(parts.group(2))
                        ? null
                        : twins.renamed(Seen.of(plain, sql.replace(twins.database(), twins.twin())));
                if ("values: ".equals(parts.group(2))) {
                    seen = seen.replaceAll("(?m)^(column .*) \\S+$", "$1");
                    expected = expected.replaceAll("(?m)^(column .*) \\S+$", "$1");
                }
                String heard = twins.stage().tap().take();
                if (expected == null
                        ? !seen.matches("error 1235 42000 .*Hermes cannot .*; .*")
                        : !seen.equals(expected)) {
                    differences.add(sql + "\n" + firstDifference(expected, seen) + "\n  heard "
                            + heard.replaceAll("[^ -~]+", "~"));
                }
                Marks.sent(heard).forEach(mark -> differences.add(sql + "\n  the server heard " + mark));
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private static String firstDifference(String expected, String seen) {
        List<String> wanted = new ArrayList<>(
                (expected == null ? "a refusal" : expected).lines().toList());
        List<String> given = new ArrayList<>(seen.lines().toList());
        while (!wanted.isEmpty() && !given.isEmpty() && wanted.get(0).equals(given.get(0))) {
            wanted.remove(0);
            given.remove(0);
        }
        return "  plain " + wanted.stream().limit(3).toList() + "\n  proxy "
                + given.stream().limit(3).toList();
    }
}
