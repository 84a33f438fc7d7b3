package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Functions of one number: its sign, its size, its root and its roundings. */
final class Functions {
    /** Past this many places, every rounding gives the value itself or zero. */
    private static final int PLACES = 400;

    private Functions() {}

    static Node negate(Node operand) throws SqlException {
        Context context = operand.context;
        boolean nullable = operand.type.nullable();
        if (context.mariadb && operand instanceof Leaves.Literal literal) {
            return negated(literal);
        } else if (!operand.type.exact()) {
            Type type = Context.real(operand.realScale(), false, nullable);
            if (context.mariadb) {
                type = Type.real(
                        Math.min((operand.is(Kind.TEXT) ? operand.type.length : operand.width()) + 1, 53),
                        operand.realScale(),
                        false,
                        nullable);
            }
            Node opposite = real(type, operand, value -> -value);
            return context.mariadb ? opposite.withPrecision(operand.precision()) : opposite;
        }
        long length =
                context.mariadb ? operand.width() + 1 : Math.max(2, operand.width() + (operand.unsigned() ? 1 : 0));
        Type type = Type.decimalOfLength(length, operand.scale(), false, nullable);
        if (operand.is(Kind.INTEGER) && !needsDecimal(operand)) {
            type = context.integer(length, false, nullable);
        } else if (operand.is(Kind.INTEGER) && !context.mariadb) {
            type = Type.decimal(operand.precision(), 0, false, nullable);
        }
        Node opposite = exact(type, operand, "-", Decimals::negate);
        return context.mariadb ? opposite.withPrecision(operand.precision()) : opposite;
    }

    /** MariaDB's parser takes a sign into the constant. */
    private static Node negated(Leaves.Literal literal) {
        Context context = literal.context;
        long length = literal.width() + 1;
        if (literal.number instanceof BigDecimal number) {
            BigDecimal value = number.negate();
            length = literal.width()
                    + (literal.is(Kind.INTEGER) && number.compareTo(Context.MIN_SIGNED) != 0 ? number.signum() : 0);
            if (literal.is(Kind.INTEGER) && Context.fits(value, false) && number.compareTo(Context.MIN_SIGNED) != 0) {
                return new Leaves.Literal(context, context.integer(length, false, false), literal.precision(), value);
            }
            Type type = Type.decimalOfLength(length, literal.scale(), false, false);
            return new Leaves.Literal(context, type, literal.precision(), value);
        }
        double real = (Double) literal.number;
        length = literal.width() + (int) Math.signum(real);
        return new Leaves.Literal(context, Type.real(length, Type.FLOATING, false, false), (int) length, -real);
    }

    /** The servers look at a constant's highest bit, so the opposite of any negative one is a DECIMAL. */
    private static boolean needsDecimal(Node integer) throws SqlException {
        BigDecimal value = integer.constant ? (BigDecimal) integer.early(Kind.INTEGER) : null;
        if (value == null || (value.signum() >= 0 && Context.fits(value, false))) {
            return false;
        }
        return !(integer instanceof Leaves.Literal && value.negate().compareTo(Context.MIN_SIGNED) == 0);
    }

    static Node abs(Node operand) {
        boolean nullable = operand.type.nullable();
        if (!operand.type.exact()) {
            return real(Context.real(operand.realScale(), operand.unsigned(), nullable), operand, Math::abs);
        }
        Type type = operand.is(Kind.INTEGER)
                ? operand.context.integer(operand.width(), operand.unsigned(), nullable)
                : operand.handedOn(nullable);
        return exact(type, operand, "abs", value -> Decimals.negative(value) ? Decimals.negate(value) : value);
    }

