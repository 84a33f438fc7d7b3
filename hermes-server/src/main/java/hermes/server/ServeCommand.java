package hermes.server;

import com.github.benmanes.caffeine.cache.Ticker;
import hermes.HermesException;
import hermes.core.Release;
import hermes.core.bfv.SecretKey;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.keys.KeyFile;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.Passphrase;
import hermes.core.pack.Unpacker;
import hermes.core.ring.Kernels;
import hermes.server.function.FunctionTable;
import hermes.server.function.HandleTable;
import hermes.server.function.Keyring;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code hermes serve}. */
@Command(
        name = "serve",
        header = "Run the service that computes the SQL functions.",
        description = "It loads public keys only, unless it is given --secret-key. SIGINT or SIGTERM stops it.",
        showDefaultValues = true,
        sortOptions = false)
public final class ServeCommand implements Callable<Integer> {
    private static final Logger LOG = Logger.getLogger("hermes");

    @Spec
    private CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--keys",
            paramLabel = "DIR",
            required = true,
            defaultValue = "${env:HERMES_KEYS}",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "A key folder, or a folder of them. May be repeated; the first key set encrypts new values."
                    + " [HERMES_KEYS]")
    private List<Path> keys = new ArrayList<>();

    @Option(
            names = "--socket",
            paramLabel = "PATH",
            defaultValue = "${env:HERMES_SOCKET:-/run/hermes/hermes.sock}",
            description = "The Unix socket to listen on. [HERMES_SOCKET]")
    private Path socket;

    @Option(
            names = "--allow-user",
            paramLabel = "USER",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "The name or id of mysqld's user, if that is not the service's own. May be repeated.")
    private List<String> allowedUsers = new ArrayList<>();

    @Option(
            names = "--secret-key",
            paramLabel = "FILE",
            showDefaultValue = CommandLine.Help.Visibility.NEVER,
            description = "Lets every SQL user decrypt with this key. For trials only. May be repeated.")
    private List<Path> secretKeyFiles = new ArrayList<>();

    @Option(
            names = "--max-connections",
            paramLabel = "N",
            description = "Each Hermes call in a running statement has one.")
    private int maxConnections = 1024;

    @Option(
            names = "--handle-memory",
            paramLabel = "MIB",
            description = "For held values and running aggregates; by default a quarter of the heap.")
    private long handleMebibytes = (Runtime.getRuntime().maxMemory() / 4) >> 20;

    @Option(
            names = "--handle-idle",
            paramLabel = "SECONDS",
            description = "A held value expires when unused for so long.")
    private int handleIdleSeconds = 600;

    @Option(
            names = "--metrics-port",
            paramLabel = "PORT",
            description = "Serve Prometheus metrics on this loopback port.")
    private @Nullable Integer metricsPort;

    @Option(names = "--no-warm-up", description = "Be ready at once; the first queries then take seconds.")
    private boolean cold;

    /** The service alone, as the sandbox starts it. */
    public static void main(String[] arguments) {
        System.exit(new CommandLine(new ServeCommand())
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    command.getErr().println("hermes serve: " + (e instanceof HermesException ? e.getMessage() : e));
                    return 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        if (keys.isEmpty()
                || maxConnections < 1
                || handleMebibytes < 1
                || handleMebibytes > 1 << 30
                || handleIdleSeconds < 1) {
            throw new ParameterException(
                    spec.commandLine(), keys.isEmpty() ? "Missing --keys DIR" : "Limits must be positive");
        }
        LogFormat.install();
        Keyring keyring = new KeyFolders(keys).load();
        List<Unpacker> secretKeys =
                secretKeyFiles.stream().map(file -> secretKey(file, keyring)).toList();
        HandleTable handles =
                new HandleTable(handleMebibytes << 20, Duration.ofSeconds(handleIdleSeconds), Ticker.systemTicker());
        // Working on a request takes up to three times its size again. Replies wait outside the heap.
        Service.Settings settings = new Service.Settings(
                socket, users(), maxConnections, Runtime.getRuntime().maxMemory() / 5);
        try (StopSignal stop = new StopSignal();
                Service service = new Service(settings, new FunctionTable(keyring, handles, secretKeys), handles);
                Metrics metrics = metricsPort == null ? null : metrics(metricsPort, service, handles)) {
            if (metrics != null) {
                LOG.info("metrics at http://localhost:" + metrics.port() + "/metrics");
            }
            if (!cold) {
                boolean decrypts = secretKeys.stream()
                        .anyMatch(key ->
                                key.packer().keyId().equals(keyring.first().id()));
                WarmUp.run(socket, decrypts, stop::isRaised);
            }
            spec.commandLine()
                    .getOut()
                    .println("Hermes " + Release.VERSION + " is ready on " + socket + " ("
                            + (secretKeys.isEmpty() ? "keyless" : "with a secret key") + ", "
                            + Kernels.best().name() + " kernels)");
            stop.await();
        } catch (IOException e) {
            throw new HermesException("cannot serve on " + socket + ": " + KeyFile.reason(e), e);
        }
        return 0;
    }

    private static Unpacker secretKey(Path file, Keyring keyring) {
        Identified<SecretKey> secret = KeyFolder.readSecretKey(file, () -> Passphrase.ask(file));
        if (!keyring.ids().contains(secret.id())) {
            throw HermesException.of(
                    "%s is the secret of key %s, and --keys has only %s", file, secret.id(), keyring.ids());
        }
        LOG.warning("holding the secret key " + secret.id() + ": every SQL user can decrypt");
        return new Unpacker(secret.id(), secret.key());
    }

    private Set<UserPrincipal> users() {
        Set<UserPrincipal> users = new HashSet<>();
        for (String name : allowedUsers) {
            try {
                users.add(
                        FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name));
            } catch (IOException e) {
                throw new HermesException("--allow-user: there is no user " + name, e);
            }
        }
        return users;
    }

    static Metrics metrics(int port, Service service, HandleTable handles) {
        Counters counters = service.counters;
        return new Metrics(port)
                .counter("hermes_answers_total", "Results sent", counters.answers()::doubleValue)
                .counter("hermes_errors_total", "Calls that failed", counters.errors()::doubleValue)
                .counter("hermes_refused_connections_total", "Connections refused", counters.refusals()::doubleValue)
                .gauge("hermes_connections", "Open connections", counters.connections()::doubleValue)
                .gauge("hermes_request_bytes", "Memory in requests that wait or run", () ->
                        (double) service.budget.used())
                .gauge("hermes_handles_held", "Values held by users", () ->
                        (double) handles.usage().held())
                .gauge("hermes_aggregates_running", "Running aggregates", () ->
                        (double) handles.usage().running())
                .gauge("hermes_handle_table_bytes", "Memory in the handle table", () ->
                        (double) handles.usage().bytes());
    }
}
