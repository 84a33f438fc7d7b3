package hermes.sql.write;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.finish.InputRows;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Brings a plain value from a query's result back to the server as a literal. Where its text would lose something, the
 * query gives it once more in a form that does not.
 *
 * @param result the place of the value that is used
 * @param collation the place of its collation's name, for a text that an expression may compare
 */
record Carrier(int result, Form form, @Nullable Integer collation) {
    private static final int JSON = 245;
    private static final Pattern NUMBER = Pattern.compile("-?[0-9.]+(e[-+]?[0-9]+)?");
    private static final Pattern COLLATION = Pattern.compile("[a-z0-9]+_\\w+");
    private static final Pattern TIME = Pattern.compile("[-0-9:. ]+");

    private static final Pattern BITS =
            Pattern.compile("(?i)(?<![\\w$'])(0x[0-9a-f]+|0b[01]+|[xb]'[0-9a-f]*')(?![\\w$])");
    /** What a query gives in place of a value that its own text does not stand for. */
    private static final String LOST = "?";

    Carrier(int result, Form form) {
        this(result, form, null);
    }

    /** Whether the query's own output is not needed, and would run a stored function a second time. */
    boolean replaces(int place, Term term) {
        return result != place && term.isPlain() && term.has(Term.Trait.VOLATILE);
    }

    /** How a value is written. */
    enum Form {
        EXACT,
        REAL,
        DATE,
        TIME,
        TIMESTAMP,
        JSON,
        TEXT,
        BINARY
    }

    /**
     * Chooses the way for one result.
     *
     * @param target the type of the column that gets it; empty if an expression reads it
     * @param more gets the other form, if one is needed
     * @param anyValue whether that must be hidden from MySQL's check of a GROUP BY
     */
    record Choice(Term term, int result, Column column, String target, Outputs more, boolean anyValue) {
        Carrier carrier() throws SqlException {
            int type = column.type();
            boolean toText = target.matches("\\w*(char|text|binary|blob)\\b.*");
            boolean toNumber = target.matches("(\\w*int|decimal|float|double|bit|year)\\b.*");
            if (type == FieldType.DOUBLE || type == FieldType.FLOAT) {
                boolean whole = Type.of(column).numeric();
                return whole ? as(Form.REAL) : toText ? as(Form.TEXT) : cast("DOUBLE", Form.REAL);
            } else if (type == FieldType.BIT) {
                if (toText) {
                    // A column is copied as its digits, though its value is a string of bytes.
                    throw Refusal.COPY.of("a BIT to a string");
                }
                return other("(%s) + 0", Form.EXACT);
            } else if (Type.of(column).exact() || type == FieldType.YEAR || type == FieldType.NULL) {
                boolean hidden = type == FieldType.NEWDECIMAL && term.isPlain() && Shipping.hasHiddenDigits(term);
                if (toText && (hidden || (type == FieldType.NEWDECIMAL && isChoice()))) {
                    // A string gets the digits that the server holds, and a result those of its type.
                    throw Refusal.COPY.of("a quotient, or a choice among decimals, to a string");
                }
                return toText ? as(Form.TEXT) : hidden ? cast("DECIMAL(65,30)", Form.EXACT) : as(Form.EXACT);
            } else if (toNumber && !target.matches("(year|bit)\\b.*") && isDate()) {
                if (target.matches("\\w*int\\b.*")) {
                    // MySQL stores a column's date there with a time of day, and a function's without.
                    throw Refusal.COPY.of("a date to an integer");
                }
                // One with a month of zero has no literal but a string, which would make strings of the others.
                return other("(%s) + 0", Form.EXACT);
            } else if (type == FieldType.TIMESTAMP && target.startsWith("timestamp")) {
                // In the hour that a change of clocks repeats, its text names two moments.
                return checked(
                        "UNIX_TIMESTAMP(%1$s) <=> UNIX_TIMESTAMP(CAST(%1$s AS DATETIME(6))) OR %1$s = 0",
                        Form.TIMESTAMP);
            } else if (type == FieldType.TIMESTAMP || type == FieldType.DATETIME) {
                return as(Form.TIMESTAMP);
            } else if (type == FieldType.DATE || type == FieldType.TIME) {
                return as(type == FieldType.DATE ? Form.DATE : Form.TIME);
            } else if (type == JSON && toText) {
                return other("CAST(CONVERT(%s USING utf8mb4) AS BINARY)", Form.TEXT);
            } else if (type == JSON) {
                return checked("CAST(CAST(%1$s AS CHAR CHARSET utf8mb4) AS JSON) <=> %1$s", Form.JSON);
            }
            if (target.isEmpty() && (column.flags() & Column.ENUM_OR_SET_FLAGS) != 0) {
                throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE that reads an ENUM or SET of its query");
            } else if (target.isEmpty() && column.collation() != Column.BINARY_COLLATION) {
                Carrier text = string();
                return new Carrier(text.result, text.form, more.add(wrapped(term, "CAST(COLLATION(%s) AS BINARY)")));
            }
            if (toNumber && !target.startsWith("bit") && column.collation() == Column.BINARY_COLLATION) {
                return bits();
            }
            return toNumber && (column.flags() & Column.ENUM_OR_SET_FLAGS) != 0
                    ? other("(%s) + 0", Form.EXACT)
                    : string();
        }

