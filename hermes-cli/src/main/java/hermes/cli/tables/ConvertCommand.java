package hermes.cli.tables;

import hermes.cli.console.Progress;
import hermes.client.catalogue.TableName;
import hermes.client.convert.Converter;
import hermes.client.protect.Protection;
import java.sql.SQLException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        header = "Move an encrypted table between packs and cells, in place.",
        description = "It prints its plan, and asks no question. Writers go on while it copies, and wait while it"
                + " compares every value and rebuilds the table. If it is interrupted, run it again.")
final class ConvertCommand extends TableCommand {
    @Option(names = "--layout", required = true, description = "The layout to move to: ${COMPLETION-CANDIDATES}.")
    private LoadCommand.Storage layout;

    @Option(names = "--dry-run", description = "Print the plan, and change nothing.")
    private boolean dryRun;

    @Option(names = "--accept-loss", description = "Go on although the plan has lines marked LOSS.")
    private boolean acceptLoss;

    @Override
    protected void run() throws SQLException {
        try (Progress progress = new Progress(err(), "Converting")) {
            Protection.Options options = new Protection.Options(acceptLoss, dryRun, this::print, progress);
            Converter converter = new Converter(database.dataSource(), keys.chain(), new TableName(tableName), options);
            if (layout == LoadCommand.Storage.PACKS) {
                converter.toPacks();
            } else {
                converter.toCells();
            }
        }
    }

    private void print(String line) {
        out().println(line);
        out().flush();
    }
}
