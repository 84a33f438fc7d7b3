package hermes.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.server.FrameTarget;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Jazzer on all targets at once, each in a JVM with a small heap: a short seeded pass, or for as long as {@code
 * hermes.fuzz.seconds} says. Logs, and any input that fails, are left in target/fuzz.
 */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class FuzzTest {
    private static final int SECONDS = Integer.getInteger("hermes.fuzz.seconds", 0);
    private static final List<Target> TARGETS = Stream.of(
                    new ValueTarget(),
                    new CellTarget(),
                    new KeyFileTarget(),
                    new SealTarget(),
                    new FrameTarget(),
                    new PacketTarget(),
                    new SqlTarget())
            .filter(target -> name(target).startsWith(System.getProperty("hermes.fuzz.target", "")))
            .toList();
    private static final Path RESULTS = Path.of("target", "fuzz").toAbsolutePath();

    @TempDir
    Path corpora;

    @Test
    void everySeedGetsThroughItsReader() throws IOException {
        for (Target target : TARGETS) {
            assertThat(target.seeds()).as(name(target)).allMatch(seed -> target.accepts(Shorthand.shorten(seed)));
        }
    }

    @Test
    void readersAcceptOrRefuseAndDoNothingElse() throws Exception {
        assertThat(TARGETS).isNotEmpty();
        Map<Target, Process> fuzzers = new LinkedHashMap<>();
        try {
            for (Target target : TARGETS) {
                fuzzers.put(target, start(target));
            }
            for (Target target : TARGETS) {
                Process fuzzer = fuzzers.get(target);
                boolean passed = fuzzer.waitFor(SECONDS + 900, TimeUnit.SECONDS) && fuzzer.exitValue() == 0;
                String log = Files.readString(log(target), StandardCharsets.ISO_8859_1);
                Matcher done = Pattern.compile("Done \\d+ runs.*").matcher(log);
                assertThat(passed && done.find())
                        .as("%s ends:%n%s", log(target), log.substring(Math.max(0, log.length() - 4000)))
                        .isTrue();
                System.out.println(name(target) + ": " + done.group());
            }
        } finally {
            fuzzers.values().forEach(Process::destroyForcibly);
        }
    }

    private Process start(Target target) throws IOException {
        Path corpus = Files.createDirectory(corpora.resolve(name(target)));
        for (byte[] seed : target.seeds()) {
            Files.write(Files.createTempFile(corpus, "seed", ""), Shorthand.shorten(seed));
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=" + (SECONDS > 0 ? 4 : 1),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getClass().getName(),
                "--instrumentation_includes=hermes.**",
                "--custom_hook_includes=hermes.**",
                // Arithmetic has no branch on the input to find, and tracing its loops would take all the time.
                "--instrumentation_excludes=hermes.core.ring.**:hermes.core.bfv.**:hermes.fuzz.**"
                        + ":hermes.core.pack.Slots:hermes.core.pack.Residues:hermes.core.cell.CellKey",
                "-timeout=120",
                "-max_len=16384",
                corpus.toString()));
        command.addAll(SECONDS > 0 ? List.of("-max_total_time=" + SECONDS) : List.of("-seed=1", "-runs=2000"));
        return new ProcessBuilder(command)
                .directory(Files.createDirectories(RESULTS).toFile())
                .redirectErrorStream(true)
                .redirectOutput(log(target).toFile())
                .start();
    }

    private static Path log(Target target) {
        return RESULTS.resolve(name(target) + ".log");
    }

    private static String name(Target target) {
        return target.getClass().getSimpleName();
    }
}
