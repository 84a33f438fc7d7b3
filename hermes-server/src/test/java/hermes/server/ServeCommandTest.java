package hermes.server;

import static hermes.server.LocalService.SEVEN;
import static hermes.server.LocalService.SUM;
import static hermes.server.LocalService.await;
import static hermes.server.LocalService.decrypt;
import static hermes.server.LocalService.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.keys.KeyFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service as a process: how it claims its socket, and how it ends. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServeCommandTest {
    @TempDir
    static Path keys;

    private final List<Process> started = new ArrayList<>();
    private Path socket;

    @BeforeAll
    static void writeKeys() {
        new KeyFolder(keys).create(LocalService.KEYS, null);
    }

    @BeforeEach
    void nameSocket(@TempDir Path folder) {
        socket = folder.resolve("hermes.sock");
    }

    @AfterEach
    void killAll() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void aSecondServiceTakesTheSocketOnlyFromADeadOne() throws Exception {
        Process first = ready(serve());
        assertFails(serve(), "another service is already listening on " + socket);
        assertAnswers();

        first.destroyForcibly().waitFor();
        assertThat(socket).exists();
        ready(serve());
        assertAnswers();
    }

    @Test
    void aFileInTheSocketsPlaceIsLeftAlone() throws Exception {
        Files.writeString(socket, "precious");
        assertFails(serve(), "exists and is no socket");
        assertThat(socket).hasContent("precious");
    }

    @Test
    void sigtermLetsARunningSumEndAndStopsDespiteAnIdlePeer() throws Exception {
        Process service = ready(serve());
        try (ServiceClient running = new ServiceClient(socket);
                ServiceClient idle = new ServiceClient(socket)) {
            idle.status();
            running.call(SUM, SEVEN);
            service.toHandle().destroy();
            await("new connections are refused", () -> !listens());
            running.send(SUM, rows(1, SEVEN), false, true);
            assertThat(decrypt(running.receive())).isEqualTo(14);
            assertThat(service.waitFor()).isZero();
        }
        assertThat(socket).doesNotExist();
        assertThat(output(service)).doesNotContain("Exception");
    }

    @Test
    void aReplyThatCannotBeSentBecomesAnError() throws Exception {
        ready(serve("-XX:MaxDirectMemorySize=10m", "-Dio.netty.allocator.numDirectArenas=1"));
        List<byte[][]> thirtySegments = IntStream.range(0, 30 * 4095)
                .mapToObj(row -> new byte[][] {{'1'}})
                .toList();
        try (ServiceClient client = new ServiceClient(socket)) {
            client.send("HERMES_PACK_CONVERT", thirtySegments, true, true);
            assertThatThrownBy(client::receive).hasMessageContaining("out of memory");
        }
        assertAnswers();
    }

    private Process serve(String... jvmOptions) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData"));
        command.addAll(List.of(jvmOptions));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ServeCommand.class.getName()));
        command.addAll(List.of("--no-warm-up", "--keys=" + keys, "--socket=" + socket));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        started.add(process);
        return process;
    }

    private static Process ready(Process service) {
        assertThat(service.inputReader().lines().anyMatch(line -> line.contains(" is ready on ")))
                .isTrue();
        return service;
    }

    private boolean listens() {
        try {
            new ServiceClient(socket).close();
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    private void assertAnswers() throws IOException {
        try (ServiceClient client = new ServiceClient(socket)) {
            assertThat(decrypt(client.call(SUM, SEVEN))).isEqualTo(7);
        }
    }

    private static void assertFails(Process service, String cause) throws Exception {
        assertThat(output(service)).contains(cause).doesNotContain("\tat ");
        assertThat(service.waitFor()).isOne();
    }

    private static String output(Process service) throws IOException {
        return new String(service.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
