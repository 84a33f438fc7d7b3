package hermes.sql.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The type of a column or an expression, with all that a result's metadata says of it. Immutable. */
public final class Type {
    /** The decimals of a double that has no fixed number of them. */
    static final int FLOATING = 31;

    static final int MAX_PRECISION = 65;

    private static final int NOT_NULL = 0x1;
    /** Above the protocol's flags. MariaDB has a type for conditions, which its metadata does not tell from an INT. */
    private static final int CONDITION = 0x10000;

    private static final Pattern DECLARED =
            Pattern.compile("([a-z]+)(?:\\(([0-9]{1,3})(?:, ?([0-9]{1,2}))?\\))?( unsigned)?( zerofill)?");

    /** OTHER is what can only be handed on: a date, bits, JSON, or a float whose text has lost bits. */
    enum Kind {
        INTEGER,
        DECIMAL,
        DOUBLE,
        NULL,
        TEXT,
        OTHER
    }

    final Kind kind;
    final int code;
    final long length;
    final int collation;

    /** Whether it is a table's column, for which the server has rules that it has for no expression. */
    final boolean stored;

    private final int decimals;
    private final int flags;
    private final Bytes extended;

    private Type(
            Kind kind, int code, long length, int decimals, int flags, int collation, Bytes extended, boolean stored) {
        this.stored = stored;
        this.kind = kind;
        this.code = code;
        this.length = length;
        this.decimals = decimals;
        this.flags = flags;
        this.collation = collation;
        this.extended = extended;
    }

    private static Type number(Kind kind, int code, long length, int decimals, int flags) {
        return new Type(kind, code, length, decimals, flags, Column.BINARY_COLLATION, Bytes.EMPTY, false);
    }

    private static Type stored(Kind kind, int code, long length, int decimals, int flags) {
        return new Type(kind, code, length, decimals, flags, Column.BINARY_COLLATION, Bytes.EMPTY, true);
    }

    /** The type of a column of a server's result. */
    public static Type of(Column column) {
        Kind kind = switch (column.type()) {
            case FieldType.TINY, FieldType.SHORT, FieldType.INT24, FieldType.LONG, FieldType.LONGLONG -> Kind.INTEGER;
            case FieldType.DECIMAL, FieldType.NEWDECIMAL -> Kind.DECIMAL;
            case FieldType.DOUBLE -> column.decimals() >= FLOATING ? Kind.DOUBLE : Kind.OTHER;
            case FieldType.NULL -> Kind.NULL;
            default -> isText(column) ? Kind.TEXT : Kind.OTHER;
        };
        return new Type(
                kind,
                column.type(),
                column.length(),
                column.decimals(),
                column.flags(),
                column.collation(),
                column.extendedType(),
                column.originalName().length() > 0 && column.table().length() > 0);
    }

    private static boolean isText(Column column) {
        return column.type() >= FieldType.TINY_BLOB
                && column.type() < FieldType.GEOMETRY
                && (column.flags() & Column.ENUM_OR_SET_FLAGS) == 0
                && column.extendedType().length() == 0;
    }

    /** The type of a table's column, from information_schema's COLUMN_TYPE: an integer, a DECIMAL or a DOUBLE. */
    public static Type declared(String columnType, boolean nullable, Rules rules) throws SqlException {
        Matcher parts = DECLARED.matcher(columnType.toLowerCase(Locale.ROOT));
        if (parts.matches()) {
            boolean unsigned = parts.group(4) != null || parts.group(5) != null;
            int flags = (nullable ? 0 : NOT_NULL)
                    | (unsigned ? Column.UNSIGNED_FLAG : 0)
                    | (parts.group(5) != null ? Column.ZEROFILL_FLAG : 0);
            int width = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
            int scale = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
            int code = integerCode(parts.group(1));
            if (code >= 0) {
                return stored(Kind.INTEGER, code, width > 0 ? width : fullWidth(code, unsigned), 0, flags);
            } else if (parts.group(1).equals("decimal")) {
                long length = length(width > 0 ? width : 10, scale, unsigned);
                return stored(Kind.DECIMAL, FieldType.NEWDECIMAL, length, scale, flags);
            } else if (parts.group(1).equals("double") && width == 0) {
                return stored(Kind.DOUBLE, FieldType.DOUBLE, 22, FLOATING, flags);
            }
        }
        throw Context.refusal("use a column of type " + columnType, "declare it as an integer, DECIMAL or DOUBLE");
    }

    private static int integerCode(String name) {
        return switch (name) {
            case "tinyint" -> FieldType.TINY;
            case "smallint" -> FieldType.SHORT;
            case "mediumint" -> FieldType.INT24;
            case "int", "integer" -> FieldType.LONG;
            case "bigint" -> FieldType.LONGLONG;
            default -> -1;
        };
    }

    /** The display width of an integer column that declares none. */
    static int fullWidth(int code, boolean unsigned) {
        int sign = unsigned ? 0 : 1;
        return switch (code) {
            case FieldType.TINY -> 3 + sign;
            case FieldType.SHORT -> 5 + sign;
            case FieldType.INT24 -> 8 + sign;
            case FieldType.LONG -> 10 + sign;
            default -> 20;
        };
    }

