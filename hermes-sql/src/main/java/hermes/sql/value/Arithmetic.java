package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** The six operators of arithmetic, for one pair of operands. */
final class Arithmetic {
    private interface Exact {
        BigDecimal apply(BigDecimal a, BigDecimal b) throws SqlException, Decimals.TooLong;
    }

    private final Context context;
    private final String name;
    private final Node left;
    private final Node right;
    private final boolean divides;
    private final boolean nullable;
    private final boolean integers;
    private final boolean exact;
    private final boolean unsigned;

    Arithmetic(String name, List<Node> operands) {
        this.name = name;
        this.left = operands.get(0);
        this.right = operands.get(1);
        this.context = left.context;
        this.divides = name.equals("/") || name.equals("DIV") || name.equals("MOD");
        this.nullable = divides || Node.anyNullable(operands);
        this.integers = left.is(Kind.INTEGER) && right.is(Kind.INTEGER);
        this.exact = left.type.exact() && right.type.exact();
        this.unsigned = integers ? left.unsigned() || right.unsigned() : left.unsigned() && right.unsigned();
    }

    Node add() {
        if (!exact) {
            return real(realType(), Double::sum);
        }
        return exact(
                additive(unsigned), integers ? (a, b) -> Context.checked(a.add(b), unsigned, name) : Decimals::add);
    }

    Node subtract() {
        if (!exact) {
            return real(realType(), (a, b) -> a - b);
        }
        boolean natural = unsigned && !context.rules.modes().contains("NO_UNSIGNED_SUBTRACTION");
        if (integers) {
            return exact(additive(natural), (a, b) -> {
                if (context.mariadb && !left.unsigned() && a.signum() == 0 && isLeast(b)) {
                    throw Context.refusal(
                            "take the least BIGINT from zero, which MariaDB gets wrong,", "CAST it to DECIMAL");
                }
                return Context.checked(a.subtract(b), natural, name);
            });
        }
        return exact(additive(natural), (a, b) -> {
            BigDecimal difference = Decimals.subtract(a, b);
            if (natural && !context.mariadb && difference.signum() < 0) {
                throw Context.overflow("DECIMAL", name);
            }
            return difference;
        });
    }

    private Type additive(boolean natural) {
        int scale = Math.max(left.scale(), right.scale());
        int precision = Math.max(left.wholeDigits(), right.wholeDigits()) + 1 + scale;
        // The length is settled before NO_UNSIGNED_SUBTRACTION adds a sign.
        return type(Type.length(precision, scale, unsigned), scale, natural);
    }

    Node multiply() {
        if (!exact) {
            return real(realType(), (a, b) -> a * b);
        }
        int scale = Math.min(left.scale() + right.scale(), context.maxScale);
        int precision = Math.min(left.precision() + right.precision(), Type.MAX_PRECISION);
        Type type = type(Type.length(precision, scale, unsigned), scale, unsigned);
        if (!integers) {
            return exact(type, (a, b) -> Decimals.multiply(a, b, context.mariadb));
        }
        return exact(type, (a, b) -> {
            BigDecimal product = Context.checked(a.multiply(b), unsigned, name);
            // MySQL's product reaches the least BIGINT only from that number itself.
            if (!context.mariadb && isLeast(product) && !isLeast(a) && !isLeast(b)) {
                throw Context.overflow("BIGINT", name);
            }
            return product;
        });
    }

    Node divide() {
        int increment = context.rules.divisionDigits();
        if (!exact) {
            int scale = Math.max(left.realScale(), right.realScale()) + increment;
            Type type = Context.real(scale, false, true);
            long length = scale < Type.FLOATING ? Math.min(left.width() - left.scale() + scale, type.length) : 23;
            return real(Type.real(length, scale, false, true), (a, b) -> a / b);
        }
        int precision = Math.min(left.precision() + right.scale() + increment, Type.MAX_PRECISION);
        int scale = Math.min(left.scale() + increment, context.maxScale);
        Type type = Type.decimal(precision, scale, left.unsigned() && right.unsigned(), true);
        return exact(type, (a, b) -> Decimals.divide(a, b, increment, context.mariadb));
    }

    Node quotient() {
        boolean natural = left.unsigned() || right.unsigned();
        int length =
                Math.min(left.type.exact() || left.scale() < Type.FLOATING ? left.wholeDigits() : left.precision(), 21);
        if (!context.mariadb) {
            int gained = right.scale() < Type.FLOATING ? right.scale() : right.precision();
            length = Math.max(1, Type.length(length + gained < 0 ? 21 : Math.min(length + gained, 21), 0, natural));
        }
        Type type = context.integer(length, natural, true);
        return exact(type, (a, b) -> {
            BigDecimal quotient = a.divide(b, 0, RoundingMode.DOWN);
            if (integers && !context.mariadb && isLeast(quotient)) {
                throw Context.overflow("BIGINT", name);
            } else if (!integers && !Context.fits(quotient, natural)) {
                // A strict write ends at the warning that comes before the error.
                context.warn(
                        context.mariadb ? 1916 : 1292,
                        context.mariadb ? "22003" : "22007",
                        "Truncated an incorrect DECIMAL value");
            }
            return Context.checked(quotient, natural, name);
        });
    }

    Node remainder() {
        if (!exact) {
            return real(Context.real(realType().scale(), left.unsigned(), true), (a, b) -> a % b);
        }
        int scale = Math.max(left.scale(), right.scale());
        int precision = Math.max(left.precision(), right.precision());
        int length = Type.length(precision, scale, context.mariadb && left.unsigned());
        if (!context.mariadb && !left.unsigned() && right.unsigned() && right.wholeDigits() == 0) {
            length += left.width() <= right.width() ? 1 : 0;
        }
        boolean signed = context.mariadb && !integers;
        return exact(type(length, scale, left.unsigned()), (a, b) -> Decimals.remainder(a, b, signed));
    }

    private static boolean isLeast(BigDecimal integer) {
        return integer.precision() == 19 && integer.compareTo(Context.MIN_SIGNED) == 0;
    }

    private Type type(int length, int scale, boolean natural) {
        return integers
                ? context.integer(length, natural, nullable)
                : Type.decimalOfLength(length, scale, natural, nullable);
    }

    private Type realType() {
        return Context.real(Math.max(left.realScale(), right.realScale()), false, nullable);
    }

    private Node exact(Type type, Exact operation) {
        boolean eager = integers && !name.equals("/");
        return new Node(type, List.of(left, right), row -> {
            BigDecimal a = left.decimal(row);
            BigDecimal b = a != null || eager ? right.decimal(row) : null;
            if (a == null || b == null) {
                return null;
            } else if (divides && b.signum() == 0) {
                context.dividedByZero();
                return null;
            }
            try {
                return operation.apply(a, b);
            } catch (Decimals.TooLong e) {
                throw Context.failure(e, name);
            }
        });
    }

    private Node real(Type type, DoubleBinaryOperator operation) {
        return new Node(type, List.of(left, right), row -> {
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
