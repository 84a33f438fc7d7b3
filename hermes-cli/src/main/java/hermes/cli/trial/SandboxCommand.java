package hermes.cli.trial;

import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.core.pack.ParameterSet;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import hermes.server.StopSignal;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sandbox",
        header = "Run a private MySQL with Hermes installed.",
        description = "It listens on a free loopback port, stays in the foreground until SIGINT or SIGTERM,"
                + " and reopens its folder next time.")
final class SandboxCommand extends Subcommand {
    private static final int WATCH_MILLISECONDS = 100;

    @Option(names = "--dir", paramLabel = "D", required = true, description = "The folder for data, keys and logs.")
    private Path folder;

    @Option(names = "--keyless", description = "Keep the secret key from the service, as in production.")
    private boolean keyless;

    @Option(names = "--proxy", description = "Also run a proxy, which clients reach with D/proxy.cnf.")
    private boolean proxy;

    @Option(names = "--engine", description = "${COMPLETION-CANDIDATES}. By default the folder's, or else mysql.")
    private @Nullable Engine engine;

    @Option(names = "--parameters", paramLabel = "SET", description = "For new keys: ${COMPLETION-CANDIDATES}.")
    private ParameterSet parameters = ParameterSet.DEFAULT;

    @Parameters(paramLabel = "MYSQLD_OPTION", description = "Options for mysqld, after --.")
    private List<String> mysqldOptions = new ArrayList<>();

    @Override
    protected void run() throws IOException, SQLException, InterruptedException {
        try (StopSignal stop = new StopSignal();
                Sandbox sandbox = Sandbox.in(folder)
                        .engine(engine)
                        .parameters(parameters)
                        .secretKey(!keyless)
                        .proxy(proxy)
                        .mysqldOptions(mysqldOptions.toArray(String[]::new))
                        .progress(err()::println)
                        .start()) {
            err().println(
                            keyless
                                    ? "The service is keyless: it cannot decrypt."
                                    : "The service has the secret key, so every SQL user can decrypt."
                                            + " Use --keyless for real data.");
            err().println("In another shell:\n  export HERMES_DEFAULTS_FILE="
                    + quoted(sandbox.database().clientFile().toString()) + " HERMES_KEYS="
                    + quoted(sandbox.keys().toString()));
            if (proxy) {
                String client =
                        sandbox.database().stockClient().map(Path::toString).orElse("mysql");
                err().println("Through the proxy:\n  " + quoted(client) + " --defaults-file="
                        + quoted(sandbox.proxy().clientFile().toString()));
            }
            out().println("The sandbox is ready on port " + sandbox.database().port()
                    + (proxy ? ", and its proxy on port " + sandbox.proxy().port() : "") + ". Ctrl-C stops it.");
            watch(sandbox, stop);
        }
    }

    private void watch(Sandbox sandbox, StopSignal stop) throws InterruptedException {
        boolean serving = true;
        boolean proxying = proxy;
        while (!stop.isRaised()) {
            boolean databaseEnded = !sandbox.database().isRunning();
            boolean serviceEnded = serving && !sandbox.service().isRunning();
            boolean proxyEnded = proxying && !sandbox.proxy().isRunning();
            // A signal to the whole process group may reach the servers first.
            Thread.sleep(WATCH_MILLISECONDS);
            if (databaseEnded && !stop.isRaised()) {
                throw HermesException.of(
                        "the database server has stopped; see %s",
                        sandbox.folder().resolve("mysqld.log"));
            }
            if (serviceEnded && !stop.isRaised()) {
                serving = false;
                reportEnd(
                        "service",
                        sandbox.service().log(),
                        "serve",
                        sandbox.service().arguments());
            }
            if (proxyEnded && !stop.isRaised()) {
                proxying = false;
                reportEnd(
                        "proxy", sandbox.proxy().log(), "proxy", sandbox.proxy().arguments());
            }
        }
    }

    private void reportEnd(String name, Path log, String command, List<String> arguments) {
        err().println("The " + name + " has stopped; see " + log + ". To start it again:\n  hermes " + command + " "
                + arguments.stream().map(SandboxCommand::quoted).collect(Collectors.joining(" ")));
    }

    private static String quoted(String word) {
        return word.matches("[\\w./:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
