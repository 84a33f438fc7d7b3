package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A formula, with what the server knows of an expression beyond its metadata. */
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

    static Node of(Type type, List<Node> operands, Body body) {
        return new Node(operands.get(0).context, type, operands.stream().allMatch(each -> each.constant), body);
    }

    static boolean anyNullable(List<Node> nodes) {
        return nodes.stream().anyMatch(node -> node.type.nullable());
    }

    @Override
    public final Type type() {
        return type;
    }

    @Override
    public final @Nullable Object value(@Nullable Object[] row) throws SqlException {
        return body.value(row);
    }

    /** The length from which other types are derived. */
    long width() {
        return type.length;
    }

    int precision() {
        return Math.min(type.exact() ? Type.digits(width(), scale(), unsigned()) : (int) width(), Type.MAX_PRECISION);
    }

    final int wholeDigits() {
        return precision() - scale();
    }

    final int scale() {
        return type.scale();
    }

    final boolean unsigned() {
        return type.unsigned();
    }

    final boolean is(Kind kind) {
        return type.kind == kind;
    }

    /** Refuses what cannot be read as a number. */
    void requireNumber() throws SqlException {
        if (is(Kind.TEXT)) {
            throw Context.refusal("use a text as a number", "CAST it to DECIMAL or DOUBLE");
        } else if (is(Kind.OTHER)) {
            throw Context.refusal(
                    "use a date, a time, a FLOAT, a DOUBLE(M,D), a BIT, an ENUM or JSON as a number",
                    "CAST it to DECIMAL or DOUBLE");
        }
    }

    @Nullable
    Double real(@Nullable Object[] row) throws SqlException {
        Object value = value(row);
        return value instanceof BigDecimal exact ? (Double) Doubles.of(exact) : (Double) value;
    }

    @Nullable
    BigDecimal decimal(@Nullable Object[] row) throws SqlException {
        Object value = value(row);
        if (value instanceof Double real) {
            BigDecimal digits = Doubles.shortest(real);
            return Context.checked(Decimals.fit(digits.setScale(Math.max(0, digits.scale()))), "CAST");
        }
        return (BigDecimal) value;
    }

    @Nullable
    Boolean truth(@Nullable Object[] row) throws SqlException {
        Object value = is(Kind.TEXT) ? real(row) : value(row);
        return value == null ? null : Values.isTrue(value);
    }

    /** The value as an integer or a DECIMAL if the kind is one of those, and otherwise as a double. */
    final @Nullable Object as(Kind kind, @Nullable Object[] row) throws SqlException {
        return kind == Kind.INTEGER || kind == Kind.DECIMAL ? decimal(row) : real(row);
    }
}
