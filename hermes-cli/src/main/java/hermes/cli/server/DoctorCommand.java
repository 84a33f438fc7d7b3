package hermes.cli.server;

import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        header = "Check each link from the database to the service, and name what is broken.",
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

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each check; by default 10.")
    private int seconds = 10;

    @Override
    protected void run() throws IOException, SQLException {
        if (seconds < 1 || seconds > MAX_SECONDS) {
            throw wrongCall("The timeout must be from 1 to " + MAX_SECONDS);
        }
        try (AdminSession session = new AdminSession(database, seconds)) {
            List<String> broken = new Doctor(session, out()).examine(keys);
            if (!broken.isEmpty()) {
                throw new HermesException("broken: " + String.join(", ", broken));
            }
        }
    }
}
