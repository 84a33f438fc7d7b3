package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A formula, with what the server knows of an expression beyond its metadata. As there, whoever uses it asks for a
 * double, a decimal or a text, and some expressions answer without going through their own type.
 */
class Node implements Formula {
    /** Works out a value. */
    interface Body {
        @Nullable
        Object value(@Nullable Object[] row) throws SqlException;
    }

    static final @Nullable Object[] NO_ROW = {};

    final Context context;
    final Type type;
    final boolean constant;
    private final Body body;

    Node(Context context, Type type, boolean constant, Body body) {
        this.context = context;
        this.type = type;
        this.constant = constant;
        this.body = body;
    }

    Node(Type type, List<Node> operands, Body body) {
        this(operands.get(0).context, type, operands.stream().allMatch(each -> each.constant), body);
    }

    static boolean anyNullable(List<Node> nodes) {
        return nodes.stream().anyMatch(node -> node.type.nullable());
    }

    @Override
    public final Type type() {
        return type;
    }

    @Override
    public @Nullable Object value(@Nullable Object[] row) throws SqlException {
        Object value = body.value(row);
        // MariaDB never shows a double's negative zero, and no operator here tells it from zero.
        return context.mariadb && value instanceof Double real && real == 0 ? (Object) 0.0 : value;
    }

    /** The length in characters from which other types are derived. A column's display width does not shorten it. */
    final long width() {
        if (is(Kind.TEXT)) {
            return type.length / Leaves.bytesPerCharacter(type.collation);
        }
        if (!is(Kind.INTEGER) || !type.stored) {
            return type.length;
        }
        boolean signless = unsigned() || (context.mariadb && type.code == FieldType.INT24);
        return Math.max(type.length, Type.fullWidth(type.code, signless));
    }

    /** The type of an expression that hands this one's values on. */
    final Type handedOn(boolean nullable) {
        return type.computed(type.numeric() ? width() : type.length, nullable);
    }

    int precision() {
        if (is(Kind.DOUBLE) && !context.mariadb) {
            return 22;
        }
        long digits = type.exact() ? Type.digits(width(), scale(), unsigned()) : width();
        return (int) Math.min(Math.max(context.mariadb || type.exact() ? 1 : 0, digits), Type.MAX_PRECISION);
    }

    /** The same expression, for one whose precision does not follow from its length. */
    final Node withPrecision(int precision) {
        return new Node(context, type, constant, body) {
            @Override
            int precision() {
                return precision;
            }
        };
    }

    final int wholeDigits() {
        return precision() - scale();
    }

    final int scale() {
        return type.scale();
    }

    /** The scale in a computation with doubles. */
    final int realScale() {
        return Math.min(scale(), Type.FLOATING);
    }

    final boolean unsigned() {
        return type.unsigned();
    }

    final boolean is(Kind kind) {
        return type.kind == kind;
    }

    /** Whether its characters are known, as those of a text from the server are not without their character set. */
    boolean readable() {
        return !is(Kind.TEXT) && !is(Kind.OTHER);
    }

    final void requireNumber() throws SqlException {
        if (!readable()) {
            String what = is(Kind.TEXT) ? "a text" : "a date, a time, a FLOAT, a DOUBLE(M,D), a BIT, an ENUM or JSON";
            throw Context.refusal("use " + what + " as a number", "CAST it to DECIMAL or DOUBLE");
        }
    }

    /** Only for what is {@link #readable}. */
    @Nullable
    String text(@Nullable Object[] row) throws SqlException {
        Object value = value(row);
        String text = value == null ? null : type.spell(value);
        // MySQL rounds a double to fit the room that it has inside a string.
        if (text != null && is(Kind.DOUBLE) && !context.mariadb && text.length() > 22) {
            throw Context.refusal("turn so long a double into a string", "make all the results numbers");
        }
        return text;
    }

    @Nullable
    Numeral numeral(@Nullable Object[] row) throws SqlException {
        String text = text(row);
        return text == null ? null : Numeral.of(text);
    }

    @Nullable
    Double real(@Nullable Object[] row) throws SqlException {
        if (is(Kind.TEXT)) {
            Numeral numeral = numeral(row);
            return numeral == null ? null : context.real(numeral);
        }
        Object value = value(row);
        return value instanceof BigDecimal exact ? (Double) Doubles.of(exact) : (Double) value;
    }

    @Nullable
    BigDecimal decimal(@Nullable Object[] row) throws SqlException {
        if (is(Kind.TEXT)) {
            Numeral numeral = numeral(row);
            return numeral == null ? null : context.decimal(numeral);
        }
        Object value = value(row);
        if (value instanceof Double real) {
            BigDecimal digits = Doubles.shortest(real);
            if (!Decimals.fits(digits)) {
                throw Context.tooManyDigits();
            }
            return digits.setScale(Math.max(0, digits.scale()));
        }
        return (BigDecimal) value;
    }

    /** The value as a BigDecimal if the kind is exact, and otherwise as a Double. */
    final @Nullable Object as(Kind kind, @Nullable Object[] row) throws SqlException {
        return kind == Kind.INTEGER || kind == Kind.DECIMAL ? decimal(row) : real(row);
    }

    /** A constant's value while the statement is prepared, when MariaDB does not yet make errors of warnings. */
    final @Nullable Object early(Kind kind) throws SqlException {
        try {
            return as(kind, NO_ROW);
        } catch (SqlException e) {
            if (context.mariadb && e.error().code() != 1690 && e.error().code() != 1235) {
                throw Context.refusal("write with a constant that gives a warning", "correct the constant");
            }
            throw e;
        }
    }

    final @Nullable Boolean truth(@Nullable Object[] row) throws SqlException {
        Object value = as(type.kind, row);
        return value == null ? null : Values.isTrue(value);
    }

    boolean isNull(@Nullable Object[] row) throws SqlException {
        return value(row) == null;
    }

    /** The expression that gives this one's value in a row, without any conversion. */
    Node source(@Nullable Object[] row) throws SqlException {
        return this;
    }
}
