package hermes.sql;

import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each {@link Script} of src/test/sql on the firm's tables, which it must leave as they were.
 * {@code -Dhermes.scripts=reads,sums} and {@code -Dhermes.engine=mysql} narrow a run.
 */
class TwinTest {
    private static final String MYSQL =
            "mysql?useAffectedRows=true&allowMultiQueries=true&jdbcCompliantTruncation=false";

    static Stream<Arguments> runs() throws IOException {
        List<String> scripts = scripts();
        return Stream.of(Engine.values())
                .filter(engine -> engine.toString().equals(System.getProperty("hermes.engine", engine.toString())))
                .flatMap(engine -> scripts.stream()
                        .flatMap(script -> Stream.of(
                                Arguments.of(engine, script, MYSQL, false),
                                Arguments.of(engine, script, "mariadb?allowMultiQueries=true", true))));
    }

    private static List<String> scripts() throws IOException {
        String chosen = System.getProperty("hermes.scripts");
        if (chosen != null) {
            return List.of(chosen.split(",", -1));
        }
        try (Stream<Path> files = Files.list(Path.of("src/test/sql"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".sql") && !name.equals("firm.sql"))
                    .map(name -> name.substring(0, name.length() - ".sql".length()))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine, String script, String driver, boolean localSums)
            throws Exception {
        new Script(script, engine, driver, localSums).runOn(Firm.of(engine));
    }
}
