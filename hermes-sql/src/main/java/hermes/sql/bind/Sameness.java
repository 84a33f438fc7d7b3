package hermes.sql.bind;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQL by which the server tells the proxy which plain values are the same. */
public final class Sameness {
    /** The name of a derived table's column that holds a {@link #key}. */
    static final String KEY = "`hermes$key`";

    /** The name of a {@link Term.Call} that marks its operand as weights, in the collation of what it meets. */
    public static final String WEIGHTS = "WEIGHTS";

    /** The name of a call whose operand has only the right type, since the server could not be asked for more. */
    public static final String UNASKED = "UNASKED";

    private static final Pattern OUTER_VALUES = Pattern.compile("(`hermes\\$outer\\d+`)\\.");
    private static final Pattern RANDOM = Pattern.compile("(?is)\\b(RAND|UUID|UUID_SHORT|SYSDATE)\\s*\\(|@[^@]*:=");

    private Sameness() {}

    /** Whether the text gives other values each time that the server works it out. */
    public static boolean isRandom(String sql) {
        return RANDOM.matcher(sql).find();
    }

    /**
     * What an outer join needs beside a condition in parentheses. The hash join of MySQL 8.0.31 takes NULL for equal
     * to '' and to 0.00.
     */
    public static String testedAgain(String condition) {
        return condition + " IS TRUE";
    }

    public static boolean isListed(Column column) {
        return (column.flags() & Column.ENUM_OR_SET_FLAGS) != 0;
    }

    public static boolean isText(Column column) {
        return column.type() >= FieldType.TINY_BLOB && column.type() != FieldType.GEOMETRY;
    }

    /**
     * Equal where two texts are by their collation. Where that ignores spaces at the end, they go, and so does all that
     * weighs the same as one.
     */
    public static String weights(String sql) {
        return ("IF(%1$s = CONCAT(%1$s, ' '), TRIM(TRAILING WEIGHT_STRING(CONCAT(LEFT(%1$s, 0), ' '))"
                        + " FROM WEIGHT_STRING(RTRIM(%1$s))), WEIGHT_STRING(CONCAT(%1$s)))")
                .formatted("(" + sql + ")");
    }

    public static SqlException tangled() {
        return Refusal.SUBQUERY.of("a subquery that is correlated in this way");
    }

    /** Refuses SQL that has been moved away from the outer values of a subquery, which it still names. */
    public static void requireOwnTables(String with, String rest) throws SqlException {
        for (String sql : List.of(with, rest)) {
            for (Matcher name = OUTER_VALUES.matcher(sql); name.find(); ) {
                if (!sql.contains(" AS " + name.group(1))) {
                    throw tangled();
                }
            }
        }
    }

    /** A short string that is never NULL, and equal only where all the values are the same byte for byte. */
    static Term key(Environment environment, Origin origin, List<Term> values) throws SqlException, IOException {
        List<Column> columns = values.isEmpty() ? List.of() : origin.describe(environment, values);
        List<String> parts = new ArrayList<>();
        for (int i = 0; columns != null && i < columns.size(); i++) {
            parts.add("IFNULL(" + exact(values.get(i).text(), columns.get(i)) + ", X'6E')");
        }
        return Term.Opaque.around(
                parts.size() < 2
                        ? String.join("", parts.isEmpty() ? List.of("X'6E'") : parts)
                        : "CONCAT_WS(X'2C', " + String.join(", ", parts) + ")",
                values);
    }

    /**
     * Digits, or a digest. The text of a FLOAT has only six digits, that of a TIMESTAMP repeats in autumn, and a
     * temporary table may give a number other zeros.
     */
    private static String exact(String sql, Column column) {
        String value = switch (column.type()) {
            case FieldType.FLOAT, FieldType.DOUBLE -> "(" + sql + ") + 0e0";
            case FieldType.TIMESTAMP -> "UNIX_TIMESTAMP(" + sql + ")";
            case FieldType.NEWDECIMAL -> "CAST(" + sql + " AS DECIMAL(65, " + Math.min(30, column.decimals()) + "))";
            default -> (column.flags() & Column.ZEROFILL_FLAG) != 0 ? "(" + sql + ") + 0" : sql;
        };
        String bytes = "CAST(" + value + " AS BINARY)";
        if (Type.of(column).exact()) {
            return bytes;
        }
        return "CAST(" + (column.length() <= 128 ? "HEX(" + bytes + ")" : "SHA2(" + bytes + ", 256)") + " AS BINARY)";
    }
}
