package hermes.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Who can reach the service. Only root can become another user, so only root's run also connects as one. */
@Timeout(300)
class AccessTest {
    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
    private static final String REFUSAL = "the user nobody may not use the service";

    @TempDir
    Path folder;

    @Test
    void byDefaultTheSocketIsItsOwnersAlone() throws Exception {
        try (LocalService local = new LocalService(folder)) {
            assertThat(Files.getPosixFilePermissions(local.socket))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThat(local.service.refusal(user("nobody"), 1)).contains(REFUSAL);
            if (ROOT) {
                assertThat(knockAsNobody(local)).contains("Permission denied");
            }
        }
    }

    @Test
    void allowingOneUserAdmitsNoOther() throws Exception {
        try (LocalService local = new LocalService(folder, user("daemon"));
                ServiceClient owner = local.connect()) {
            assertThat(owner.status()).contains("key_ids");
            assertThat(local.service.refusal(user("nobody"), 1)).contains(REFUSAL);
            if (ROOT) {
                assertThat(knockAsNobody(local)).contains(REFUSAL, "--allow-user nobody");
            }
        }
    }

    @Test
    void anAllowedUserIsHeard() throws Exception {
        try (LocalService local = new LocalService(folder, user("nobody"))) {
            assertThat(local.service.refusal(user("nobody"), 1)).isNull();
            if (ROOT) {
                assertThat(knockAsNobody(local)).contains("protocol version 0");
            }
        }
    }

    @Test
    void metricsCountAndListenOnLoopbackOnly() throws Exception {
        try (LocalService local = new LocalService(folder);
                Metrics metrics = ServeCommand.metrics(0, local.service, local.handles)) {
            local.call("HERMES_HOLD", LocalService.SEVEN);
            assertThatThrownBy(() -> local.call("HERMES_COUNT", new byte[1])).hasMessageContaining("no Hermes");
            try (InputStream page = URI.create("http://localhost:" + metrics.port() + "/metrics")
                    .toURL()
                    .openStream()) {
                assertThat(new String(page.readAllBytes(), StandardCharsets.UTF_8))
                        .contains("hermes_handles_held 1.0", "hermes_errors_total 1.0", "jvm_memory_used_bytes");
            }
            // 127.0.0.1, the same mapped into IPv6, and ::1, as the kernel prints them.
            assertThat(listeners(metrics.port())).singleElement().asString().matches("(0+FFFF0000)?0100007F|0+1000000");
        }
    }

    private static List<String> listeners(int port) throws IOException {
        List<String> addresses = new ArrayList<>();
        for (Path table : Stream.of("tcp", "tcp6")
                .map(Path.of("/proc/net")::resolve)
                .filter(Files::exists)
                .toList()) {
            Files.readAllLines(table).stream()
                    .map(line -> line.strip().split("[ :]+"))
                    .filter(fields -> fields[2].equals("%04X".formatted(port)) && fields[5].equals("0A"))
                    .forEach(fields -> addresses.add(fields[1]));
        }
        return addresses;
    }

    private UserPrincipal user(String name) throws IOException {
        return folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(name);
    }

    private String knockAsNobody(LocalService local) throws IOException {
        try (InputStream code = Knock.class.getResourceAsStream("Knock.class")) {
            Files.copy(
                    code,
                    Files.createDirectories(folder.resolve("hermes/server")).resolve("Knock.class"));
        }
        for (String name : List.of("", "hermes", "hermes/server", "hermes/server/Knock.class")) {
            Files.setPosixFilePermissions(folder.resolve(name), PosixFilePermissions.fromString("rwxr-xr-x"));
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process knock = new ProcessBuilder(
                        "setpriv",
                        "--reuid=nobody",
                        java,
                        "-XX:-UsePerfData",
                        Knock.class.getName(),
                        local.socket.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        return new String(knock.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    }
}
