package hermes.cli.server;

import com.mysql.cj.exceptions.MysqlErrorNumbers;
import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** install and uninstall. */
final class InstallCommands {
    static final String RELOAD = "restart mysqld, or run hermes install --reload while nothing calls Hermes";

    private InstallCommands() {}

    /** Work on a server's functions and on its plugin folder. */
    abstract static class ServerChange extends Subcommand {
        private static final int PATIENCE_SECONDS = 60;

        @Mixin
        DatabaseOptions database;

        @Option(
                names = "--plugin-dir",
                paramLabel = "DIR",
                description = "Where the server's plugin folder is mounted, if the server is not on this machine.")
        private @Nullable Path mounted;

        @Option(names = "--functions-only", description = "Leave the plugin folder alone, as for a remote server.")
        boolean functionsOnly;

        final AdminSession connect() throws SQLException {
            if (functionsOnly && mounted != null) {
                throw wrongCall("--functions-only and --plugin-dir exclude each other");
            }
            return new AdminSession(database, PATIENCE_SECONDS);
        }

        final @Nullable PluginFolder folder(AdminSession session) throws IOException, SQLException {
            if (functionsOnly || mounted != null) {
                return mounted == null ? null : new PluginFolder(mounted);
            }
            String place = session.value("CONCAT(@@hostname, ':', @@plugin_dir)");
            return PluginFolder.of(session)
                    .orElseThrow(() -> HermesException.of(
                            "the plugin folder is on another machine, at %s; run this there, or look after"
                                    + " hermes_udf.so there yourself and give --functions-only",
                            place));
        }

        static HermesException unwritable(PluginFolder folder, IOException e) {
            return new HermesException(
                    "cannot change the plugin folder " + folder.path() + ": " + KeyFile.reason(e)
                            + "; run this as root, or look after hermes_udf.so yourself and give --functions-only",
                    e);
        }
    }

    @Command(
            name = "install",
            header = "Add Hermes to a MySQL or MariaDB server, or upgrade it.",
            description = "Safe to repeat, and beside running statements. Run it for each server, replicas included.")
    static final class Install extends ServerChange {
        private static final int MAX_SOCKET_BYTES = 106;
        private static final int MAX_TIMEOUT_MILLISECONDS = 86_400_000;

        @Option(names = "--socket", paramLabel = "PATH", description = "The service's socket, if not the default.")
        private @Nullable Path socket;

        @Option(names = "--timeout-ms", paramLabel = "N", description = "How long a call waits for the service.")
        private @Nullable Integer timeout;

        @Option(
                names = "--reload",
                description = "Drop and create the functions, so that a new library or new settings need no restart."
                        + " Stop the applications that call Hermes first.")
        private boolean reload;

        @Override
        protected void run() throws IOException, SQLException, InterruptedException {
            Map<String, String> settings = settings();
            try (AdminSession session = connect()) {
                PluginFolder folder = folder(session);
                ServerFunctions functions = new ServerFunctions(session);
                functions.requireNoNamesakes();
                boolean wasLoaded = functions.missing().size() < functions.total();
                boolean changed = folder != null && write(folder, settings);
                if (reload) {
                    functions.drop();
                }
                out().println("Functions created: " + create(functions) + " of " + functions.total() + ".");
                boolean superseded = folder != null && PluginFolder.isSuperseded(session);
                if (reload && superseded) {
                    throw new HermesException("a running statement has kept the earlier library loaded; " + RELOAD);
                }
                err().println(
                                superseded || (changed && wasLoaded && !reload)
                                        ? "The server still runs the earlier library and settings; " + RELOAD + "."
                                        : "With the service running, hermes doctor checks the whole chain.");
            }
        }

        private boolean write(PluginFolder folder, Map<String, String> settings) {
            try {
                boolean changed = folder.install(settings);
                out().println(folder.library() + (changed ? " is installed." : " is up to date."));
                return changed;
            } catch (IOException e) {
                throw unwritable(folder, e);
            }
        }

        private static int create(ServerFunctions functions) throws SQLException {
            try {
                return functions.create();
            } catch (SQLException e) {
                throw switch (e.getErrorCode()) {
                    case MysqlErrorNumbers.ER_CANT_OPEN_LIBRARY ->
                        new SQLException(e.getMessage() + "; mysqld's user must be able to read it there", e);
                    case MysqlErrorNumbers.ER_CANT_FIND_DL_ENTRY ->
                        new SQLException(e.getMessage() + "; the server runs an earlier library: " + RELOAD, e);
                    default -> e;
                };
            }
        }

        private Map<String, String> settings() {
            Map<String, String> settings = new TreeMap<>();
            if (socket != null) {
                String path = socket.toAbsolutePath().toString();
                if (path.getBytes(StandardCharsets.UTF_8).length > MAX_SOCKET_BYTES || !path.matches(".*\\S")) {
                    throw wrongCall("The socket's path must be one line of at most " + MAX_SOCKET_BYTES + " bytes");
                }
                settings.put("socket", path);
            }
            if (timeout != null) {
                if (timeout < 1 || timeout > MAX_TIMEOUT_MILLISECONDS) {
                    throw wrongCall("The timeout must be from 1 to " + MAX_TIMEOUT_MILLISECONDS);
                }
                settings.put("timeout_ms", timeout.toString());
            }
            if (functionsOnly && !settings.isEmpty()) {
                throw wrongCall("Settings go into the plugin folder, which --functions-only leaves alone");
            }
            return settings;
        }
    }

    @Command(
            name = "uninstall",
            header = "Remove the functions and the library from a server.",
            description = "Tables and keys stay. Stop the applications that call Hermes first. Safe to repeat.")
    static final class Uninstall extends ServerChange {
        @Override
        protected void run() throws IOException, SQLException, InterruptedException {
            try (AdminSession session = connect()) {
                PluginFolder folder = folder(session);
                out().println("Functions dropped: " + new ServerFunctions(session).drop() + ".");
                if (folder != null) {
                    try {
                        folder.uninstall();
                    } catch (IOException e) {
                        throw unwritable(folder, e);
                    }
                    out().println(folder.library() + " is gone.");
                }
            }
        }
    }
}
