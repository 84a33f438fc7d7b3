package hermes.cli.server;

import hermes.sandbox.Shim;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A server's plugin folder, with the shim and its settings. */
record PluginFolder(Path path) {
    private static final String SETTINGS = "hermes_udf.conf";

    /** Empty if the server is on another machine or in a container, where the same path is another folder. */
    static Optional<PluginFolder> of(AdminSession session) throws IOException, SQLException {
        String here = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        return session.value("@@hostname").equals(here)
                ? Optional.of(new PluginFolder(Path.of(session.value("@@plugin_dir"))))
                : Optional.empty();
    }

    Path library() {
        return path.resolve(Shim.LIBRARY);
    }

    boolean hasThisRelease() throws IOException {
        return Files.exists(library()) && Arrays.equals(Files.readAllBytes(library()), Shim.library());
    }

    /** Writes what differs, keeps all other settings, and tells whether anything changed. */
    boolean install(Map<String, String> settings) throws IOException {
        Path file = path.resolve(SETTINGS);
        List<String> before = Files.exists(file) ? Files.readAllLines(file) : List.of();
        List<String> after = new ArrayList<>(before);
        settings.forEach((name, value) -> {
            List<String> wanted = List.of(name + " = " + value);
            List<String> present = before.stream()
                    .filter(line -> line.matches("\\s*" + name + "\\s*=.*"))
                    .toList();
            if (!present.equals(wanted)) {
                after.removeAll(present);
                after.addAll(wanted);
            }
        });
        if (!after.equals(before)) {
            Shim.place(path, SETTINGS, (String.join("\n", after) + "\n").getBytes(StandardCharsets.UTF_8));
        } else if (hasThisRelease()) {
            return false;
        }
        // Also for new settings alone, so that isSuperseded sees them.
        Shim.copyTo(path);
        return true;
    }

    void uninstall() throws IOException {
        Files.deleteIfExists(library());
        Files.deleteIfExists(path.resolve(SETTINGS));
    }

    /** Whether the server runs a library that has since been replaced. Only its own user and root can see that. */
    static boolean isSuperseded(AdminSession session) throws SQLException {
        try {
            Path pidFile = Path.of(session.value("@@datadir")).resolve(session.value("@@pid_file"));
            Path maps = Path.of("/proc", Files.readString(pidFile).strip(), "maps");
            return Files.readString(maps, StandardCharsets.ISO_8859_1).contains("/" + Shim.LIBRARY + " (deleted)");
        } catch (IOException hidden) {
            return false;
        }
    }
}
