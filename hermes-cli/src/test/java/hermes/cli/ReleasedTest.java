package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.released.Commands;
import hermes.cli.released.JavaApi;
import hermes.cli.released.Promises;
import hermes.cli.released.SqlFunctions;
import hermes.cli.released.Variables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a release offered must work in every later build. Never edit a release's folder: add one for the next. */
class ReleasedTest {
    private static final Path RELEASES = Shell.CHECKOUT.resolve("hermes-cli/src/test/released");
    private static final Path THIS_BUILD = Shell.CHECKOUT.resolve("hermes-cli/target/released");

    private static List<String> released(String file) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> releases = Files.list(RELEASES)) {
            for (Path release : releases.filter(Files::isDirectory).sorted().toList()) {
                lines.addAll(Files.readAllLines(release.resolve(file)));
            }
        }
        assertThat(lines).isNotEmpty();
        return lines;
    }

    private static void assertKept(String file, Promises now) throws IOException {
        Path written = Files.write(Files.createDirectories(THIS_BUILD).resolve(file), now.lines());
        List<String> broken = now.broken(released(file));
        assertThat(broken)
                .withFailMessage("Released, and no longer so (%s has what is):%n%s", written, String.join("\n", broken))
                .isEmpty();
    }

    @Test
    void theJavaApiIsKept() throws IOException {
        assertKept("java-api.txt", JavaApi.ofThisBuild());
    }

    @Test
    void theCommandsAndTheirFlagsAreKept() throws IOException {
        assertKept("commands.txt", Commands.of(new Main().commandLine(), released("commands.txt")));
    }

    @Test
    void theSqlFunctionsAreKept() throws IOException {
        assertKept("sql-functions.txt", SqlFunctions.in(Shell.CHECKOUT));
    }

    @Test
    void theEnvironmentVariablesAreKept() throws IOException {
        assertKept("variables.txt", Variables.in(Shell.CHECKOUT));
    }
}
