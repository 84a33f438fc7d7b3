package hermes.cli;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** How commands find the database. A flag wins over the environment. */
final class DatabaseOptions {
    private static final int CONNECT_MILLISECONDS = 10_000;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--defaults-file", paramLabel = "FILE", description = "A MySQL option file. [HERMES_DEFAULTS_FILE]")
    private @Nullable String file;

    @Option(
            names = "--url",
            paramLabel = "JDBC_URL",
            description = "Or a URL, jdbc:mysql://HOST/DATABASE?user=... [HERMES_URL]")
    private @Nullable String url;

    @Option(
            names = "--database",
            paramLabel = "NAME",
            defaultValue = "${env:HERMES_DATABASE}",
            description = "The database, if the option file names none, or another. [HERMES_DATABASE]")
    private @Nullable String database;

    DataSource dataSource() throws SQLException {
        boolean flagged = file != null || url != null;
        String chosenFile = flagged ? file : environment("HERMES_DEFAULTS_FILE");
        String chosenUrl = flagged ? url : environment("HERMES_URL");
        MysqlDataSource source = new MysqlDataSource();
        if (chosenFile != null && chosenUrl == null) {
            configure(source, OptionFile.read(Path.of(chosenFile)));
        } else if (chosenUrl != null && chosenFile == null) {
            if (!chosenUrl.matches("jdbc:(mysql|mariadb)[:+].*") || database != null) {
                throw new ParameterException(
                        spec.commandLine(), "A URL starts with jdbc:mysql:, and names its own database");
            }
            source.setUrl(chosenUrl.replaceFirst("^jdbc:mariadb:", "jdbc:mysql:"));
        } else {
            throw new ParameterException(
                    spec.commandLine(),
                    "Name the database with one of --defaults-file and --url, or HERMES_DEFAULTS_FILE and HERMES_URL");
        }
        // Ciphertexts then travel as they are, not as hexadecimal.
        source.setUseServerPrepStmts(true);
        source.setConnectTimeout(CONNECT_MILLISECONDS);
        return source;
    }

    private void configure(MysqlDataSource source, Map<String, String> options) throws SQLException {
        String port = options.getOrDefault("port", "3306");
        if (!port.matches("\\d{1,5}")) {
            throw new HermesException("the port in the option file is not a number");
        }
        source.setServerName(options.getOrDefault("host", "localhost"));
        source.setPort(Integer.parseInt(port));
        source.setUser(options.getOrDefault("user", System.getProperty("user.name")));
        source.setPassword(options.getOrDefault("password", ""));
        source.setDatabaseName(database != null ? database : options.getOrDefault("database", ""));
        if (options.containsKey("ssl-mode")) {
            source.setSslMode(options.get("ssl-mode").toUpperCase(Locale.ROOT));
        }
    }

    private static @Nullable String environment(String name) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? null : value;
    }
}
