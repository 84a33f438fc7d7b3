package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The six operators of arithmetic, for one pair of operands. */
final class Arithmetic {
    private interface Exact {
        @Nullable
        BigDecimal apply(BigDecimal a, BigDecimal b) throws SqlException;
    }

    private final Context context;
    private final String name;
    private final Node left;
    private final Node right;
    private final boolean divides;
    private final boolean nullable;
    private final boolean integers;
    private final boolean exact;

    Arithmetic(String name, List<Node> operands) {
        this.name = name;
        this.left = operands.get(0);
        this.right = operands.get(1);
        this.context = left.context;
        this.divides = name.equals("/") || name.equals("DIV") || name.equals("MOD");
        this.nullable = divides || Node.anyNullable(operands);
        this.integers = left.is(Kind.INTEGER) && right.is(Kind.INTEGER);
        this.exact = left.type.exact() && right.type.exact();
    }

    Node add() {
        return exact ? additive(unsigned(), BigDecimal::add, Decimals::add) : real(realType(), Double::sum);
    }

    Node subtract() {
        boolean unsigned = unsigned() && !context.rules.modes().contains("NO_UNSIGNED_SUBTRACTION");
        return exact ? additive(unsigned, BigDecimal::subtract, Decimals::subtract) : real(realType(), (a, b) -> a - b);
    }

    private Node additive(boolean unsigned, BinaryOperator<BigDecimal> whole, Exact decimal) {
        int scale = Math.max(left.scale(), right.scale());
        int precision = Math.max(left.wholeDigits(), right.wholeDigits()) + 1 + scale;
        return exact(type(precision, scale, unsigned), whole, decimal);
    }

    Node multiply() {
        if (!exact) {
            return real(realType(), (a, b) -> a * b);
        }
        int scale = Math.min(left.scale() + right.scale(), context.maxScale);
        int precision = Math.min(left.precision() + right.precision(), Type.MAX_PRECISION);
        return exact(type(precision, scale, unsigned()), BigDecimal::multiply, Decimals::multiply);
    }

    Node divide() {
        if (!exact) {
            return real(realType(), (a, b) -> a / b);
        }
        int increment = context.rules.divisionDigits();
        int precision = Math.min(left.precision() + right.scale() + increment, Type.MAX_PRECISION);
        int scale = Math.min(left.scale() + increment, context.maxScale);
        Type type = Type.decimal(precision, scale, left.unsigned() && right.unsigned(), true);
        return node(type, (a, b) -> Context.checked(Decimals.divide(a, b, increment), name));
    }

    Node quotient() {
        boolean unsigned = left.unsigned() || right.unsigned();
        Type type = context.integer(Math.min(left.width(), 21), unsigned, true);
        return node(type, (a, b) -> Context.checked(a.divide(b, 0, RoundingMode.DOWN), unsigned, name));
    }

    Node remainder() {
        if (!exact) {
            return real(realType(), (a, b) -> a % b);
        }
        int scale = Math.max(left.scale(), right.scale());
        int precision = Math.max(left.wholeDigits(), right.wholeDigits()) + scale;
        return node(type(precision, scale, left.unsigned()), Decimals::remainder);
    }

    private boolean unsigned() {
        return integers ? left.unsigned() || right.unsigned() : left.unsigned() && right.unsigned();
    }

    private Type type(int precision, int scale, boolean unsigned) {
        return integers
                ? context.integer(Type.length(precision, 0, unsigned), unsigned, nullable)
                : Type.decimal(precision, scale, unsigned, nullable);
    }

    private Type realType() {
        return Type.real(23, Type.FLOATING, false, nullable);
    }

    private Node exact(Type type, BinaryOperator<BigDecimal> whole, Exact decimal) {
        boolean unsigned = type.unsigned();
        return integers
                ? node(type, (a, b) -> Context.checked(whole.apply(a, b), unsigned, name))
                : node(type, (a, b) -> Context.checked(decimal.apply(a, b), name));
    }

    private Node node(Type type, Exact operation) {
        return Node.of(type, List.of(left, right), row -> {
            BigDecimal a = left.decimal(row);
            if (a == null && !integers) {
                return null;
            }
            BigDecimal b = right.decimal(row);
            if (a == null || b == null) {
                return null;
            } else if (divides && b.signum() == 0) {
                context.dividedByZero();
                return null;
            }
            return operation.apply(a, b);
        });
    }

    private Node real(Type type, DoubleBinaryOperator operation) {
        return Node.of(type, List.of(left, right), row -> {
            Double a = left.real(row);
            Double b = right.real(row);
            if (a == null || b == null) {
                return null;
            } else if (divides && b == 0) {
                context.dividedByZero();
                return null;
            }
            return Context.checked(operation.applyAsDouble(a, b), name);
        });
    }
}