    static Type integer(int code, long length, boolean unsigned, boolean nullable) {
        return number(Kind.INTEGER, code, length, 0, flags(unsigned, nullable));
    }

    static Type decimal(int precision, int scale, boolean unsigned, boolean nullable) {
        return decimalOfLength(length(precision, scale, unsigned), scale, unsigned, nullable);
    }

    static Type decimalOfLength(long length, int scale, boolean unsigned, boolean nullable) {
        return number(Kind.DECIMAL, FieldType.NEWDECIMAL, length, scale, flags(unsigned, nullable));
    }

    static Type real(long length, int decimals, boolean unsigned, boolean nullable) {
        return number(Kind.DOUBLE, FieldType.DOUBLE, length, Math.min(decimals, FLOATING), flags(unsigned, nullable));
    }

    static Type text(int code, long length, int decimals, int collation, boolean nullable) {
        int flags = (nullable ? 0 : NOT_NULL) | (collation == Column.BINARY_COLLATION ? Column.BINARY_FLAG : 0);
        return new Type(Kind.TEXT, code, length, decimals, flags, collation, Bytes.EMPTY, false);
    }

    static Type nothing() {
        return number(Kind.NULL, FieldType.NULL, 0, 0, Column.BINARY_FLAG);
    }

    private static int flags(boolean unsigned, boolean nullable) {
        return Column.BINARY_FLAG | (unsigned ? Column.UNSIGNED_FLAG : 0) | (nullable ? 0 : NOT_NULL);
    }

    /** The characters of so many digits, with their point and sign. */
    static int length(int precision, int scale, boolean unsigned) {
        return precision + (scale > 0 ? 1 : 0) + (unsigned || precision == 0 ? 0 : 1);
    }

    /** The reverse of {@link #length(int, int, boolean)}. */
    static int digits(long length, int scale, boolean unsigned) {
        return (int) Math.min(length, Short.MAX_VALUE) - (scale > 0 ? 1 : 0) - (unsigned || length == 0 ? 0 : 1);
    }

    /** Whether it is an integer or a DECIMAL. */
    public boolean exact() {
        return kind == Kind.INTEGER || kind == Kind.DECIMAL;
    }

    /** Whether it is exact, or a DOUBLE whose every bit is known. */
    public boolean numeric() {
        return exact() || kind == Kind.DOUBLE;
    }

    /** The decimals that a value shows. */
    public int scale() {
        return kind == Kind.INTEGER ? 0 : decimals;
    }

    public boolean nullable() {
        return (flags & NOT_NULL) == 0;
    }

    public boolean unsigned() {
        return (flags & Column.UNSIGNED_FLAG) != 0;
    }

    public Type orNull() {
        return new Type(kind, code, length, decimals, flags & ~NOT_NULL, collation, extended, stored);
    }

    Type ofCondition() {
        return number(kind, code, length, decimals, flags | CONDITION);
    }

    boolean condition() {
        return (flags & CONDITION) != 0;
    }

    /** The same type with another length, and no longer that of a column. */
    Type computed(long width, boolean nullable) {
        int kept = (flags & (Column.UNSIGNED_FLAG | Column.BINARY_FLAG | CONDITION))
                | (numeric() ? Column.BINARY_FLAG : 0)
                | (nullable ? 0 : NOT_NULL);
        return new Type(kind, code, width, decimals, kept, collation, extended, false);
    }

    /** The metadata that the server would give, without a table's names. */
    public Column column(Bytes name) {
        Bytes none = Bytes.EMPTY;
        return new Column(
                none, none, none, name, none, extended, collation, length, code, flags & ~CONDITION, decimals);
    }

    /** The value that the server's text stands for. */
    public @Nullable Object read(@Nullable Bytes text) {
        if (text == null || !numeric()) {
            return text;
        }
        try {
            String digits = text.decode(ISO_8859_1);
            return exact() ? new BigDecimal(digits) : (Object) Double.valueOf(digits);
        } catch (NumberFormatException quotesTheText) {
            throw new IllegalArgumentException("the text of a numeric column is no number");
        }
    }

    /** The text that the server would send. */
    public @Nullable Bytes write(@Nullable Object value) {
        if (value == null || value instanceof Bytes) {
            return (Bytes) value;
        }
        return Bytes.utf8(spell(value));
    }

    String spell(Object number) {
        String text;
        if (exact()) {
            text = Decimals.text((BigDecimal) number, scale());
        } else {
            double real = Values.real(number);
            text = decimals < FLOATING ? Doubles.text(real, decimals) : Doubles.text(real);
        }
        return Decimals.filled(text, filledWidth());
    }

    int filledWidth() {
        return (flags & Column.ZEROFILL_FLAG) != 0 ? (int) length : 0;
    }

    /** A value as a subquery hands it on: with its hidden digits, but spelled by this type and not by a choice. */
    public @Nullable Object cached(@Nullable Object value) {
        return value instanceof BigDecimal exact ? Decimals.unshown(exact) : value;
    }

    /** Drops a value's hidden digits, as storing it in a temporary table does. */
    public @Nullable Object round(@Nullable Object value) {
        return value instanceof BigDecimal exact ? Decimals.round(exact, scale()) : value;
    }

    @Override
    public String toString() {
        return kind + "(" + length + "," + decimals + ")" + (unsigned() ? " UNSIGNED" : "");
    }
}
