package hermes.cli.tables;

import hermes.HermesException;
import hermes.client.Column;
import hermes.csv.CsvColumn;
import java.util.List;

/** Finds a table's name for a column that was typed as a file's header has it, such as "Base Salary". */
final class ColumnNames {
    private ColumnNames() {}

    static List<String> encrypted(List<Column> columns) {
        return columns.stream()
                .filter(Column.Encrypted.class::isInstance)
                .map(Column::name)
                .toList();
    }

    /** One of the names, or else what was typed. */
    static String among(List<String> names, String typed) {
        return names.stream()
                .filter(typed::equalsIgnoreCase)
                .findFirst()
                .or(() -> names.stream().filter(name -> alike(name, typed)).findFirst())
                .orElse(typed);
    }

    static String resolve(List<Column> columns, String typed) {
        return among(columns.stream().map(Column::name).toList(), typed);
    }

    /**
     * As {@link #resolve}, for a column that is to get values. Those of an encrypted one must not go to its look-alike.
     */
    static String target(List<Column> columns, String typed) {
        String name = resolve(columns, typed);
        for (String secret : encrypted(columns)) {
            if (!secret.equals(name) && alike(secret, name)) {
                throw HermesException.of(
                        "%s could mean the column %s or the encrypted column %s; rename one of them",
                        typed, name, secret);
            }
        }
        return name;
    }

    private static boolean alike(String one, String other) {
        return CsvColumn.normalise(one).equals(CsvColumn.normalise(other));
    }
}
