package hermes.cli.tables;

import hermes.cli.console.Progress;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import hermes.client.keys.KeyChain;
import hermes.client.protect.Protection;
import hermes.sql.session.Review;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** protect and unprotect. */
final class ProtectCommands {
    private static final String MANNER = "It prints its plan, and asks no question. Writers go on while it copies, and"
            + " wait while it compares every value and rebuilds the table. If it is interrupted, run it again.";

    private ProtectCommands() {}

    private abstract static class Convert extends Subcommand {
        @Option(names = "--table", paramLabel = "T", required = true, description = "The table.")
        String table;

        @Option(names = "--dry-run", description = "Print the plan, and change nothing.")
        private boolean dryRun;

        @Option(names = "--accept-loss", description = "Go on although the plan has lines marked LOSS.")
        private boolean acceptLoss;

        @Mixin
        private DatabaseOptions database;

        @Mixin
        private KeyOptions keys;

        final Protection protection() throws SQLException {
            DataSource source = database.dataSource();
            KeyChain chain = keys.chain();
            return new Protection(source, chain, new Review(source, chain));
        }

        final Protection.Options options(Progress progress) {
            return new Protection.Options(
                    acceptLoss,
                    dryRun,
                    line -> {
                        out().println(line);
                        out().flush();
                    },
                    progress);
        }
    }

    @Command(name = "protect", header = "Encrypt columns of an existing table in place.", description = MANNER)
    static final class Protect extends Convert {
        @Option(
                names = "--encrypt",
                paramLabel = "COLUMN",
                split = ",",
                required = true,
                description = "The integer and DECIMAL columns to encrypt.")
        private List<String> columns = new ArrayList<>();

        @Override
        protected void run() throws SQLException {
            Protection protection = protection();
            try (Progress progress = new Progress(err(), "Protecting")) {
                protection.protect(table, columns, options(progress));
            }
        }
    }

    @Command(name = "unprotect", header = "Make encrypted columns of a table ordinary again.", description = MANNER)
    static final class Unprotect extends Convert {
        @Option(
                names = "--column",
                paramLabel = "COLUMN",
                split = ",",
                description = "The columns to decrypt. By default all.")
        private List<String> columns = new ArrayList<>();

        @Override
        protected void run() throws SQLException {
            Protection protection = protection();
            try (Progress progress = new Progress(err(), "Unprotecting")) {
                protection.unprotect(table, columns, options(progress));
            }
        }
    }
}
