package hermes.sql.show;

import hermes.client.inventory.Field;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.sql.text.Encoding;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column that the server does not have, as it would describe it.
 *
 * @param extra the words of SHOW COLUMNS
 * @param expression empty unless it is generated
 */
record Shown(
        String name,
        String type,
        boolean nullable,
        @Nullable String defaultValue,
        String extra,
        String comment,
        String expression) {
    private static final int FIXED_STRING = 254;

    private static final Pattern SIZES = Pattern.compile("\\w+\\((\\d+)(?:,(\\d+))?\\).*");

    private static final Map<String, Integer> DIGITS =
            Map.of("tinyint", 3, "smallint", 5, "mediumint", 7, "int", 10, "bigint", 19, "float", 12, "double", 22);

    private static final Map<Integer, String> TYPES = Map.ofEntries(
            Map.entry(FieldType.TINY, "tinyint"),
            Map.entry(FieldType.SHORT, "smallint"),
            Map.entry(FieldType.INT24, "mediumint"),
            Map.entry(FieldType.LONG, "int"),
            Map.entry(FieldType.LONGLONG, "bigint"),
            Map.entry(FieldType.FLOAT, "float"),
            Map.entry(FieldType.DOUBLE, "double"),
            Map.entry(FieldType.DATE, "date"),
            Map.entry(FieldType.TIME, "time"),
            Map.entry(FieldType.DATETIME, "datetime"),
            Map.entry(FieldType.TIMESTAMP, "timestamp"),
            Map.entry(FieldType.YEAR, "year"),
            Map.entry(FieldType.BIT, "bit"),
            Map.entry(FieldType.GEOMETRY, "geometry"));

    /** Null for a plain one. */
    static @Nullable Shown of(Field field, boolean mariadb) {
        String hidden = field.visible() ? "" : "INVISIBLE";
        if (field instanceof Field.Encrypted encrypted) {
            BigDecimal value = encrypted.defaultValue();
            return new Shown(
                    field.name(),
                    field.type(),
                    encrypted.nullable(),
                    value == null ? null : value.toPlainString(),
                    hidden,
                    encrypted.comment(),
                    "");
        } else if (field instanceof Field.Computed computed) {
            String extra = (computed.virtual() ? "VIRTUAL" : "STORED") + " GENERATED"
                    + (hidden.isEmpty() ? "" : mariadb ? ", " : " ") + hidden;
            return new Shown(
                    field.name(),
                    field.type(),
                    computed.nullable(),
                    null,
                    extra,
                    computed.comment(),
                    computed.expression());
        }
        return null;
    }

    /** A view's column, as far as the definition of a result tells. */
    static Shown of(String name, Column column, Encoding results, boolean mariadb) {
        boolean binary = column.collation() == Column.BINARY_COLLATION;
        int width = results.name().equals("utf8mb4") ? 4 : results.name().startsWith("utf8") ? 3 : 1;
        String type = TYPES.get(column.type());
        if (column.type() == FieldType.NEWDECIMAL) {
            long digits = column.length() - (column.decimals() > 0 ? 1 : 0) - (column.unsigned() ? 0 : 1);
            type = "decimal(" + digits + "," + column.decimals() + ")";
        } else if (column.type() >= FieldType.TINY_BLOB && column.type() <= FieldType.BLOB) {
            type = binary ? "blob" : "text";
        } else if (mariadb && type != null && type.endsWith("int")) {
            type += "(" + column.length() + ")";
        } else if (type == null) {
            type = (column.type() == FIXED_STRING ? "" : "var")
                    + (binary ? "binary(" + column.length() : "char(" + column.length() / width) + ")";
        }
        boolean unsigned = column.unsigned() && type.matches(".*int(\\(.*)?|decimal.*");
        return new Shown(name, type + (unsigned ? " unsigned" : ""), (column.flags() & 1) == 0, null, "", "", "");
    }

    /** As the server may hear of it. */
    Shown hiding(StandIns standIns) {
        return new Shown(
                name,
                type,
                nullable,
                defaultValue == null ? null : standIns.of(defaultValue),
                extra,
                comment,
                expression.isEmpty() ? "" : standIns.of(expression));
    }

    String dataType() {
        return type.replaceFirst("[( ].*", "");
    }

    /** By the columns of information_schema.COLUMNS. Those that are not here are as the server has them. */
    Map<String, @Nullable Object> facts(boolean mariadb) {
        Matcher sizes = SIZES.matcher(type);
        Long first = sizes.matches() ? Long.valueOf(sizes.group(1)) : null;
        Integer scale = sizes.matches() && sizes.group(2) != null ? Integer.valueOf(sizes.group(2)) : null;
        Integer digits = scale != null ? Integer.valueOf(sizes.group(1)) : DIGITS.get(dataType());
        if (digits != null
                && type.contains("unsigned")
                && (dataType().equals("bigint") || (mariadb && dataType().equals("mediumint")))) {
            digits++;
        }
        Map<String, @Nullable Object> facts = new HashMap<>();
        facts.put("COLUMN_NAME", name);
        facts.put("COLUMN_DEFAULT", defaultValue == null && nullable && mariadb ? "NULL" : defaultValue);
        facts.put("IS_NULLABLE", nullable ? "YES" : "NO");
        facts.put("DATA_TYPE", dataType());
        facts.put("CHARACTER_MAXIMUM_LENGTH", type.matches("(var)?(char|binary).*") ? first : null);
        facts.put("CHARACTER_OCTET_LENGTH", type.matches("(var)?(char|binary).*") ? first : null);
        facts.put("NUMERIC_PRECISION", digits);
        facts.put("NUMERIC_SCALE", dataType().endsWith("int") ? Integer.valueOf(0) : scale);
        facts.put("DATETIME_PRECISION", null);
        facts.put("CHARACTER_SET_NAME", null);
        facts.put("COLLATION_NAME", null);
        facts.put("COLUMN_TYPE", type);
        facts.put("COLUMN_KEY", "");
        facts.put("EXTRA", extra);
        facts.put("COLUMN_COMMENT", comment);
        facts.put("IS_GENERATED", expression.isEmpty() ? "NEVER" : "ALWAYS");
        facts.put("GENERATION_EXPRESSION", expression.isEmpty() && mariadb ? null : expression);
        return facts;
    }
}
