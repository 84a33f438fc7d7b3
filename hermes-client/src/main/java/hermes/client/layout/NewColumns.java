package hermes.client.layout;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a load brings, and the checks on their names.
 *
 * @param key the column that identifies a row, if there is one
 */
public record NewColumns(List<Column> columns, @Nullable String key) {
    private static final int MAX_NAME_LENGTH = 64;

    /** The encrypted columns, after a check of all names. */
    public List<Schema.Secret> secrets() {
        requireDistinct();
        List<Schema.Secret> secrets = new ArrayList<>();
        int position = key == null ? 1 : 0;
        for (Column column : columns) {
            String name = column.name();
            if (name.isEmpty()
                    || name.length() > MAX_NAME_LENGTH
                    || name.toLowerCase(Locale.ROOT).startsWith(Schema.OWN)) {
                throw HermesException.of(
                        "rename the column \"%s\": a name has 1 to %d characters, and does not start with hermes_",
                        name, MAX_NAME_LENGTH);
            }
            if (key == null && name.equalsIgnoreCase(Schema.ROW_ID)) {
                throw new HermesException(
                        "rows without a key are numbered in a column row_id, and there is one already;"
                                + " name a key, such as --key row_id");
            }
            if (column instanceof Column.Encrypted encrypted) {
                secrets.add(new Schema.Secret(secrets.size() + 1, name, encrypted.scale(), position));
            }
            position++;
        }
        if (secrets.isEmpty()) {
            throw new HermesException("name at least one column to encrypt");
        }
        return secrets;
    }

    /** The column that numbers the rows, which a table with a key need not have. */
    public String rowColumn() {
        return key == null ? Schema.ROW_ID : Schema.HIDDEN_ROW;
    }

    public String keyColumn() {
        return key == null ? Schema.ROW_ID : keyColumn(key);
    }

    private String keyColumn(String name) {
        Column column = columns.stream()
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Schema.noColumn(
                        "the input", name, columns.stream().map(Column::name).toList()));
        if (column instanceof Column.Encrypted) {
            throw HermesException.of("the key %s cannot be encrypted: the server must find rows by it", name);
        }
        return column.name();
    }

    /** Fails unless they are those of the table. */
    public void requireSame(Schema schema) {
        TableName table = schema.table();
        if (key != null && !key.equalsIgnoreCase(schema.keyColumn())) {
            throw HermesException.of("the key of %s is %s, not %s", table, schema.keyColumn(), key);
        }
        requireDistinct();
        for (Column column : columns) {
            boolean encrypted = schema.findSecret(column.name()).isPresent();
            if (!encrypted && schema.plainColumn(column.name()).name().equals(schema.rowColumn())) {
                throw HermesException.of("%s numbers its own rows; leave out the column %s", table, column.name());
            }
            if (encrypted != column instanceof Column.Encrypted) {
                throw HermesException.of(
                        "the column %s of %s is %s", column.name(), table, encrypted ? "encrypted" : "not encrypted");
            }
        }
        for (Column column : schema.columns()) {
            if (!column.name().equals(schema.rowColumn())
                    && columns.stream().noneMatch(c -> c.name().equalsIgnoreCase(column.name()))) {
                throw HermesException.of("the new rows lack the column %s of %s", column.name(), table);
            }
        }
    }

    private void requireDistinct() {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Column column : columns) {
            if (!names.add(column.name())) {
                throw HermesException.of("the column %s is given twice", column.name());
            }
        }
    }
}
