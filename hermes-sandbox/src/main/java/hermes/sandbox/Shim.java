package hermes.sandbox;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** The shim and its SQL scripts, which travel inside the jars. */
public final class Shim {
    public static final String LIBRARY = "hermes_udf.so";

    private Shim() {}

    public static byte[] library() throws IOException {
        return resource("/hermes/shim/" + LIBRARY);
    }

    /** Puts the library in a plugin folder by renaming: to write over one that a server has loaded would crash it. */
    public static void copyTo(Path pluginFolder) throws IOException {
        Path fresh = Files.write(Files.createTempFile(pluginFolder, ".hermes", ""), library());
        Files.setPosixFilePermissions(fresh, PosixFilePermissions.fromString("rw-r--r--"));
        Files.move(fresh, pluginFolder.resolve(LIBRARY), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Runs sql/install.sql. */
    public static void createFunctions(Connection connection) throws IOException, SQLException {
        run(connection, "install.sql");
    }

    /** Runs sql/uninstall.sql. */
    public static void dropFunctions(Connection connection) throws IOException, SQLException {
        run(connection, "uninstall.sql");
    }

    private static void run(Connection connection, String name) throws IOException, SQLException {
        SqlScript script =
                new SqlScript(new StringReader(new String(resource("/hermes/shim/" + name), StandardCharsets.UTF_8)));
        try (Statement statement = connection.createStatement()) {
            // Functions belong to one server: a replica without the library would stop at these statements.
            statement.execute("SET @hermes_log_bin = @@sql_log_bin, sql_log_bin = 0");
            for (String sql = script.next(); sql != null; sql = script.next()) {
                statement.execute(sql);
            }
            statement.execute("SET sql_log_bin = @hermes_log_bin");
        }
    }

    static byte[] resource(String name) throws IOException {
        try (InputStream in = Shim.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IOException("this build lacks " + name);
            }
            return in.readAllBytes();
        }
    }
}
