package hermes.cli.options;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import hermes.cli.console.PasswordPrompt;
import hermes.sql.serve.RunningProxy;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** How commands find the database. A flag wins over the environment. */
public final class DatabaseOptions {
    private static final int CONNECT_MILLISECONDS = 10_000;
    private static final List<String> USUAL_SOCKETS = List.of("/run/mysqld/mysqld.sock", "/var/lib/mysql/mysql.sock");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--defaults-file", paramLabel = "FILE", description = "A MySQL option file. [HERMES_DEFAULTS_FILE]")
    private @Nullable String file;

    @Option(
            names = "--login-path",
            paramLabel = "NAME",
            description = "A login path of ~/.mylogin.cnf, alone or on top of --defaults-file.")
    private @Nullable String loginPath;

    @Option(
            names = "--url",
            paramLabel = "JDBC_URL",
            description = "Or a URL, jdbc:mysql://HOST/DATABASE?user=... [HERMES_URL]")
    private @Nullable String url;

    @Option(
            names = "--database",
            paramLabel = "NAME",
            description = "The database, if the option file names none, or another. [HERMES_DATABASE]")
    private @Nullable String database;

    // Kept, so that a command which connects twice neither repeats its notes nor asks again.
    private @Nullable ClientOptions read;
    private @Nullable String password;

    public MysqlDataSource dataSource() throws SQLException {
        if (loginPath != null && url != null) {
            throw new ParameterException(spec.commandLine(), "--login-path does not go with --url");
        }
        boolean flagged = file != null || url != null || loginPath != null;
        String chosenFile = flagged ? file : environment("HERMES_DEFAULTS_FILE");
        String chosenUrl = flagged ? url : environment("HERMES_URL");
        MysqlDataSource source = new MysqlDataSource();
        if ((chosenFile != null || loginPath != null) && chosenUrl == null) {
            if (read == null) {
                read = readOptions(chosenFile);
            }
            configure(source, read.values());
            if (password == null) {
                password = password(read, source.getUser());
            }
            source.setPassword(password);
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
        return tuned(source);
    }

    /** Starts to describe a proxy in front of this database. */
    public RunningProxy.Builder proxy() throws SQLException {
        MysqlDataSource source = dataSource();
        Properties properties = source.exposeAsProperties();
        if (read != null) {
            properties.setProperty("user", source.getUser());
            properties.setProperty("password", source.getPassword());
        }
        return RunningProxy.to(source.getUrl(), properties);
    }

    /** The login of another option file, whatever the flags say. */
    public MysqlDataSource dataSource(Path optionFile) throws SQLException {
        ClientOptions options = new ClientOptions();
        new OptionFile(options, this::note).read(optionFile);
        MysqlDataSource source = new MysqlDataSource();
        configure(source, options.values());
        source.setPassword(password(options, source.getUser()));
        return tuned(source);
    }

    /** The login of {@link #dataSource()}, as an account of a proxy. */
    public ProxyAccount account() throws SQLException {
        MysqlDataSource source = dataSource();
        if (read != null) {
            return ProxyAccount.of(source.getUser(), source.getPassword(), read);
        }
        ProxyAccount account = ProxyAccount.of(source.getUrl());
        if (url != null && !account.password().isEmpty()) {
            throw new ParameterException(
                    spec.commandLine(),
                    "Every user of this machine could read the password in --url, and then plaintext through the"
                            + " proxy; put the URL in HERMES_URL, or use an option file");
        }
        return account;
    }

    /** The account of another option file. Its host and the rest do not count. */
    public ProxyAccount account(Path optionFile) {
        ClientOptions options = new ClientOptions();
        new OptionFile(options, this::note).read(optionFile);
        String user = options.values().getOrDefault("user", "");
        if (user.isEmpty()) {
            throw HermesException.of("%s names no account; put user=NAME under [client]", optionFile);
        }
        return ProxyAccount.of(user, password(options, user), options);
    }

    private static MysqlDataSource tuned(MysqlDataSource source) throws SQLException {
        // Ciphertexts then travel as they are, not as hexadecimal.
        source.setUseServerPrepStmts(true);
        source.setConnectTimeout(CONNECT_MILLISECONDS);
        return source;
    }

    /** The mysql client reads the login file unasked. Here that would send a working call to another account. */
    private ClientOptions readOptions(@Nullable String optionFile) {
        ClientOptions options = new ClientOptions();
        if (optionFile != null) {
            new OptionFile(options, this::note).read(Path.of(optionFile));
        }
        LoginFile logins = LoginFile.usual();
        if (loginPath != null) {
            logins.read(loginPath, options, this::note);
        } else {
            List<String> changed = logins.wouldChange(options);
            if (!changed.isEmpty()) {
                note("the mysql client would take %s from %s; Hermes reads it only with --login-path client"
                        .formatted(String.join(", ", changed), logins.path()));
            }
        }
        return options;
    }

    private String password(ClientOptions options, String user) {
        if (!options.asksForPassword()) {
            return options.values().getOrDefault("password", "");
        }
        return PasswordPrompt.ask("Password for " + user + ": ").orElseGet(() -> {
            note("the option file asks for a password, and there is no terminal to ask on; trying an empty one");
            return "";
        });
    }

    private void note(String text) {
        spec.commandLine().getErr().println("Note: " + text);
    }

    private void configure(MysqlDataSource source, Map<String, String> options) throws SQLException {
        String port = options.getOrDefault("port", "3306");
        if (!port.matches("\\d{1,5}")) {
            throw new HermesException("the port in the option file is not a number");
        }
        source.setServerName(options.getOrDefault("host", "localhost"));
        source.setPort(Integer.parseInt(port));
        source.setUser(options.getOrDefault("user", System.getProperty("user.name")));
        String chosen = database != null ? database : environment("HERMES_DATABASE");
        source.setDatabaseName(chosen != null ? chosen : options.getOrDefault("database", ""));
        new TlsOptions(options).applyTo(source);
        Optional<String> socket = socket(options);
        if (socket.isPresent()) {
            // The data source has no setter for a socket factory's own property.
            source.setUrl("jdbc:mysql://localhost/" + encoded(source.getDatabaseName()) + "?junixsocket.file="
                    + encoded(socket.get()));
            source.setSocketFactory("org.newsclub.net.mysql.AFUNIXDatabaseSocketFactoryCJ");
            source.setAuthenticationPlugins(SocketLogin.class.getName());
            source.setAllowPublicKeyRetrieval(true);
        }
    }

    /** As for the mysql client, "localhost" means the socket. A port without a socket means that port, though. */
    private static Optional<String> socket(Map<String, String> options) {
        String protocol = options.getOrDefault("protocol", "").toLowerCase(Locale.ROOT);
        if (!protocol.matches("|tcp|socket")) {
            throw new HermesException("the protocol in the option file must be tcp or socket");
        }
        Optional<String> socket = Optional.ofNullable(options.get("socket"))
                .or(() -> USUAL_SOCKETS.stream()
                        .filter(usual -> !options.containsKey("port") && Files.exists(Path.of(usual)))
                        .findFirst())
                .filter(any -> !protocol.equals("tcp")
                        && options.getOrDefault("host", "").matches("|localhost"));
        if (socket.isEmpty() && protocol.equals("socket")) {
            throw new HermesException(
                    "protocol=socket needs socket=PATH in the option file, and no host but localhost");
        }
        if (socket.isPresent() && !Files.exists(Path.of(socket.get()))) {
            throw HermesException.of("cannot reach the database: there is no socket %s; is it running?", socket.get());
        }
        return socket;
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    private static @Nullable String environment(String name) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? null : value;
    }
}
