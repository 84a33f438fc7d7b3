package hermes.sandbox;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The shim and its SQL scripts, which travel inside the jars. */
public final class Shim {
    public static final String LIBRARY = "hermes_udf.so";

    private static final Pattern DEFINITION = Pattern.compile("(?m)^(CREATE .*)IF NOT EXISTS (\\w+)(.*);$");

    private Shim() {}

    public static byte[] library() throws IOException {
        return resource("/hermes/shim/" + LIBRARY);
    }

    public static void copyTo(Path pluginFolder) throws IOException {
        place(pluginFolder, LIBRARY, library());
    }

    /** Puts a file in a plugin folder by renaming: to write over a library that a server has loaded would crash it. */
    public static void place(Path pluginFolder, String name, byte[] contents) throws IOException {
        Path fresh = Files.createTempFile(pluginFolder, ".hermes", "");
        try {
            Files.write(fresh, contents, StandardOpenOption.SYNC);
            Files.setPosixFilePermissions(fresh, PosixFilePermissions.fromString("rw-r--r--"));
            Files.move(fresh, pluginFolder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(fresh);
        }
    }

    /** The statements of sql/install.sql by function, without the IF NOT EXISTS that older servers lack. */
    public static Map<String, String> definitions() throws IOException {
        Map<String, String> definitions = new LinkedHashMap<>();
        DEFINITION
                .matcher(new String(resource("/hermes/shim/install.sql"), StandardCharsets.UTF_8))
                .results()
                .forEach(found -> definitions.put(found.group(2), found.group(1) + found.group(2) + found.group(3)));
        return definitions;
    }

    /** Runs sql/install.sql. */
    static void createFunctions(Connection connection) throws IOException, SQLException {
        SqlScript script = new SqlScript(
                new StringReader(new String(resource("/hermes/shim/install.sql"), StandardCharsets.UTF_8)));
        try (Statement statement = connection.createStatement()) {
            for (String sql = script.next(); sql != null; sql = script.next()) {
                statement.execute(sql);
            }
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
