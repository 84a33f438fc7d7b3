package hermes.cli.tables;

import hermes.cli.console.Output;
import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.client.Group;
import hermes.client.SumQuery;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "sum",
        header = "SUM, COUNT and AVG of encrypted columns.",
        description = "The server adds ciphertexts, and this command decrypts one total a group. NULLs are"
                + " skipped, as in SQL.")
final class SumCommand extends TableCommand {
    private static final List<String> MEASURES = List.of("sum", "count", "avg");

    @Option(
            names = "--column",
            paramLabel = "C",
            split = ",",
            description = "The encrypted columns to sum; by default all.")
    private List<String> summed = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "SQL",
            description = "A condition on the plaintext columns. It is your own SQL, and is run as it is:"
                    + " never build it from text that others typed.")
    private String condition = "";

    @Option(names = "--group-by", paramLabel = "COLUMN", split = ",", description = "Plaintext columns to group by.")
    private List<String> groups = new ArrayList<>();

    @Option(names = "--format", description = "${COMPLETION-CANDIDATES}. By default a table.")
    private Output.Format format = Output.Format.TABLE;

    @Option(names = "--raw", description = "In CSV, leave text as it is, even where a spreadsheet would run it.")
    private boolean raw;

    @Option(names = "--show-sql", description = "Print the query that makes the encrypted totals, and do not run it.")
    private boolean showSql;

    @Override
    protected void run() throws SQLException {
        EncryptedTable table = showSql ? asWriter() : asOwner();
        List<Column> columns = table.columns();
        List<String> names = summed.isEmpty()
                ? ColumnNames.encrypted(columns)
                : summed.stream()
                        .map(name -> ColumnNames.resolve(columns, name))
                        .distinct()
                        .toList();
        List<String> header = new ArrayList<>(groups.stream()
                .map(name -> ColumnNames.resolve(columns, name))
                .distinct()
                .toList());
        SumQuery query =
                SumQuery.of(names.toArray(String[]::new)).where(condition).groupBy(header.toArray(String[]::new));
        if (showSql) {
            out().println(table.sumSql(query) + ";");
            return;
        }
        List<Group> result = table.sum(query);
        boolean prefixed = names.size() > 1 || header.stream().anyMatch(MEASURES::contains);
        names.forEach(name -> MEASURES.forEach(measure -> header.add(prefixed ? name + "_" + measure : measure)));
        Output output = new Output(out(), format, header, raw && format == Output.Format.CSV);
        for (Group group : result) {
            List<@Nullable Object> cells = new ArrayList<>(group.key());
            group.sums().values().forEach(sum -> cells.addAll(Arrays.asList(sum.sum(), sum.count(), sum.average())));
            output.row(cells);
        }
        output.finish();
    }
}
