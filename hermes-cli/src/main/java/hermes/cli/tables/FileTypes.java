package hermes.cli.tables;

import hermes.HermesException;
import hermes.client.Column;
import hermes.csv.CsvColumn;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The mapping between the types of a file's columns and those of a table. */
final class FileTypes {
    private static final Pattern SQL_TYPE = Pattern.compile("(\\w+)(?:\\((?:\\d+,)?(\\d+)\\))?.*", Pattern.DOTALL);
    private static final int BIGINT_DIGITS = 18;
    /** The most characters of utf8mb4 that InnoDB indexes. */
    private static final int MAX_KEY_LENGTH = 768;

    /** A row may have 65,535 bytes beside its TEXT columns, and a VARCHAR(255) counts for 1,022. */
    private static final int MAX_VARCHARS = 40;

    private final boolean crowded;

    FileTypes(List<CsvColumn> columns) {
        this.crowded = columns.stream()
                        .filter(column -> column.type() == CsvColumn.Type.TEXT)
                        .count()
                > MAX_VARCHARS;
    }

    /** The SQL type for a column of a new table, with room for what may be added later. */
    String sqlType(CsvColumn column, boolean key) {
        int size = column.precision();
        return switch (column.type()) {
            case DATE -> "DATE";
            case DATETIME -> "DATETIME(" + column.scale() + ")";
            case NUMBER ->
                column.scale() == 0 && size <= BIGINT_DIGITS
                        ? "BIGINT"
                        : "DECIMAL(" + Math.min(65, Math.max(size, column.scale() + BIGINT_DIGITS)) + ", "
                                + column.scale() + ")";
            case TEXT -> {
                if (key && size > MAX_KEY_LENGTH) {
                    throw HermesException.of(
                            "the key %s has up to %d characters, and a key may have %d",
                            column.name(), size, MAX_KEY_LENGTH);
                }
                // Keys that differ in case or accents are different keys.
                if (key) {
                    yield "VARCHAR(" + (size <= 255 ? 255 : MAX_KEY_LENGTH) + ") COLLATE utf8mb4_bin";
                }
                yield crowded || size > 255 ? "MEDIUMTEXT" : size > 0 && size <= 32 ? "VARCHAR(100)" : "VARCHAR(255)";
            }
        };
    }

    /** How to read cells for an existing column. A negative precision leaves it to the file. */
    static CsvColumn csvType(Column column) {
        String name = CsvColumn.normalise(column.name());
        if (column instanceof Column.Encrypted encrypted) {
            return new CsvColumn(name, CsvColumn.Type.NUMBER, 0, encrypted.scale());
        }
        Matcher type = SQL_TYPE.matcher(((Column.Plain) column).sqlType().toLowerCase(Locale.ROOT));
        String base = type.matches() ? type.group(1) : "";
        int scale = base.matches("decimal|datetime|timestamp") && type.group(2) != null
                ? Integer.parseInt(type.group(2))
                : 0;
        return switch (base) {
            case "tinyint", "smallint", "mediumint", "int", "bigint", "decimal" ->
                new CsvColumn(name, CsvColumn.Type.NUMBER, 0, scale);
            case "float", "double", "bit" -> new CsvColumn(name, CsvColumn.Type.NUMBER, -1, 0);
            case "date" -> new CsvColumn(name, CsvColumn.Type.DATE, 0, 0);
            case "datetime", "timestamp" -> new CsvColumn(name, CsvColumn.Type.DATETIME, 0, scale);
            default -> new CsvColumn(name, CsvColumn.Type.TEXT, 0, 0);
        };
    }
}
