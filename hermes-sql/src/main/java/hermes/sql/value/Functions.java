package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Doubles;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** Functions of one number: its sign, its size, its root and its roundings. */
final class Functions {
    private Functions() {}

    static Node negate(Node operand) {
        if (!operand.type.exact()) {
            return real(operand, value -> -value);
        }
        boolean nullable = operand.type.nullable();
        Type type = operand.is(Kind.INTEGER)
                ? operand.context.integer(operand.precision() + 1, false, nullable)
                : Type.decimal(operand.precision(), operand.scale(), false, nullable);
        return exact(type, operand, "-", BigDecimal::negate);
    }

    static Node abs(Node operand) {
        return operand.type.exact() ? exact(operand.type, operand, "abs", BigDecimal::abs) : real(operand, Math::abs);
    }

    static Node sign(Node operand) {
        return Node.of(operand.context.integer(21, false, operand.type.nullable()), List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : BigDecimal.valueOf((long) Math.signum(value));
        });
    }

    static Node root(Node operand) {
        return Node.of(Type.real(23, Type.FLOATING, false, true), List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null || value < 0 ? null : Math.sqrt(value);
        });
    }

    static Node whole(Node operand, RoundingMode mode) {
        if (!operand.type.exact()) {
            return real(operand, mode == RoundingMode.FLOOR ? Math::floor : Math::ceil);
        }
        Type type = Type.decimal(operand.wholeDigits() + 1, 0, false, operand.type.nullable());
        return exact(type, operand, "floor", value -> value.setScale(0, mode));
    }

    static Node round(List<Node> operands, boolean truncate) throws SqlException {
        Node operand = operands.get(0);
        Object given = operands.size() == 1 ? BigDecimal.ZERO : null;
        if (operands.size() > 1 && operands.get(1).constant && operands.get(1).is(Kind.INTEGER)) {
            given = operands.get(1).value(Node.NO_ROW);
        }
        if (!(given instanceof BigDecimal number)) {
            throw Context.refusal("round to a varying number of decimals", "give them as an integer constant");
        }
        int places = number.max(BigDecimal.valueOf(-400)).min(BigDecimal.valueOf(400)).intValue();
        if (!operand.type.exact()) {
            return real(operand, value -> Doubles.round(value, places, truncate));
        }
        int scale = Math.max(0, Math.min(places, operand.scale()));
        Type type = operand.is(Kind.INTEGER)
                ? operand.context.integer(21, operand.unsigned(), operand.type.nullable())
                : Type.decimal(operand.wholeDigits() + 1 + scale, scale, false, operand.type.nullable());
        RoundingMode mode = truncate ? RoundingMode.DOWN : RoundingMode.HALF_UP;
        return exact(type, operand, "round", value -> value.setScale(Math.min(places, scale), mode).setScale(scale));
    }

    private static Node exact(Type type, Node operand, String name, UnaryOperator<BigDecimal> function) {
        return Node.of(type, List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value == null) {
                return null;
            }
            BigDecimal result = function.apply(value);
            return type.kind == Kind.INTEGER ? Context.checked(result, type.unsigned(), name) : result;
        });
    }

    private static Node real(Node operand, DoubleUnaryOperator function) {
        return Node.of(Type.real(23, Type.FLOATING, false, operand.type.nullable()), List.of(operand), row -> {
            Double value = operand.real(row);
            return value == null ? null : function.applyAsDouble(value);
        });
    }
}
