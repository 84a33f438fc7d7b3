package hermes.client.jdbc;

import hermes.HermesException;
import hermes.core.pack.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary column as the server describes it. Values are converted here, not by MySQL, which would round 1.5 into
 * an INT and find the key 'abc' equal to 0.
 *
 * @param scale the decimals of a number, or of the seconds of a time
 * @param length the most characters, or bytes, of a string
 * @param indexed whether an index starts with it
 */
public record ColumnType(String name, String dataType, String sqlType, int scale, long length, boolean indexed) {
    static final String SELECTED =
            "column_name, data_type, column_type, COALESCE(numeric_scale, datetime_precision, 0),"
                    + " character_maximum_length, column_key <> ''";

    private static final Set<String> EXACT = Set.of("tinyint", "smallint", "mediumint", "int", "bigint", "decimal");
    private static final Set<String> TEMPORAL = Set.of("date", "time", "datetime", "timestamp", "year");
    private static final List<String> BINARY_ENDINGS =
            List.of("blob", "binary", "geometry", "collection", "point", "linestring", "polygon");
    private static final int MAX_DIGITS = 65;

    /** The columns of a table in the connection's database, in order; none if there is no such table. */
    public static List<ColumnType> of(Sql sql, String table) throws SQLException {
        return of(sql, sql.session().database(), table);
    }

    public static List<ColumnType> of(Sql sql, String database, String table) throws SQLException {
        return sql.list(
                "SELECT " + SELECTED + " FROM information_schema.columns WHERE table_schema = ? AND table_name = ?"
                        + " ORDER BY ordinal_position",
                List.of(database, table),
                ColumnType::from);
    }

    static ColumnType from(ResultSet row) throws SQLException {
        return new ColumnType(
                row.getString(1),
                row.getString(2).toLowerCase(Locale.ROOT),
                row.getString(3),
                row.getInt(4),
                row.getLong(5),
                row.getBoolean(6));
    }

    /** The assignments, each after a comma, by which an UPDATE leaves a table's ON UPDATE timestamps as they are. */
    public static String keepingTimestamps(Sql sql, String table) throws SQLException {
        List<String> kept = sql.list(
                "SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND"
                        + " table_name = ? AND LOWER(extra) LIKE '%on update%'",
                List.of(table), row -> ", " + Sql.quote(row.getString(1)) + " = " + Sql.quote(row.getString(1)));
        return String.join("", kept);
    }

    /** A value of any exact numeric class, or its text. The message does not repeat it. */
    public static BigDecimal number(Object value, String column) {
        if (value instanceof BigDecimal number) {
            return number;
        }
        if (value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return BigDecimal.valueOf(((Number) value).longValue());
        }
        if (value instanceof BigInteger || value instanceof CharSequence) {
            try {
                return new BigDecimal(value.toString().strip());
            } catch (NumberFormatException e) {
                throw HermesException.of("column %s: the value is not a number", column);
            }
        }
        throw HermesException.of(
                "column %s: a %s is not exact; give a BigDecimal, an integer or text",
                column, value.getClass().getSimpleName());
    }

    public boolean isExactNumber() {
        return EXACT.contains(dataType);
    }

    public boolean isFloatingPoint() {
        return dataType.equals("float") || dataType.equals("double");
    }

    /** Whether the server, copying from such a column, would keep each value or fail, and never round it. */
    public boolean takesWhole(ColumnType source) {
        if (isExactNumber()) {
            return source.isExactNumber() && source.scale <= scale;
        }
        return sqlType.equals(source.sqlType) || (isText() && source.isText());
    }

    public boolean isText() {
        return dataType.endsWith("char") || dataType.endsWith("text");
    }

    /** Text or bytes, which a sort reads only as far as its {@link SortRoom}. */
    public boolean isString() {
        return isText() || dataType.endsWith("binary") || dataType.endsWith("blob");
    }

    /** A TIMESTAMP, which the server shows in the session's time zone. */
    public boolean isInstant() {
        return dataType.equals("timestamp");
    }

    public boolean isTemporal() {
        return TEMPORAL.contains(dataType);
    }

    /** JSON or a geometry, whose size has no bound. */
    public boolean isDocument() {
        return dataType.equals("json") || (isBinary() && !isString());
    }

    /** The value as it is bound. */
    public @Nullable Object convert(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        if (isFloatingPoint() && (value instanceof Double || value instanceof Float)) {
            return value.toString();
        }
        if (isExactNumber() || isFloatingPoint() || dataType.equals("bit")) {
            BigDecimal number = number(value instanceof Boolean flag ? (flag ? 1 : 0) : value, name);
            return isFloatingPoint() ? number.toString() : atScale(number);
        }
        if (value instanceof Number || value instanceof Boolean) {
            return plain(value);
        }
        // As an export prints it.
        boolean hex = isBinary() && value instanceof String text && text.matches("0x(?:\\p{XDigit}{2})*+");
        return hex ? HexFormat.of().parseHex(value.toString().substring(2)) : temporal(value);
    }

    private BigDecimal atScale(BigDecimal number) {
        if (Decimals.digits(number, 0) > MAX_DIGITS) {
            throw HermesException.of("column %s: the value is too large", name);
        }
        return Decimals.rescaled(number, scale)
                .orElseThrow(
                        () -> HermesException.of("column %s: the value has more than its %d decimals", name, scale));
    }

    /** How to select the column. Times come as the server's text, which no driver's time zone can shift. */
    public String selected(String table) {
        String column = table + "." + Sql.quote(name);
        return TEMPORAL.contains(dataType) ? "CAST(" + column + " AS CHAR)" : column;
    }

    /** Reads what {@link #selected} selects: a BigDecimal, a Double, bytes, or text. */
    public @Nullable Object read(ResultSet row, int index) throws SQLException {
        if (isExactNumber() || dataType.equals("bit")) {
            return row.getBigDecimal(index);
        }
        if (isFloatingPoint()) {
            String text = row.getString(index);
            return text == null ? null : Double.valueOf(text);
        }
        if (isBinary()) {
            return row.getBytes(index);
        }
        // A CHAR keeps no spaces at its end, and a server's or a driver's setting can add them.
        String text = row.getString(index);
        return text != null && dataType.equals("char") ? text.replaceFirst(" +\\z", "") : text;
    }

    private boolean isBinary() {
        return !isText() && BINARY_ENDINGS.stream().anyMatch(dataType::endsWith);
    }

    private static String plain(Object value) {
        return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
    }

    /** MySQL rounds the seconds of a time without a warning. */
    private Object temporal(Object value) {
        if (!TEMPORAL.contains(dataType)) {
            return value;
        }
        String text = value.toString();
        int point = text.lastIndexOf('.');
        if (point > text.indexOf(':')
                && text.contains(":")
                && !text.substring(point + 1).matches("\\d{0," + scale + "}0*")) {
            throw HermesException.of("column %s: the time has more than its %d decimals", name, scale);
        }
        return text;
    }
}
