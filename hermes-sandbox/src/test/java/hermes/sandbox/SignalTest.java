package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** SIGTERM for a JVM that is starting a sandbox. It must not sit out the five minutes that a server gets to stop. */
@Timeout(280)
class SignalTest {
    private static final int ENDED_BY_SIGTERM = 143;

    @TempDir
    Path folder;

    @AfterEach
    void killSurvivors() {
        servers("").forEach(ProcessHandle::destroyForcibly);
    }

    /** The stages are the starts of the service, of the program that makes the data folder, and of the server. */
    @ParameterizedTest
    @EnumSource(Engine.class)
    void noServerOutlivesASignalAtAnyStage(Engine engine) throws Exception {
        for (String stage : List.of("--keys", "data.new", "--init-file")) {
            Process jvm = start(engine);
            try {
                while (servers(stage).isEmpty()) {
                    assertThat(jvm.isAlive()).as(Files.readString(log())).isTrue();
                    Thread.sleep(5);
                }
            } finally {
                // Process.destroy would also end its input.
                jvm.toHandle().destroy();
            }
            assertThat(jvm.waitFor()).isEqualTo(ENDED_BY_SIGTERM);
            assertThat(servers("").stream().map(SignalTest::commandLine))
                    .as("after a signal at %s", stage)
                    .isEmpty();
        }
    }

    private Process start(Engine engine) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        SandboxRun.class.getName(),
                        sandbox().toString(),
                        engine.name())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile())
                .start();
    }

    private Path sandbox() {
        return folder.resolve("sandbox");
    }

    private Path log() {
        return folder.resolve("run.log");
    }

    /** The processes whose arguments name a file in this test's sandbox, and have this text. */
    private List<ProcessHandle> servers(String text) {
        return ProcessHandle.allProcesses()
                .filter(process -> {
                    String line = commandLine(process);
                    return line.contains(sandbox() + "/") && line.contains(text);
                })
                .toList();
    }

    /** ProcessHandle's own is cut short, before the end of the service's class path. */
    private static String commandLine(ProcessHandle process) {
        try {
            Path file = Path.of("/proc", Long.toString(process.pid()), "cmdline");
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace('\0', ' ');
        } catch (IOException ended) {
            return "";
        }
    }
}
