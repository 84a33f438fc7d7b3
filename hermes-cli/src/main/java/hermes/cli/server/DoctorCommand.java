package hermes.cli.server;

import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        header = "Check each link from the proxy to the service, and name what is broken.",
        description = "It changes nothing, and reaches the service through mysqld, as a query does.")
final class DoctorCommand extends Subcommand {
    private static final int MAX_SECONDS = 3600;

    @Mixin
    private DatabaseOptions database;

    @Option(
            names = "--keys",
            paramLabel = "DIR",
            split = ":",
            defaultValue = "${env:HERMES_KEYS}",
            description = "Key folders that the service must know. No secret key is read. [HERMES_KEYS]")
    private List<Path> keys = new ArrayList<>();

    @Option(
            names = "--proxy",
            paramLabel = "FILE",
            description = "The option file of a proxy's client. That proxy is asked about each table of cells.")
    private @Nullable Path proxyFile;

    @Option(names = "--local-sums", description = "The server is meant to have no Hermes functions and no service.")
    private boolean localSums;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each check; by default 10.")
    private int seconds = 10;

    @Override
    protected void run() throws IOException, SQLException {
        if (seconds < 1 || seconds > MAX_SECONDS) {
            throw wrongCall("The timeout must be from 1 to " + MAX_SECONDS);
        }
        Findings findings = new Findings(out());
        try (AdminSession session = new AdminSession(database, seconds)) {
            new Doctor(session, findings).examine(keys, localSums);
            new ProxyDoctor(database, seconds, findings).examine(session, KeyOptions.publicKeys(keys), proxyFile);
        }
        if (!findings.brokenLinks().isEmpty()) {
            throw new HermesException("broken: " + String.join(", ", findings.brokenLinks()));
        }
    }
}
