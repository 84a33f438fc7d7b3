package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** Functions of one number: its sign, its size, its root and its roundings. */
final class Functions {
    /** Past this many places, every rounding gives the value itself or zero. */
    private static final BigDecimal PLACES = BigDecimal.valueOf(400);

    private Functions() {}

    static Node negate(Node operand) throws SqlException {
        Context context = operand.context;
        boolean nullable = operand.type.nullable();
        if (context.mariadb && operand instanceof Leaves.Literal literal) {
            return negated(literal);
        } else if (!operand.type.exact()) {
            Type type = Context.real(operand.realScale(), false, nullable);
            if (context.mariadb) {
                type = Type.real(Math.min((operand.is(Kind.TEXT) ? operand.type.length : operand.width()) + 1, 53), operand.realScale(), false, nullable);
            }
            return real(type, operand, value -> -value);
        }
        long length = Math.max(2, operand.width() + (context.mariadb || operand.unsigned() ? 1 : 0));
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
        long length = literal.width() + 1; if (literal.number instanceof BigDecimal number) { BigDecimal value = number.negate();
length = literal.width() + (literal.is(Kind.INTEGER) ? number.signum() : 0);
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
                : operand.type.computed(operand.width(), nullable);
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
                ? operand.type.computed(operand.width(), nullable)
                : Type.integer(FieldType.LONGLONG, 21, operand.unsigned(), nullable);
    }

    /** ROUND or TRUNCATE. */
    static Node round(List<Node> operands, boolean truncate) throws SqlException {
        Node operand = operands.get(0);
        boolean mariadb = operand.context.mariadb;
        boolean nullable = Node.anyNullable(operands);
        int places = operands.size() == 1 ? 0 : places(operands.get(1));
        if (!operand.type.exact()) {
            int decimals = mariadb ? Math.max(0, places) : Type.FLOATING;
            Type type = Context.real(decimals, mariadb && operand.unsigned(), nullable);
            return real(type, operand, value -> Doubles.round(value, places, truncate));
        }
        int scale = Math.max(0, Math.min(places, mariadb ? operand.context.maxScale : operand.scale()));
        Type type;
        if (operand.is(Kind.DECIMAL)) {
            boolean grows = !truncate && (scale < operand.scale() || (!mariadb && places <= 0));
            int precision = Math.max(1, operand.wholeDigits() + scale + (grows ? 1 : 0));
            type = Type.decimal(precision, scale, mariadb && operand.unsigned(), nullable);
        } else if (!mariadb || truncate || places >= 0) {
            type = sameInteger(operand, nullable);
        } else if (operand.type.code == FieldType.LONGLONG) {
            type = Type.decimalOfLength(operand.width() + 1, 0, operand.unsigned(), nullable);
        } else {
            type = operand.context.integer(operand.width() + 1, operand.unsigned(), nullable);
        }
        RoundingMode mode = truncate ? RoundingMode.DOWN : RoundingMode.HALF_UP;
        int kept = type.scale();
        return exact(type, operand, "round", value -> places < 0 ? value.setScale(places, mode).setScale(0) : Decimals.rescale(value, kept, mode));
    }

    private static int places(Node places) throws SqlException {
        BigDecimal number = places.constant ? places.decimal(Node.NO_ROW) : null;
        if (number == null || number.scale() > 0 || !Context.fits(number, places.unsigned())) {
            throw Context.refusal("round to a number of decimals that is no integer constant", "give a constant");
        }
        return number.max(PLACES.negate()).min(PLACES).intValue();
    }

    private static Node exact(Type type, Node operand, String name, UnaryOperator<BigDecimal> function) {
        return new Node(type, List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value == null) {
                return null;
            }
            BigDecimal result = function.apply(value);
            if (type.kind == Kind.INTEGER && operand.unsigned() && value.signum() < 0) {
throw Context.unsignedNegative();
} else if (type.kind == Kind.INTEGER) { return Context.checked(result, type.unsigned(), name);
            } else if (result.scale() > value.scale() && !Decimals.fits(result)) {
                throw Context.tooManyDigits();
            }
            return result;
        });
    }

    private static Node real(Type type, Node operand, DoubleUnaryOperator function) {
        return new Node(type, List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : Context.checked(function.applyAsDouble(value), "round");
        });
    }
}
