package hermes.sql.twin;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import java.nio.file.Files;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs each line of a script through the proxy and on the plain twin, which must answer alike. A line that starts with
 * an engine's name is for that one, and one that starts with "refused" must be. After "values" the types may differ,
 * and after "words" not even the messages. The server hears no marked amount.
 */
public record Script(String name, Engine engine, String driver, boolean localSums) {
    public void runOn(Twins twins) throws Exception {
        runOn(twins, Files.readAllLines(Firm.script(name)));
    }

    /** With other lines than the script's own. */
    public void runOn(Twins twins, List<String> lines) throws Exception {
        List<String> differences = new ArrayList<>();
        twins.stage().tap().take();
        try (Connection proxied = twins.proxied(driver, localSums);
                Connection plain = twins.plain(driver)) {
            for (String line : lines) {
                Matcher parts = Pattern.compile("(?:(mysql|mariadb|server sums): )?(refused: |values: |words: )?(.*)")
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
                String seen = seen(proxied, sql, parts.group(2));
                String expected = "refused: ".equals(parts.group(2))
                        ? null
                        : twins.renamed(seen(plain, sql.replace(twins.database(), twins.twin()), parts.group(2)));
                if ("values: ".equals(parts.group(2))) {
                    seen = seen.replaceAll("(?m)^(column .*) \\S+$", "$1");
                    expected = expected.replaceAll("(?m)^(column .*) \\S+$", "$1");
                }
                String heard = twins.stage().tap().take();
                if (expected == null
                        ? !seen.matches("error 1235 42000 .*Hermes cannot .*; .*")
                        : !seen.equals(expected)) {
                    differences.add(sql + "\n" + firstDifference(expected, seen) + "\n  heard " + abridged(heard));
                }
                Marks.sent(heard).forEach(mark -> differences.add(sql + "\n  the server heard " + mark));
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    /** The end says most, and cells say nothing. */
    private static String abridged(String heard) {
        String text = heard.replaceAll("[^ -~]+", "~").replaceAll("X'c1[0-9a-f]{94}'", "<cell>");
        return text.substring(Math.max(0, text.length() - Integer.getInteger("hermes.heard", 600)));
    }

    private static String seen(Connection connection, String sql, String kind) {
        return "words: ".equals(kind) ? Seen.inWords(connection, sql) : Seen.of(connection, sql);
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
