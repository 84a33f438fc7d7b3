package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.jdbc.ColumnType;
import hermes.core.pack.Amount;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * What an encrypted table is made of, as its catalogue entry and the server describe it.
 *
 * @param plain the ordinary columns that users see
 * @param secrets the encrypted columns, in the order of their numbers
 * @param keyId the key of new packs
 * @param oldKeyId the key of the other packs, while the table changes keys
 * @param rowKey the key column, and any others that a row's key has
 * @param declared what Hermes enforces in the server's place
 */
public record Schema(
        TableName table,
        List<ColumnType> plain,
        List<Secret> secrets,
        String keyColumn,
        String rowColumn,
        String keyId,
        @Nullable String oldKeyId,
        List<String> rowKey,
        Declared declared) {
    /** What the names of Hermes' own columns start with. */
    public static final String OWN = "hermes_";

    /** The row number of a table that has no key of its own, and then its key. */
    public static final String ROW_ID = "row_id";

    /** The row number of a table that has a key. */
    public static final String HIDDEN_ROW = "hermes_row";

    /** The pack that holds a row's values. A pack is named by the first row number that it may hold. */
    public static final String PACK = "hermes_pack";

    /** The key that protect gives to a table that has none. */
    public static final String ADDED_KEY = "hermes__row";

    /** What the names of the columns that convert fills start with. No reader or writer of the table sees them. */
    public static final String NEXT_LAYOUT = "hermes__next_";

    /** What the names of the columns that unprotect fills start with. */
    static final String PLAIN_COPY = "hermes__plain_";

    private static final int MAX_NAME_LENGTH = 64;

    /** For a packed table. */
    public Schema(
            TableName table,
            List<ColumnType> plain,
            List<Secret> secrets,
            String keyColumn,
            String rowColumn,
            String keyId,
            @Nullable String oldKeyId) {
        this(table, plain, secrets, keyColumn, rowColumn, keyId, oldKeyId, List.of(keyColumn), Declared.NOTHING);
    }

    /** An encrypted column: its number in the table of packs, and its place among all the columns that users see. */
    public record Secret(int number, String name, int scale, int position) {
        /** The column that holds its cells. A statement that goes round Hermes finds none of the declared name. */
        public String stored() {
            return Schema.stored(name);
        }

        /** The value at the column's scale, or null for NULL. */
        public @Nullable Amount amount(@Nullable Object value) {
            if (value == null) {
                return null;
            }
            BigDecimal given = ColumnType.number(value, name);
            try {
                return Amount.of(given, scale);
            } catch (HermesException e) {
                throw new HermesException("column " + name + ": " + e.getMessage(), e);
            }
        }
    }

    /** The name of the column that holds an encrypted one's cells. If that would be too long, it ends in a hash. */
    public static String stored(String name) {
        String whole = OWN + name;
        if (whole.length() <= MAX_NAME_LENGTH) {
            return whole;
        }
        CRC32 hash = new CRC32();
        hash.update(name.getBytes(StandardCharsets.UTF_8));
        String end = "_" + HexFormat.of().toHexDigits((int) hash.getValue());
        return whole.substring(0, MAX_NAME_LENGTH - end.length()) + end;
    }

    /** Whether a conversion may add a column of this name, and drop it. */
    public static boolean isReserved(String column) {
        return column.matches("(?i)" + ADDED_KEY + "|" + PLAIN_COPY + "\\d+");
    }

    public static boolean isOfNextLayout(String column) {
        return column.matches(NEXT_LAYOUT + "(row|pack|\\d+)");
    }

    /** The columns of a table of rows, less those that only Hermes needs. */
    public static List<ColumnType> visible(List<ColumnType> all) {
        return all.stream()
                .filter(column -> !column.name().equals(PACK) && !column.name().equals(HIDDEN_ROW))
                .filter(column -> !isOfNextLayout(column.name()))
                .toList();
    }

    public boolean numbered() {
        return keyColumn.equals(rowColumn);
    }

    /** Whether these are the columns of a packed table. The cells of a column {@code pack} have the same name. */
    public static boolean isPacked(List<ColumnType> all) {
        return all.stream().anyMatch(column -> column.name().equals(PACK) && !CellColumns.looksEncrypted(column));
    }

    /** The one column by which a caller names a row. */
    public ColumnType key() {
        if (rowKey.size() > 1) {
            throw HermesException.of(
                    "the key of %s has several columns (%s), and Hermes finds and edits single rows only by one; use"
                            + " SQL through the proxy",
                    table, String.join(", ", rowKey));
        }
        return plainColumn(keyColumn);
    }

    /** A caller's key, as it is bound. */
    public Object requireKey(@Nullable Object key) {
        Object converted = key().convert(key);
        if (converted == null) {
            throw HermesException.of("the key %s is missing or NULL", keyColumn());
        }
        return converted;
    }

    /** All that users see, in order. */
    public List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        plain.forEach(column -> columns.add(new Column.Plain(column.name(), column.sqlType())));
        secrets.forEach(secret -> columns.add(
                Math.min(secret.position(), columns.size()), new Column.Encrypted(secret.name(), secret.scale())));
        return columns;
    }

    /** Names are matched as MySQL does, whatever their case. */
    public Optional<Secret> findSecret(String name) {
        return secrets.stream()
                .filter(secret -> secret.name().equalsIgnoreCase(name))
                .findFirst();
    }

    public ColumnType plainColumn(String name) {
        return plain.stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> noColumn(
                        table.name(), name, columns().stream().map(Column::name).toList()));
    }

    public static HermesException noColumn(String table, String name, Collection<String> columns) {
        return HermesException.of("%s has no column %s; its columns are %s", table, name, String.join(", ", columns));
    }
}
