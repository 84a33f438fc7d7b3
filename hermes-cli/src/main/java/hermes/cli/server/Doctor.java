package hermes.cli.server;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.client.Keys;
import hermes.core.Release;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Follows a query's way from the server to the service's keys, and prints a line for each link. */
final class Doctor {
    private static final String INSTALL = "run hermes install on the server's machine";
    private static final long LEAST_PACKET_MIB = 16;
    private static final long AMPLE_PACKET_MIB = 64;

    private final AdminSession session;
    private final PrintWriter out;
    private final Set<String> broken = new LinkedHashSet<>();

    Doctor(AdminSession session, PrintWriter out) {
        this.session = session;
        this.out = out;
    }

    /** Gives the names of the broken links. */
    List<String> examine(List<Path> keys) throws IOException, SQLException {
        ok("database", session.value("CONCAT(VERSION(), ' on ', @@hostname, ', as ', CURRENT_USER())"));
        files();
        if (functions() && service()) {
            versions();
            keys(keys);
        } else {
            line("skipped", "versions, keys", "they need the service");
        }
        packet();
        binaryLog();
        return List.copyOf(broken);
    }

    private void files() throws IOException, SQLException {
        Optional<PluginFolder> local = PluginFolder.of(session);
        if (local.isEmpty()) {
            line("skipped", "plugin folder", "it is on another machine");
            return;
        }
        PluginFolder folder = local.get();
        if (Files.notExists(folder.path())) {
            broken("plugin folder", folder.path() + " does not exist", "make it, or set plugin_dir; then " + INSTALL);
            return;
        }
        ok("plugin folder", folder.path().toString());
        if (Files.notExists(folder.library())) {
            broken("library", folder.library() + " does not exist", INSTALL);
        } else if (!Files.isReadable(folder.library())) {
            line("skipped", "library", "this user cannot read " + folder.library());
        } else if (!folder.hasThisRelease()) {
            broken("library", folder.library() + " is not that of this build of Hermes " + Release.VERSION, INSTALL);
        } else if (PluginFolder.isSuperseded(session)) {
            warning("library", "the server still runs the earlier library and settings", InstallCommands.RELOAD);
        } else {
            ok("library", folder.library().toString());
        }
    }

    private boolean functions() throws IOException, SQLException {
        ServerFunctions functions = new ServerFunctions(session);
        List<String> missing = functions.missing();
        if (missing.isEmpty()) {
            ok("functions", "all " + functions.total() + " are loaded");
        } else if (functions.areHollow()) {
            broken("functions", "MySQL started without the library, and a call would crash it", INSTALL + ", now");
        } else {
            String names = missing.size() == functions.total() ? "all" : String.join(", ", missing);
            broken("functions", "missing: " + names, "run hermes install");
        }
        return missing.isEmpty();
    }

    /** Only mysqld knows which socket it uses and whether it may, so the shim's own error is the evidence. */
    private boolean service() throws SQLException {
        try {
            // An aggregate always connects anew, where a row function may get a connection from before the fault.
            session.value("LENGTH(HERMES_KEY_SET(1))");
            ok("socket", "the service answers");
            ok("permissions", "mysqld may use the service");
            return true;
        } catch (SQLTimeoutException e) {
            broken("socket", "the service does not respond", "look at its log and its load, and restart it");
        } catch (SQLException e) {
            if (String.valueOf(e.getSQLState()).startsWith("08")) {
                throw e;
            }
            diagnose(String.valueOf(e.getMessage()).replace("HERMES_KEY_SET: ", ""));
        }
        return false;
    }

    private void diagnose(String error) {
        if (error.contains("Permission denied") || error.contains("may not use the service")) {
            broken(
                    "permissions",
                    error,
                    "give hermes serve --allow-user with mysqld's user, who must be able to enter the socket's"
                            + " folders and read hermes_udf.conf; look for AppArmor or SELinux denials");
        } else if (error.contains("protocol version")) {
            broken("versions", error, "upgrade the older side; for the library, then " + InstallCommands.RELOAD);
        } else if (error.contains("the service")) {
            broken(
                    "socket",
                    error,
                    "start hermes serve on that socket, or name another with hermes install --socket PATH;"
                            + " HERMES_SOCKET in mysqld's environment wins over that");
        } else {
            broken("settings", error, "correct that; then " + InstallCommands.RELOAD);
        }
    }

