package hermes.cli.tables;

import hermes.cli.console.Progress;
import hermes.client.Column;
import hermes.client.Hermes;
import hermes.client.Load;
import hermes.csv.CsvColumn;
import hermes.csv.CsvOptions;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "load",
        header = "Make an encrypted table from a CSV or TSV file, or from a plain table.",
        description =
                "Loads every row or none. The public key is enough; with the secret key, packs are half the size.")
final class LoadCommand extends TableCommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The file; - for standard input.")
    private @Nullable String file;

    @Option(
            names = "--from-table",
            paramLabel = "PLAIN",
            description = "Or a plain table in the same database, which is left as it is.")
    private @Nullable String plainTable;

    @Option(names = "--encrypt", paramLabel = "COLUMN", split = ",", description = "The columns to encrypt.")
    private List<String> encrypted = new ArrayList<>();

    @Option(
            names = "--key",
            paramLabel = "COLUMN",
            description = "The column that identifies a row. Without it, rows are numbered in row_id.")
    private @Nullable String key;

    @Option(names = "--append", description = "Add to an existing encrypted table.")
    private boolean append;

    @Mixin
    private CsvOptions csv;

    @Override
    protected void run() throws SQLException {
        if ((file == null) == (plainTable == null)) {
            throw wrongCall("Give either FILE or --from-table");
        }
        if (encrypted.isEmpty() && !append) {
            throw wrongCall("Name the columns to encrypt with --encrypt");
        }
        if (plainTable != null) {
            refuseFileFlags("--scale");
        }
        Hermes hermes = connect(keys.owner());
        List<Column> existing = append ? hermes.table(tableName).columns() : List.of();
        List<String> names = new ArrayList<>(encrypted);
        existing.stream().filter(Column.Encrypted.class::isInstance).forEach(column -> names.add(column.name()));
        long start = System.nanoTime();
        Load load = append ? hermes.load(tableName).append() : hermes.load(tableName);
        long rows = plainTable != null ? fromTable(load, plainTable, names) : fromFile(load, names, existing);
        out().printf(
                        Locale.ROOT,
                        "Loaded %d rows into %s in %.1f s.%n",
                        rows,
                        tableName,
                        (double) (System.nanoTime() - start) / 1e9);
    }

    private long fromTable(Load load, String source, List<String> names) throws SQLException {
        Map<String, Integer> scales = new HashMap<>();
        csv.scales()
                .forEach((normalised, scale) -> scales.put(
                        names.stream()
                                .filter(name -> CsvColumn.normalise(name).equals(normalised))
                                .findFirst()
                                .orElse(normalised),
                        scale));
        if (key != null) {
            load.key(key);
        }
        try (Progress progress = new Progress(err(), "Loading")) {
            return load.progress(progress).fromTable(source, names, scales);
        }
    }

    private long fromFile(Load load, List<String> names, List<Column> existing) throws SQLException {
        Set<String> secret = names.stream().map(CsvColumn::normalise).collect(Collectors.toSet());
        String keyName = key == null ? null : CsvColumn.normalise(key);
        if (keyName != null) {
            load.key(resolve(existing, keyName));
        }
        try (FileRows rows = new FileRows(path(String.valueOf(file)), csv, secret, existing, err())) {
            List<Column> columns = new ArrayList<>();
            for (CsvColumn column : rows.columns()) {
                String name = resolve(existing, column.name());
                columns.add(
                        secret.contains(column.name())
                                ? new Column.Encrypted(name, column.scale())
                                : new Column.Plain(
                                        name, rows.sqlType(column, column.name().equals(keyName))));
            }
            if (!append) {
                err().println("Columns: "
                        + columns.stream().map(LoadCommand::describe).collect(Collectors.joining(", ")));
            }
            try (Progress progress = new Progress(err(), "Loading")) {
                return load.progress(progress).rows(columns, rows);
            }
        }
    }

    static Path path(String file) {
        return Path.of(file.equals("-") ? "/dev/stdin" : file);
    }

    private static String describe(Column column) {
        return column.name() + " "
                + (column instanceof Column.Plain plain
                        ? plain.sqlType()
                        : "encrypted with scale " + ((Column.Encrypted) column).scale());
    }
}
