package hermes.cli.server;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.client.Keys;
import hermes.core.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.List;
import java.util.Optional;

/** Follows a query's way from the server to the service's keys, and prints a line for each link. */
final class Doctor {
    private static final String INSTALL = "run hermes install on the server's machine";
    private static final long LEAST_PACKET_MIB = 16;
    private static final long AMPLE_PACKET_MIB = 64;

    private final AdminSession session;
    private final Findings findings;

    Doctor(AdminSession session, Findings findings) {
        this.session = session;
        this.findings = findings;
    }

    /** @param localSums whether the server is meant to do without the functions and the service */
    void examine(List<Path> keys, boolean localSums) throws IOException, SQLException {
        findings.ok("database", session.value("CONCAT(VERSION(), ' on ', @@hostname, ', as ', CURRENT_USER())"));
        if (localSums) {
            findings.skipped("functions, service", "local sums need neither");
            return;
        }
        files();
        if (functions() && service()) {
            versions();
            keys(keys);
        } else {
            findings.skipped("versions, keys", "they need the service");
        }
        packet();
        binaryLog();
    }

    private void files() throws IOException, SQLException {
        Optional<PluginFolder> local = PluginFolder.of(session);
        if (local.isEmpty()) {
            findings.skipped("plugin folder", "it is on another machine");
            return;
        }
        PluginFolder folder = local.get();
        if (Files.notExists(folder.path())) {
            findings.broken(
                    "plugin folder", folder.path() + " does not exist", "make it, or set plugin_dir; then " + INSTALL);
            return;
        }
        findings.ok("plugin folder", folder.path().toString());
        if (Files.notExists(folder.library())) {
            findings.broken("library", folder.library() + " does not exist", INSTALL);
        } else if (!Files.isReadable(folder.library())) {
            findings.skipped("library", "this user cannot read " + folder.library());
        } else if (!folder.hasThisRelease()) {
            findings.broken(
                    "library", folder.library() + " is not that of this build of Hermes " + Release.VERSION, INSTALL);
        } else if (PluginFolder.isSuperseded(session)) {
            findings.warning(
                    "library", "the server still runs the earlier library and settings", InstallCommands.RELOAD);
        } else {
            findings.ok("library", folder.library().toString());
        }
    }

    private boolean functions() throws IOException, SQLException {
        ServerFunctions functions = new ServerFunctions(session);
        List<String> missing = functions.missing();
        if (missing.isEmpty()) {
            findings.ok("functions", "all " + functions.total() + " are loaded");
        } else if (functions.areHollow()) {
            findings.broken(
                    "functions", "MySQL started without the library, and a call would crash it", INSTALL + ", now");
        } else {
            String names = missing.size() == functions.total() ? "all" : String.join(", ", missing);
            findings.broken(
                    "functions",
                    "missing: " + names,
                    "run hermes install; or, with --local-sums here too, let the proxy add up cells");
        }
        return missing.isEmpty();
    }

    /** Only mysqld knows which socket it uses and whether it may, so the shim's own error is the evidence. */
    private boolean service() throws SQLException {
        try {
            // An aggregate always connects anew, where a row function may get a connection from before the fault.
            session.value("LENGTH(HERMES_KEY_SET(1))");
            findings.ok("socket", "the service answers");
            findings.ok("permissions", "mysqld may use the service");
            return true;
        } catch (SQLTimeoutException e) {
            findings.broken("socket", "the service does not respond", "look at its log and its load, and restart it");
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
            findings.broken(
                    "permissions",
                    error,
                    "give hermes serve --allow-user with mysqld's user, who must be able to enter the socket's"
                            + " folders and read hermes_udf.conf; look for AppArmor or SELinux denials");
        } else if (error.contains("protocol version")) {
            findings.broken(
                    "versions", error, "upgrade the older side; for the library, then " + InstallCommands.RELOAD);
        } else if (error.contains("the service")) {
            findings.broken(
                    "socket",
                    error,
                    "start hermes serve on that socket, or name another with hermes install --socket PATH;"
                            + " HERMES_SOCKET in mysqld's environment wins over that");
        } else {
            findings.broken("settings", error, "correct that; then " + InstallCommands.RELOAD);
        }
    }

    private void versions() throws SQLException {
        String version = status().get("version").getAsString();
        if (version.equals(Release.VERSION)) {
            findings.ok("versions", "the service and this command are Hermes " + version);
        } else {
            findings.broken(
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
                findings.broken("keys", Failures.describe(e), "name a whole key folder with --keys");
            } catch (SQLException e) {
                findings.broken("keys", folder + ": " + Failures.describe(e), fix);
            }
        }
        JsonObject status = status();
        for (String id : keysOfTables()) {
            if (!status.getAsJsonArray("key_ids").contains(new JsonPrimitive(id))) {
                findings.warning("keys", "a table is under key " + id + ", which the service has not loaded", fix);
            }
        }
        if (status.get("can_decrypt").getAsBoolean()) {
            findings.warning("keys", "every SQL user can decrypt", "start the service without --secret-key");
        } else if (!findings.brokenLinks().contains("keys")) {
            findings.ok("keys", "the service is keyless, with the public keys " + status.get("key_ids"));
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
            findings.broken("max_allowed_packet", mebibytes + " MiB is too small for packs", fix);
        } else if (mebibytes < AMPLE_PACKET_MIB) {
            findings.warning("max_allowed_packet", mebibytes + " MiB is too small for the largest packs", fix);
        } else {
            findings.ok("max_allowed_packet", mebibytes + " MiB");
        }
    }

    private void binaryLog() throws SQLException {
        String format = session.value("IF(@@log_bin, @@GLOBAL.binlog_format, 'no binary log')");
        if (format.equals("STATEMENT")) {
            findings.broken(
                    "binlog_format",
                    "STATEMENT makes replicas and recovery compute each ciphertext again, and logs plaintext arguments",
                    "set binlog_format = ROW, in the server's option file too");
        } else {
            findings.ok("binlog_format", format);
        }
    }

    private JsonObject status() throws SQLException {
        return JsonParser.parseString(session.value("HERMES_STATUS()")).getAsJsonObject();
    }
}