    private void versions() throws SQLException {
        String version = status().get("version").getAsString();
        if (version.equals(Release.VERSION)) {
            ok("versions", "the service and this command are Hermes " + version);
        } else {
            broken(
                    "versions",
                    "the service is Hermes " + version + ", and this command " + Release.VERSION,
                    "run both from one release; restart the service after an upgrade");
        }
    }

    private void keys(List<Path> folders) throws SQLException {
        String fix = "copy the key's public folder into the service's key folder";
        for (Path folder : folders) {
            try {
                // A sum makes the service look for a key that it has not loaded yet.
                session.run(
                        "SELECT HERMES_COUNT(HERMES_PACK_GLOBAL_SUM(?))",
                        Keys.openPublic(folder).encryptScalar(0));
            } catch (HermesException e) {
                broken("keys", Failures.describe(e), "name a whole key folder with --keys");
            } catch (SQLException e) {
                broken("keys", folder + ": " + Failures.describe(e), fix);
            }
        }
        JsonObject status = status();
        for (String id : keysOfTables()) {
            if (!status.getAsJsonArray("key_ids").contains(new JsonPrimitive(id))) {
                warning("keys", "a table is under key " + id + ", which the service has not loaded", fix);
            }
        }
        if (status.get("can_decrypt").getAsBoolean()) {
            warning("keys", "every SQL user can decrypt", "start the service without --secret-key");
        } else if (!broken.contains("keys")) {
            ok("keys", "the service is keyless, with the public keys " + status.get("key_ids"));
        }
    }

    private List<String> keysOfTables() throws SQLException {
        try {
            return session.value("DATABASE() IS NULL").equals("1")
                    ? List.of()
                    : session.run("SELECT key_id FROM hermes_tables"
                            + " UNION SELECT old_key_id FROM hermes_tables WHERE old_key_id IS NOT NULL");
        } catch (SQLSyntaxErrorException noCatalogue) {
            return List.of();
        }
    }

    private void packet() throws SQLException {
        long mebibytes = Long.parseLong(session.value("@@GLOBAL.max_allowed_packet")) >> 20;
        String fix = "set max_allowed_packet = " + AMPLE_PACKET_MIB + "M or more, in the server's option file too";
        if (mebibytes < LEAST_PACKET_MIB) {
            broken("max_allowed_packet", mebibytes + " MiB is too small for packs", fix);
        } else if (mebibytes < AMPLE_PACKET_MIB) {
            warning("max_allowed_packet", mebibytes + " MiB is too small for the largest packs", fix);
        } else {
            ok("max_allowed_packet", mebibytes + " MiB");
        }
    }

    private void binaryLog() throws SQLException {
        String format = session.value("IF(@@log_bin, @@GLOBAL.binlog_format, 'no binary log')");
        if (format.equals("STATEMENT")) {
            broken(
                    "binlog_format",
                    "STATEMENT makes replicas and recovery compute each ciphertext again, and logs plaintext arguments",
                    "set binlog_format = ROW, in the server's option file too");
        } else {
            ok("binlog_format", format);
        }
    }

    private JsonObject status() throws SQLException {
        return JsonParser.parseString(session.value("HERMES_STATUS()")).getAsJsonObject();
    }

    private void ok(String link, String finding) {
        line("ok", link, finding);
    }

    private void warning(String link, String finding, String fix) {
        line("warning", link, finding);
        line("", "", "fix: " + fix);
    }

    private void broken(String link, String finding, String fix) {
        broken.add(link);
        line("BROKEN", link, finding);
        line("", "", "fix: " + fix);
    }

    private void line(String verdict, String link, String text) {
        out.printf("%-8s %-19s %s%n", verdict, link, text);
    }
}
