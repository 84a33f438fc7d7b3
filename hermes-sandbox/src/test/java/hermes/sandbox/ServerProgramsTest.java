package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The choice of a MySQL, with a script in micromamba's place. Its "server" holds its prefix, as conda's files do. */
class ServerProgramsTest {
    private static final String INSTALL = """
            while [ "$1" != --prefix ]; do shift; done
            mkdir -p "$2/bin" && printf %s "$2" > "$2/bin/mysqld"
            """;

    @TempDir
    Path tools;

    @TempDir
    Path cache;

    private final List<String> said = Collections.synchronizedList(new ArrayList<>());

    @Test
    void twoThatFetchAtOnceGetOneInstallationWhereItWasMade() throws Exception {
        micromamba(INSTALL
                + "touch %1$s/run.$$; until [ $(ls %1$s | grep -c run) = 2 ]; do sleep 0.01; done".formatted(tools));
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try {
            for (Future<Path> found : threads.invokeAll(Collections.<Callable<Path>>nCopies(2, this::mysqld))) {
                assertThat(Path.of(Files.readString(found.get()), "bin/mysqld").toRealPath())
                        .isEqualTo(found.get().toRealPath());
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(cache.toFile().list())
                .as("the link, and the winner's folder")
                .hasSize(2);
        mysqld();
        assertThat(said).hasSize(2);
    }

    @Test
    void aFailedInstallationLeavesNothingAndMavensCopyServes() throws IOException {
        Path copy = Files.createDirectory(cache.resolve("mysql-8.0.31"));
        micromamba(INSTALL + "echo no such package; exit 1");
        assertThat(mysqld()).isEqualTo(copy.resolve("bin/mysqld"));
        assertThat(said).last().asString().contains("micromamba failed", "no such package");
        assertThat(cache.toFile().list()).containsExactly("mysql-8.0.31");
    }

    @Test
    void condaForgeComesBeforeMavensCopyAndIsFetchedAgainIfItsFilesAreGone() throws IOException {
        Files.createDirectory(cache.resolve("mysql-8.0.31"));
        micromamba(INSTALL);
        Folders.delete(Path.of(Files.readString(mysqld())));
        assertThat(mysqld()).exists().startsWithRaw(cache.resolve("conda-mysql-8.0.31"));
    }

    private Path mysqld() throws IOException {
        return new ServerPrograms(Map.of("PATH", tools.toString(), "HERMES_CACHE", cache.toString())).mysqld(said::add);
    }

    private void micromamba(String script) throws IOException {
        Path program = Files.writeString(tools.resolve("micromamba"), "#!/bin/sh\n" + script);
        Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
    }
}
