package hermes.cli.tables;

import hermes.cli.console.Progress;
import hermes.client.Column;
import hermes.client.Hermes;
import hermes.client.Load;
import hermes.csv.CsvColumn;
import hermes.csv.CsvOptions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

    @Option(
            names = "--layout",
            description = "${COMPLETION-CANDIDATES}. By default packs, which sum fastest."
                    + " With cells an edit writes only its own row, and needs the secret key.")
    private Storage layout = Storage.PACKS;

    @Option(names = "--shuffle", description = SHUFFLE)
    private boolean shuffle;

    @Option(
            names = "--omit",
            paramLabel = "COLUMN",
            split = ",",
            description = "Columns of the plain table to leave out.")
    private List<String> omitted = new ArrayList<>();

    @Mixin
    private CsvOptions csv;

    enum Storage {
        PACKS,
        CELLS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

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
        if (plainTable != null ? shuffle : !omitted.isEmpty()) {
            throw wrongCall(
                    plainTable != null ? "--shuffle applies only to a file" : "--omit applies only to --from-table");
        }
        if (append && wasGiven("--layout")) {
            throw wrongCall("--layout applies only to a new table");
        }
        Hermes hermes = connect(keys.owner());
        List<Column> existing = append ? hermes.table(tableName).columns() : List.of();
        long start = System.nanoTime();
        Load load = append ? hermes.load(tableName).append() : hermes.load(tableName);
        if (layout == Storage.CELLS) {
            load.cells();
        }
        long rows = plainTable != null ? fromTable(load, plainTable, existing) : fromFile(load, existing);
        out().printf(
                        Locale.ROOT,
                        "Loaded %d rows into %s in %.1f s.%n",
                        rows,
                        tableName,
                        (double) (System.nanoTime() - start) / 1e9);
    }

    private long fromTable(Load load, String source, List<Column> existing) throws SQLException {
        List<String> names = Stream.concat(encrypted.stream(), ColumnNames.encrypted(existing).stream())
                .toList();
        Map<String, Integer> scales = new HashMap<>();
        csv.scales().forEach((column, scale) -> scales.put(ColumnNames.among(names, column), scale));
        if (key != null) {
            load.key(key);
        }
        List<String> notes = new ArrayList<>();
        long rows;
        try (Progress progress = new Progress(err(), "Loading")) {
            rows = load.progress(progress)
                    .notes(notes::add)
                    .omit(omitted.toArray(String[]::new))
                    .fromTable(source, names, scales);
        }
        notes.forEach(this::note);
        return rows;
    }

    private long fromFile(Load load, List<Column> existing) throws SQLException {
        String keyName = key == null ? null : CsvColumn.normalise(key);
        if (keyName != null) {
            load.key(ColumnNames.resolve(existing, keyName));
        }
        try (FileRows rows = new FileRows(String.valueOf(file), csv, encrypted, existing, err())) {
            FileTypes types = new FileTypes(rows.columns());
            List<Column> columns = new ArrayList<>();
            for (CsvColumn column : rows.columns()) {
                String name = ColumnNames.target(existing, column.name());
                columns.add(
                        rows.isEncrypted(column)
                                ? new Column.Encrypted(name, column.scale())
                                : new Column.Plain(
                                        name,
                                        types.sqlType(column, column.name().equals(keyName))));
            }
            if (!append) {
                err().println("Columns: "
                        + columns.stream().map(LoadCommand::describe).collect(Collectors.joining(", ")));
            }
            Iterator<List<@Nullable Object>> ordered =
                    shuffle ? new Shuffle(rows, Runtime.getRuntime().maxMemory() / 3) : RankWatch.rows(rows, err());
            try (Progress progress = new Progress(err(), "Loading")) {
                return load.progress(progress).rows(columns, ordered);
            }
        }
    }

    private static String describe(Column column) {
        return column.name() + " "
                + (column instanceof Column.Plain plain
                        ? plain.sqlType()
                        : "encrypted with scale " + ((Column.Encrypted) column).scale());
    }
}