    static Node sign(Node operand) {
        Type type = operand.context.integer(operand.context.mariadb ? 2 : 21, false, operand.type.nullable());
        return new Node(type, List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : BigDecimal.valueOf((long) Math.signum(value));
        });
    }

    static Node root(Node operand) {
        return new Node(Context.real(Type.FLOATING, false, true), List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null || value < 0 ? null : Math.sqrt(value);
        });
    }

    /** DEGREES or RADIANS. The servers add a zero, which leaves no negative one. */
    static Node scaled(Node operand, double factor, String name) {
        return new Node(Context.real(Type.FLOATING, false, operand.type.nullable()), List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : Context.checked(value * factor + 0.0, name);
        });
    }

    /** FLOOR or CEILING. */
    static Node whole(Node operand, RoundingMode mode) {
        boolean mariadb = operand.context.mariadb;
        boolean nullable = operand.type.nullable();
        if (!operand.type.exact()) {
            Type type = Context.real(mariadb ? 0 : Type.FLOATING, false, nullable);
            return real(type, operand, mode == RoundingMode.FLOOR ? Math::floor : Math::ceil);
        }
        Type type;
        boolean unsigned = mariadb && operand.unsigned();
        boolean grows = operand.scale() > 0 && !(unsigned && mode == RoundingMode.FLOOR);
        int digits = Math.max(1, operand.wholeDigits() + (grows ? 1 : 0));
        if (operand.is(Kind.INTEGER)) {
            type = sameInteger(operand, nullable);
        } else if (digits > 18) {
            type = Type.decimal(digits, 0, unsigned, nullable);
        } else if (mariadb) {
            int code = digits > 9 ? FieldType.LONGLONG : FieldType.LONG;
            type = Type.integer(code, Type.length(digits, 0, unsigned), unsigned, nullable);
        } else {
            type = Type.integer(FieldType.LONGLONG, 21, false, nullable);
        }
        return exact(type, operand, "floor", value -> Decimals.rescale(value, 0, mode));
    }

    private static Type sameInteger(Node operand, boolean nullable) {
        return operand.context.mariadb
                ? operand.handedOn(nullable)
                : Type.integer(FieldType.LONGLONG, 21, operand.unsigned(), nullable);
    }

    /** ROUND or TRUNCATE. */
    static Node round(List<Node> operands, boolean truncate) throws SqlException {
        Node operand = operands.get(0);
        Node decimals = operands.size() > 1 ? operands.get(1) : Leaves.number(operand.context, "0");
        // Where the type does not depend on them, the servers leave the decimals until a row needs them.
        boolean typed =
                operand.is(Kind.DECIMAL) || (operand.context.mariadb && !(truncate && operand.is(Kind.INTEGER)));
        boolean early = decimals instanceof Leaves.Literal || (decimals.constant && typed);
        Integer fixed = early ? places(decimals, Node.NO_ROW) : null;
        if (early ? fixed == null : !decimals.constant && !decimals.is(Kind.INTEGER)) {
            throw notPlaces();
        }
        Type type = rounded(operand, fixed, truncate, Node.anyNullable(operands));
        RoundingMode mode = truncate ? RoundingMode.DOWN : RoundingMode.HALF_UP;
        boolean lazy = operand.context.mariadb && !type.exact();
        return new Node(type, operands, row -> {
            Object value = operand.as(type.kind, row);
            Integer places = fixed != null || (value == null && lazy) ? fixed : places(decimals, row);
            if (value == null || places == null) {
                return null;
            } else if (value instanceof Double real) {
                return Context.checked(Doubles.round(real, places, truncate), "round");
            }
            BigDecimal exact = (BigDecimal) value;
            BigDecimal result = places < 0
                    ? exact.setScale(places, mode).setScale(0)
                    : Decimals.rescale(exact, Math.min(places, type.scale()), mode);
            return checked(type, exact, result, "round");
        });
    }

    /** @param places null if they vary from row to row */
    private static Type rounded(Node operand, @Nullable Integer places, boolean truncate, boolean nullable) {
        Context context = operand.context;
        boolean mariadb = context.mariadb;
        boolean unsigned = mariadb && operand.unsigned();
        int wanted = places == null ? operand.scale() : Math.max(0, places);
        if (!operand.type.exact()) {
            return Context.real(mariadb ? wanted : Type.FLOATING, unsigned, nullable);
        } else if (operand.is(Kind.DECIMAL) && mariadb && places == null) {
            return operand.handedOn(nullable);
        } else if (operand.is(Kind.DECIMAL)) {
            int scale = Math.min(wanted, mariadb ? context.maxScale : operand.scale());
            boolean grows = !truncate && (scale < operand.scale() || (!mariadb && wanted == 0));
            return Type.decimal(
                    Math.max(1, operand.wholeDigits() + scale + (grows ? 1 : 0)), scale, unsigned, nullable);
        } else if (!mariadb || truncate || (places != null && places >= 0)) {
            return sameInteger(operand, nullable);
        }
        // The MIN of a narrow expression is a BIGINT only to the client.
        return operand.type.code == FieldType.LONGLONG && (operand.type.stored || operand.width() > 9)
                ? Type.decimalOfLength(operand.width() + 1, 0, unsigned, nullable)
                : context.integer(operand.width() + 1, unsigned, nullable);
    }

    private static @Nullable Integer places(Node decimals, @Nullable Object[] row) throws SqlException {
        Numeral numeral = decimals.is(Kind.TEXT) ? decimals.numeral(row) : null;
        if (numeral != null && !numeral.text().matches("-?[0-9]+")) {
            throw notPlaces();
        }
        BigDecimal number = row.length == 0 ? (BigDecimal) decimals.early(Kind.DECIMAL) : decimals.decimal(row);
        if (number != null && (number.scale() > 0 || number.precision() > 9)) {
            throw notPlaces();
        }
        return number == null ? null : Math.max(-PLACES, Math.min(number.intValue(), PLACES));
    }

    private static SqlException notPlaces() {
        return Context.refusal("round to a number of decimals that is no small integer", "CAST that to SIGNED");
    }

    private static BigDecimal checked(Type type, BigDecimal value, BigDecimal result, String name) throws SqlException {
        if (type.kind == Kind.INTEGER) {
            return Context.checked(result, type.unsigned(), name);
        } else if (result.scale() > value.scale() && !Decimals.fits(value, result.scale())) {
            throw Context.tooManyDigits();
        }
        return result;
    }

    private static Node exact(Type type, Node operand, String name, UnaryOperator<BigDecimal> function) {
        return new Node(type, List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value != null && type.kind == Kind.INTEGER && operand.unsigned() && value.signum() < 0) {
                throw Context.unsignedNegative();
            }
            return value == null ? null : checked(type, value, function.apply(value), name);
        });
    }

    private static Node real(Type type, Node operand, DoubleUnaryOperator function) {
        return new Node(type, List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : function.applyAsDouble(value);
        });
    }
}
