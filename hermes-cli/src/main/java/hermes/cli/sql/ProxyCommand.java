package hermes.cli.sql;

import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import hermes.cli.options.ProxyAccount;
import hermes.core.ring.Kernels;
import hermes.sandbox.FunctionState;
import hermes.server.Metrics;
import hermes.server.StopSignal;
import hermes.sql.serve.RunningProxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "proxy",
        header = "Let any MySQL client use encrypted columns with ordinary SQL.",
        description = "It holds the secret key, so run it beside the application, never on the database's host."
                + " Clients log in with the accounts of its option files. SIGINT or SIGTERM stops it.")
final class ProxyCommand extends Subcommand {
    private static final int LARGEST_PACKET_MIB = 1024;

    /** One line an event, as in the service's log. */
    private static final String LOG_FORMAT = "%1$tFT%1$tT.%1$tL%1$tz %4$s %5$s%n";

    @Mixin
    private ListenOptions listener;

    @Option(
            names = "--local-sums",
            description = "Fetch cells and add them up here. The server then needs no Hermes functions.")
    private boolean localSums;

    @Option(
            names = "--account",
            paramLabel = "FILE",
            description = "The option file of a further account. May be repeated. In any of the files,"
                    + " proxy-password under [hermes] gives clients another password than the server's.")
    private List<Path> accountFiles = new ArrayList<>();

    @Option(names = "--max-connections", paramLabel = "N", description = "By default 256.")
    private @Nullable Integer connections;

    @Option(
            names = "--max-packet",
            paramLabel = "MIB",
            description = "The largest command. By default a 256th of the heap, from 1 to 64.")
    private @Nullable Integer packetMebibytes;

    @Option(
            names = "--metrics-port",
            paramLabel = "PORT",
            description = "Serve Prometheus metrics on this loopback port.")
    private @Nullable Integer metricsPort;

    @Option(names = "--no-warm-up", description = "Be ready sooner; the first queries then take seconds.")
    private boolean cold;

    @Mixin
    private DatabaseOptions database;

    @Mixin
    private KeyOptions keys;

    @Override
    protected void run() throws SQLException, InterruptedException {
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", LOG_FORMAT);
        RunningProxy.Builder builder = database.proxy().localSums(localSums);
        listener.applyTo(builder);
        limit(builder);
        List<ProxyAccount> accounts = accounts();
        accounts.forEach(account -> builder.account(account.user(), account.password(), account.serverPassword()));
        if (keys.named().isEmpty()) {
            throw wrongCall("The proxy needs the secret key; name its folder with --keys or HERMES_KEYS");
        }
        keys.addTo(builder);
        if (!localSums) {
            lookForSums();
        }
        try (StopSignal stop = new StopSignal();
                RunningProxy proxy = builder.start();
                Metrics metrics = metricsPort == null ? null : metrics(metricsPort, proxy)) {
            listener.openToGroup();
            if (metrics != null) {
                err().println("Metrics are at http://localhost:" + metrics.port() + "/metrics");
            }
            if (!cold) {
                WarmUp.run(stop::isRaised);
            }
            out().printf(
                            "The proxy is ready on %s (accounts %s; sums %s; %s kernels)%n",
                            listener.describe(proxy.address()),
                            String.join(
                                    ", ",
                                    accounts.stream().map(ProxyAccount::user).toList()),
                            localSums ? "here" : "on the server",
                            Kernels.best().name());
            stop.await();
        }
    }

    /** They are counts, and hold no name or statement. */
    private static Metrics metrics(int port, RunningProxy proxy) {
        Function<String, DoubleSupplier> count =
                name -> () -> Objects.requireNonNull(proxy.counts().get(name)).doubleValue();
        return new Metrics(port)
                .gauge("hermes_proxy_connections", "Open connections", count.apply("connections"))
                .counter("hermes_proxy_logins_total", "Logins that succeeded", count.apply("logins"))
                .counter("hermes_proxy_passed_total", "Statements that passed unchanged", count.apply("passed"))
                .counter("hermes_proxy_taken_over_total", "Statements that the proxy ran", count.apply("taken_over"))
                .counter("hermes_proxy_refused_total", "Statements that the proxy refused", count.apply("refused"))
                .counter("hermes_proxy_errors_total", "Statements that failed in its hands", count.apply("errors"));
    }

    private void limit(RunningProxy.Builder builder) {
        if (connections != null) {
            if (connections < 1) {
                throw wrongCall("--max-connections must be at least 1");
            }
            builder.maxConnections(connections);
        }
        if (packetMebibytes != null) {
            if (packetMebibytes < 1 || packetMebibytes > LARGEST_PACKET_MIB) {
                throw wrongCall("--max-packet must be from 1 to " + LARGEST_PACKET_MIB + " MiB");
            }
            builder.maxPacketBytes(packetMebibytes << 20);
        }
    }

    /** The proxy's own login is among them, unless a file has the same user, or it has no password and others do. */
    private List<ProxyAccount> accounts() throws SQLException {
        ProxyAccount own = database.account();
        List<ProxyAccount> accounts = new ArrayList<>();
        accountFiles.forEach(file -> accounts.add(database.account(file)));
        if (accounts.stream().noneMatch(account -> account.user().equals(own.user()))) {
            if (own.password().isEmpty() && !accounts.isEmpty()) {
                note("clients cannot log in as " + own.user() + ", which has no password");
            } else {
                accounts.add(0, own);
            }
        }
        for (ProxyAccount account : accounts) {
            if (account.password().isEmpty()) {
                throw HermesException.of(
                        "the account %s has no password, so anyone who reaches the proxy would read plaintext; put"
                                + " proxy-password=... under [hermes] in its option file",
                        account.user());
            }
            account.exposed()
                    .forEach(file -> note("every user can read the password in " + file + "; run chmod o-r on it"));
        }
        return accounts;
    }

    /** A missing function is no failure: all but sums works, and it can be installed while the proxy runs. */
    private void lookForSums() throws SQLException {
        try (Connection connection = database.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            FunctionState state = FunctionState.of("HERMES_CELL_SUM", statement::execute);
            String remedy = "; run hermes install on its machine, or start the proxy with --local-sums";
            if (state == FunctionState.HOLLOW) {
                throw new HermesException("MySQL started without Hermes' library, and a sum would crash it" + remedy);
            }
            if (state == FunctionState.ABSENT) {
                note("the server lacks HERMES_CELL_SUM, so sums of encrypted columns will fail" + remedy);
            }
        }
    }
}
