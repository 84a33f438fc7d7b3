package hermes.cli.tables;

import hermes.HermesException;
import hermes.cli.console.Progress;
import hermes.cli.options.KeyOptions;
import hermes.client.EncryptedTable;
import hermes.client.Keys;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** verify, refresh, rekey and drop. */
final class UpkeepCommands {
    private static final String RESUMABLE = "It runs beside other writers. If it is interrupted, run it again.";

    private UpkeepCommands() {}

    @Command(name = "verify", header = "Decrypt every value of an encrypted table, and check it against the rows.")
    static final class Verify extends TableCommand {
        @Override
        protected void run() throws SQLException {
            List<String> problems;
            List<String> notes = new ArrayList<>();
            EncryptedTable table = asOwner();
            try (Progress progress = new Progress(err(), "Verifying")) {
                problems = table.verify(progress, notes::add);
            }
            notes.forEach(this::note);
            problems.forEach(out()::println);
            if (!problems.isEmpty()) {
                throw HermesException.of(
                        "%s is damaged, in %d %s",
                        tableName, problems.size(), problems.size() == 1 ? "place" : "places");
            }
            out().println(tableName + " is sound.");
        }
    }

    @Command(
            name = "refresh",
            header = "Erase deleted values, and refill sparse packs" + " or seeds.",
            description = RESUMABLE)
    static final class Refresh extends TableCommand {
        @Override
        protected void run() throws SQLException {
            EncryptedTable table = asOwner();
            try (Progress progress = new Progress(err(), "Refreshing")) {
                out().println("Ranges of rows encrypted anew: " + table.refresh(progress));
            }
        }
    }

    @Command(
            name = "rekey",
            header = "Move an encrypted table to new keys.",
            description = RESUMABLE
                    + " The service needs the new public folder first, and until the end every"
                    + " client needs both key sets.")
    static final class Rekey extends TableCommand {
        @Option(
                names = "--new-keys",
                paramLabel = "DIR",
                required = true,
                description = "The new key folder, with its secret key.")
        private Path newKeys;

        @Override
        protected void run() throws SQLException {
            Keys target = KeyOptions.open(newKeys);
            EncryptedTable table = asOwner();
            try (Progress progress = new Progress(err(), "Rekeying")) {
                table.rekey(target, progress);
            }
            out().println(tableName + " is under key " + target.id()
                    + ". Keep the old keys for as long as you keep older backups.");
        }
    }

    @Command(name = "drop", header = "Remove a table that hermes load made, with any packs and its catalogue entry.")
    static final class Drop extends TableCommand {
        @Override
        protected void run() throws SQLException {
            withPublicKeys().drop();
            err().println("Dropped " + tableName + ".");
        }
    }
}