        private boolean isChoice() {
            return term.all()
                    .anyMatch(part -> part instanceof Term.Call call
                            && call.name().matches("IF|IFNULL|COALESCE|CASE.*|GREATEST|LEAST"));
        }

        private boolean isDate() {
            return column.type() == FieldType.DATE
                    || column.type() == FieldType.DATETIME
                    || column.type() == FieldType.TIMESTAMP;
        }

        /** A literal in hex or bits is a number for a numeric column, though a result has it as a string. */
        private Carrier bits() throws SqlException {
            String sql = term.isPlain() ? term.text().replaceAll("[()\\s]", "") : "";
            if (BITS.matcher(sql).matches()) {
                return other("CAST(%s AS UNSIGNED)", Form.EXACT);
            } else if (term.all()
                    .anyMatch(
                            part -> part.isPlain() && BITS.matcher(part.text()).find())) {
                throw Refusal.COPY.of("a binary string to a number");
            }
            return string();
        }

        private Carrier string() throws SqlException {
            int collation = column.collation();
            if (collation == Column.BINARY_COLLATION) {
                return as(Form.BINARY);
            } else if (target.matches("\\w*(binary|blob)\\b.*")) {
                return other("CAST(%s AS BINARY)", Form.BINARY);
            }
            boolean utf8mb4 = collation == 45
                    || collation == 46
                    || (collation >= 224 && collation <= 247)
                    || (collation >= 255 && collation <= 323);
            return utf8mb4 ? as(Form.TEXT) : other("CAST(CONVERT(%s USING utf8mb4) AS BINARY)", Form.TEXT);
        }

        private Carrier as(Form form) {
            return new Carrier(result, form);
        }

        private Carrier checked(String test, Form form) throws SqlException {
            return other("CAST(IF(" + test + ", CONVERT(%1$s USING utf8mb4), '" + LOST + "') AS BINARY)", form);
        }

        /** As a cast, the proxy can work it out too, where it makes the groups. */
        private Carrier cast(String type, Form form) throws SqlException {
            String pattern = "CAST(%s AS " + type + ")";
            return term.isPlain() && term.has(Term.Trait.AGGREGATE)
                    ? new Carrier(more.add(new Term.Cast(term, type, pattern.formatted(term.text()))), form)
                    : other(pattern, form);
        }

        private Carrier other(String pattern, Form form) throws SqlException {
            return new Carrier(more.add(wrapped(term, pattern)), form);
        }

        private Term wrapped(Term value, String pattern) throws SqlException {
            if (value instanceof Term.Inner inner) {
                return new Term.Inner(wrapped(inner.term(), pattern));
            } else if (value instanceof Term.Held held && held.column() instanceof Term.Local local) {
                return new Term.Held(held.table(), held.key(), new Term.Local(wrapped(local.operand(), pattern)));
            } else if (!value.isPlain() || value.has(Term.Trait.STATEFUL)) {
                throw Refusal.WRITE.of("a copy of this plain value, whose text may lose a part of it,");
            }
            String sql = pattern.formatted("(" + value.text() + ")");
            return Term.Opaque.around(
                    anyValue && !value.has(Term.Trait.AGGREGATE) ? "ANY_VALUE(" + sql + ")" : sql, List.of(value));
        }
    }

    /** The value is the server's word, so it is held to its form before it becomes SQL. */
    String literal(InputRows rows, @Nullable Object[] row) throws SqlException {
        Bytes value = rows.text(row, result);
        if (value == null) {
            return "NULL";
        }
        String text = value.decode(StandardCharsets.ISO_8859_1);
        if (text.equals(LOST) && (form == Form.TIMESTAMP || form == Form.JSON)) {
            throw Refusal.WRITE.of("a copy of a " + form + " value that its text does not stand for,");
        }
        return switch (form) {
            case EXACT -> matching(NUMBER, text);
            case REAL -> matching(NUMBER, text) + (text.contains("e") ? "" : "e0");
            // A typed literal cannot have a month or a day of zero.
            case DATE, TIME, TIMESTAMP ->
                (text.matches("\\d+-(00-|\\d+-00).*") ? "" : form.name()) + "'" + matching(TIME, text) + "'";
            case JSON -> "CAST(_utf8mb4 " + Quoting.hex(value.toArray()) + " AS JSON)";
            case TEXT -> collated("_utf8mb4 " + Quoting.hex(value.toArray()), rows, row);
            case BINARY -> "_binary " + Quoting.hex(value.toArray());
        };
    }

    private String collated(String literal, InputRows rows, @Nullable Object[] row) throws SqlException {
        Bytes given = collation == null ? null : rows.text(row, collation);
        if (given == null) {
            return literal;
        }
        String name = matching(COLLATION, given.decode(StandardCharsets.ISO_8859_1));
        return "CONVERT(" + literal + " USING " + name.substring(0, name.indexOf('_')) + ") COLLATE " + name;
    }

    private static String matching(Pattern pattern, String text) throws SqlException {
        if (!pattern.matcher(text).matches()) {
            throw Errors.failure("the server gave a value that is not of its column's type");
        }
        return text;
    }
}
