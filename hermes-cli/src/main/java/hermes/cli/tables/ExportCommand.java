package hermes.cli.tables;

import hermes.cli.console.Output;
import hermes.client.Column;
import hermes.client.EncryptedTable;
import java.sql.SQLException;
import java.util.ArrayList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "export", header = "Print all rows of an encrypted table, decrypted.")
final class ExportCommand extends TableCommand {
    @Option(names = "--format", description = "${COMPLETION-CANDIDATES}. By default csv.")
    private Output.Format format = Output.Format.CSV;

    @Option(names = "--raw", description = "In CSV, leave text as it is, even where a spreadsheet would run it.")
    private boolean raw;

    @Override
    protected void run() throws SQLException {
        EncryptedTable table = asOwner();
        Output output = new Output(
                out(), format, table.columns().stream().map(Column::name).toList(), raw && format == Output.Format.CSV);
        table.export(row -> output.row(new ArrayList<>(row.values())));
        output.finish();
    }
}
