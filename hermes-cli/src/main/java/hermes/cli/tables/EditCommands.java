package hermes.cli.tables;

import hermes.HermesException;
import hermes.cli.console.Output;
import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.csv.CsvOptions;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * insert, update and delete. Each is one transaction, needs only the public key for packs, and takes a batch from a
 * file.
 */
final class EditCommands {
    private static final String ASSIGNMENT =
            "A value; nothing after the sign means NULL. Other users can see arguments, so give secrets with --file.";

    private EditCommands() {}

    private abstract static class Edit extends TableCommand {
        @Option(
                names = "--file",
                paramLabel = "FILE",
                description = "Take the rows from a CSV or TSV file; - for standard input.")
        @Nullable
        String file;

        @Mixin
        CsvOptions csv;

        final EncryptedTable open() throws SQLException {
            if (file == null) {
                refuseFileFlags();
            }
            return asWriter();
        }

        /** @param order gives the file's rows */
        final List<Map<String, @Nullable Object>> read(
                String path, List<Column> columns, Function<FileRows, Iterator<List<@Nullable Object>>> order) {
            List<Map<String, @Nullable Object>> all = new ArrayList<>();
            try (FileRows rows = new FileRows(path, csv, List.of(), columns, err())) {
                List<String> names = rows.columns().stream()
                        .map(column -> ColumnNames.target(columns, column.name()))
                        .toList();
                order.apply(rows).forEachRemaining(cells -> {
                    Map<String, @Nullable Object> row = new LinkedHashMap<>();
                    cells.forEach(cell -> row.put(names.get(row.size()), cell));
                    all.add(row);
                });
            }
            return all;
        }

        final Map<String, @Nullable Object> parse(List<String> assignments, List<Column> columns) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            for (String assignment : assignments) {
                int sign = assignment.indexOf('=');
                String name = ColumnNames.target(columns, assignment.substring(0, Math.max(0, sign)));
                if (sign < 1 || row.containsKey(name)) {
                    throw wrongCall("Write each value as COLUMN=VALUE, and each column once");
                }
                row.put(name, sign + 1 == assignment.length() ? null : assignment.substring(sign + 1));
            }
            if (ColumnNames.encrypted(columns).stream().anyMatch(name -> row.get(name) != null)) {
                note("a value in an argument shows in ps and in the shell's history; give it with"
                        + " --file, where - is standard input");
            }
            return row;
        }

        /** An unset shell variable, or an empty cell, looks just like a NULL that was meant. */
        final void noteNulls(Collection<Map<String, @Nullable Object>> rows) {
            Map<String, Integer> counts = new LinkedHashMap<>();
            rows.forEach(row -> row.forEach((name, value) -> counts.merge(name, value == null ? 1 : 0, Integer::sum)));
            counts.values().removeIf(count -> count == 0);
            counts.forEach((name, count) -> note(
                    file == null
                            ? name + " is now NULL, since nothing follows \"" + name + "=\""
                            : name + " is now NULL in " + rows(count) + ", where the file has no value for it"));
        }

        /** The rows of a file by their key, without it. */
        final Map<Object, Map<String, @Nullable Object>> readByKey(String path, EncryptedTable table)
                throws SQLException {
            String keyColumn = table.keyColumn();
            Map<Object, Map<String, @Nullable Object>> byKey = new LinkedHashMap<>();
            for (Map<String, @Nullable Object> row : read(path, table.columns(), FileRows::iterator)) {
                Object key = row.remove(keyColumn);
                if (key == null || byKey.put(key, row) != null) {
                    throw HermesException.of(
                            "row %d of the file lacks the key %s, or repeats one", byKey.size() + 1, keyColumn);
                }
            }
            return byKey;
        }

        final void report(String verb, int rows) {
            err().println(verb + " " + rows(rows) + ".");
        }

        private static String rows(int count) {
            return count + (count == 1 ? " row" : " rows");
        }
    }

    @Command(name = "insert", header = "Insert rows into an encrypted table, and print their keys.")
    static final class Insert extends Edit {
        @Parameters(paramLabel = "COLUMN=VALUE", description = ASSIGNMENT)
        private List<String> assignments = new ArrayList<>();

        @Option(names = "--shuffle", description = SHUFFLE)
        private boolean shuffle;

        @Override
        protected void run() throws SQLException {
            if ((file == null) == assignments.isEmpty()) {
                throw wrongCall("Give either COLUMN=VALUE or --file");
            }
            if (shuffle && file == null) {
                throw wrongCall("--shuffle applies only to a file");
            }
            EncryptedTable table = open();
            List<Map<String, @Nullable Object>> rows = file == null
                    ? List.of(parse(assignments, table.columns()))
                    : read(file, table.columns(), shuffle ? FileRows::iterator : all -> RankWatch.rows(all, err()));
            List<Integer> order =
                    new ArrayList<>(IntStream.range(0, rows.size()).boxed().toList());
            if (shuffle) {
                Collections.shuffle(order, new SecureRandom());
            }
            Iterator<Object> inserted =
                    table.insertAll(order.stream().map(rows::get).toList()).iterator();
            SortedMap<Integer, Object> keysInFileOrder = new TreeMap<>();
            order.forEach(index -> keysInFileOrder.put(index, inserted.next()));
            keysInFileOrder.values().forEach(key -> out().println(Output.text(key)));
            if (file == null) {
                noteNulls(rows);
            }
            report("Inserted", rows.size());
        }
    }

    @Command(
            name = "update",
            header = "Change rows of an encrypted table, by key.",
            description = "A file has the key column, and the columns to set.")
    static final class Update extends Edit {
        @Option(names = "--key", paramLabel = "VALUE", description = "The key of the row.")
        private @Nullable String key;

        @Parameters(paramLabel = "COLUMN=VALUE", description = ASSIGNMENT)
        private List<String> assignments = new ArrayList<>();

        @Override
        protected void run() throws SQLException {
            if ((file == null) == (key == null) || (key == null) != assignments.isEmpty()) {
                throw wrongCall("Give either --key with COLUMN=VALUE, or --file");
            }
            EncryptedTable table = open();
            Map<Object, Map<String, @Nullable Object>> changes = file != null
                    ? readByKey(file, table)
                    : Map.of(String.valueOf(key), parse(assignments, table.columns()));
            table.updateAll(changes);
            noteNulls(changes.values());
            report("Updated", changes.size());
        }
    }

    @Command(
            name = "delete",
            header = "Delete rows of an encrypted table, by key.",
            description = "In packs, the key holder can still read their values until hermes refresh.")
    static final class Delete extends Edit {
        @Option(names = "--key", paramLabel = "VALUE", description = "The key of a row. May be repeated.")
        private List<String> rowKeys = new ArrayList<>();

        @Override
        protected void run() throws SQLException {
            if ((file == null) == rowKeys.isEmpty()) {
                throw wrongCall("Give either --key or --file");
            }
            EncryptedTable table = open();
            List<?> doomed = file != null ? List.copyOf(readByKey(file, table).keySet()) : rowKeys;
            table.deleteAll(doomed);
            report("Deleted", doomed.size());
        }
    }
}
