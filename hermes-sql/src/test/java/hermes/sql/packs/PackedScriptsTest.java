package hermes.sql.packs;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Packed;
import hermes.sql.twin.PackedFirm;
import hermes.sql.twin.Script;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the twins' scripts on packed tables, less the lines that packed/differences.txt names. Each write there costs a
 * pack, so by default only a few scripts run; {@code -Dhermes.packed=reads,writes} chooses others.
 */
class PackedScriptsTest {
    private static final String DRIVER =
            "mysql?useAffectedRows=true&allowMultiQueries=true&jdbcCompliantTruncation=false&allowLoadLocalInfile=true";

    static Stream<Arguments> runs() {
        List<String> scripts =
                List.of(System.getProperty("hermes.packed", "sums,packed/own").split(",", -1));
        return Chosen.engines().stream().flatMap(engine -> scripts.stream().map(name -> Arguments.of(engine, name)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine, String name) throws Exception {
        List<Pattern> differences = Files.readAllLines(Path.of("src/test/sql/packed/differences.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("--"))
                .map(Pattern::compile)
                .toList();
        Twins twins = PackedFirm.of(engine);
        List<String> lines = Files.readAllLines(Firm.script(name)).stream()
                .filter(line -> differences.stream()
                        .noneMatch(difference -> difference.matcher(line).find()))
                .map(line -> line.replaceAll("\\bfirm\\b", twins.database()))
                .toList();
        new Script(name, engine, DRIVER, false).runOn(twins, lines);
        assertThat(Packed.hermes(twins).table("staff").verify(rows -> {})).isEmpty();
    }
}
