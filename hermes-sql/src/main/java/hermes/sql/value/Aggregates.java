package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The aggregate functions. */
final class Aggregates implements Aggregation {
    static final Set<String> NAMES = Set.of(
            "SUM",
            "AVG",
            "COUNT",
            "MIN",
            "MAX",
            "BIT_AND",
            "BIT_OR",
            "BIT_XOR",
            "STD",
            "STDDEV",
            "STDDEV_POP",
            "STDDEV_SAMP",
            "VARIANCE",
            "VAR_POP",
            "VAR_SAMP");

    private final String name;
    private final boolean distinct;
    private final Node operand;
    private final Context context;
    private final Type type;

    Aggregates(String name, boolean distinct, Node operand) throws SqlException {
        this.name = name;
        this.distinct = distinct && !name.equals("MIN") && !name.equals("MAX");
        this.operand = operand;
        this.context = operand.context;
        if (!operand.type.numeric() && (distinct || !name.equals("COUNT"))) {
            throw Context.refusal("take the " + name + " of what is no number", "CAST it to DECIMAL or DOUBLE");
        } else if (name.startsWith("BIT_") && (distinct || !operand.is(Kind.INTEGER))) {
            throw Context.refusal("take the " + name + " of what is no integer", "CAST it to SIGNED or UNSIGNED");
        } else if (this.distinct && operand.is(Kind.DOUBLE)) {
            throw Context.refusal("take the " + name + " of DISTINCT doubles", "CAST them to DECIMAL");
        } else if (this.distinct
                && Type.digits(operand.width(), operand.scale(), operand.unsigned()) > Type.MAX_PRECISION) {
            throw Context.tooManyDigits();
        }
        int increment = context.rules.divisionDigits();
        this.type = switch (name) {
            case "COUNT" -> Type.integer(FieldType.LONGLONG, 21, false, false);
            case "BIT_AND", "BIT_OR", "BIT_XOR" -> Type.integer(FieldType.LONGLONG, 21, true, false);
            case "MIN", "MAX" -> extreme();
            case "SUM" -> operand.type.exact() ? total(22, 0) : Context.real(operand.realScale(), false, true);
            case "AVG" -> operand.type.exact() ? total(increment, increment) : realAverage(increment);
            default -> context.mariadb ? mariadbSpread(increment) : Context.real(Type.FLOATING, false, true);
        };
    }

    private Type extreme() {
        if (operand.is(Kind.INTEGER) && context.mariadb && !operand.type.stored && !operand.type.condition()) {
            return Type.integer(FieldType.LONGLONG, operand.width(), operand.unsigned(), true);
        } else if (!operand.type.exact() && context.mariadb) {
            return Context.real(operand.realScale(), operand.unsigned(), true);
        }
        return operand.handedOn(true);
    }

    private Type total(int moreDigits, int moreDecimals) {
        int scale = Math.min(operand.scale() + moreDecimals, context.maxScale);
        int precision = operand.precision() + moreDigits;
        return Type.decimal(
                context.mariadb && name.equals("SUM") ? Math.min(precision, Type.MAX_PRECISION) : precision,
                scale,
                false,
                true);
    }

    private Type realAverage(int increment) {
        Type full = Context.real(operand.realScale() + increment, false, true);
        return context.mariadb
                ? Type.real(Math.min(operand.width() + increment, full.length), full.scale(), false, true)
                : full;
    }

    private Type mariadbSpread(int increment) {
        if (!operand.type.exact()) {
            return Type.real(
                    Context.real(operand.realScale(), false, true).length, operand.realScale() + 4, false, true);
        }
        int scale = Math.min(operand.scale() + increment, Type.FLOATING - 1);
        return Type.real(Type.length(2 * operand.precision() + increment, scale, false), scale, false, true);
    }

    @Override
    public Type type() {
        return type;
    }

    @Override
    public Accumulator start() {
        return distinct ? new Distinct(operand, plain(false)) : plain(false);
    }

    @Override
    public Accumulator startInTable() {
        return distinct ? start() : plain(true);
    }

    private Accumulator plain(boolean inTable) {
        return switch (name) {
            case "COUNT" -> new Count();
            case "BIT_AND" -> new Bits(-1, (a, b) -> a & b);
            case "BIT_OR" -> new Bits(0, (a, b) -> a | b);
            case "BIT_XOR" -> new Bits(0, (a, b) -> a ^ b);
            case "MIN" -> new Extreme(-1, inTable ? type : null);
            case "MAX" -> new Extreme(1, inTable ? type : null);
            case "SUM", "AVG" -> new Sum(context, name.equals("AVG"), inTable ? operand.scale() : -1);
            default -> new Spread(name);
        };
    }

    static @Nullable BigDecimal average(Context context, @Nullable BigDecimal sum, long count) throws SqlException {
        if (sum == null || count == 0) {
            return null;
        }
        try {
            return Decimals.divide(sum, BigDecimal.valueOf(count), context.rules.divisionDigits(), context.mariadb);
        } catch (Decimals.TooLong e) {
            throw Context.tooManyDigits();
        }
    }

    private static final class Count implements Accumulator {
        private long count;

        @Override
        public void add(@Nullable Object value) {
            count += value == null ? 0 : 1;
        }

        @Override
        public Object result() {
            return BigDecimal.valueOf(count);
        }
    }

    private static final class Bits implements Accumulator {
        private final LongBinaryOperator operator;
        private long bits;

        Bits(long start, LongBinaryOperator operator) {
            this.bits = start;
            this.operator = operator;
        }

        @Override
        public void add(@Nullable Object value) {
            if (value instanceof BigDecimal integer) {
                bits = operator.applyAsLong(bits, integer.longValue());
            }
        }

        @Override
        public Object result() {
            return new BigDecimal(Long.toUnsignedString(bits));
        }
    }

    private static final class Extreme implements Accumulator {
        private final int sign;
        private final @Nullable Type column;
        private @Nullable Object best;

        /** @param column that of the temporary table which holds it, if any */
        Extreme(int sign, @Nullable Type column) {
            this.sign = sign;
            this.column = column;
        }

        @Override
        public void add(@Nullable Object value) {
            if (value != null && (best == null || sign * Values.compare(value, best) > 0)) {
                best = value;
            }
        }

        @Override
        public @Nullable Object result() {
            Object value = column == null ? best : column.round(best);
            return value instanceof BigDecimal exact ? Decimals.unshown(exact) : value;
        }
    }

    private static final class Sum implements Accumulator {
        private final Context context;
        private final boolean averaged;
        private final int scale;
        private @Nullable BigDecimal exact;
        private double real;
        private long count;

        /** @param scale to which each running total is rounded, or -1 */
        Sum(Context context, boolean averaged, int scale) {
            this.scale = scale;
            this.context = context;
            this.averaged = averaged;
        }

        @Override
        public void add(@Nullable Object value) throws SqlException {
            if (value instanceof BigDecimal term) {
                try {
                    BigDecimal total = Decimals.add(exact == null ? BigDecimal.ZERO : exact, term);
                    exact = scale < 0 ? total : Decimals.round(total, scale);
                } catch (Decimals.TooLong e) {
                    throw Context.tooManyDigits();
                }
            } else if (value != null) {
                real = count == 0 && scale >= 0 && !context.mariadb ? (Double) value : real + (Double) value;
            }
            count += value == null ? 0 : 1;
        }

        @Override
        public @Nullable Object result() throws SqlException {
            if (exact != null || count == 0) {
                return averaged ? average(context, exact, count) : exact;
            }
            return finite(averaged ? real / (double) count : real);
        }
    }

    /** Welford's recurrence in doubles, step for step as on the servers. Its last bits depend on the order of rows. */
    private static final class Spread implements Accumulator {
        private final int sample;
        private final boolean root;
        private long count;
        private double mean;
        private double squares;

        Spread(String name) {
            sample = name.endsWith("_SAMP") ? 1 : 0;
            root = name.startsWith("STD");
        }

        @Override
        public void add(@Nullable Object value) {
            if (value != null) {
                double real = Values.real(value);
                double distance = real - mean;
                mean += distance / (double) ++count;
                squares += distance * (real - mean);
            }
        }

        @Override
        public @Nullable Object result() throws SqlException {
            if (count <= sample) {
                return null;
            }
            double variance = finite(squares / (double) (count - sample));
            return root ? Math.sqrt(variance) : variance;
        }
    }

    /** The servers give 0, NULL or an error for an infinite total, depending on where it goes. */
    private static double finite(double total) throws SqlException {
        if (!Double.isFinite(total)) {
            throw Context.refusal("give a total past the range of a DOUBLE", "scale the operand down");
        }
        return total;
    }

    private static final class Distinct implements Accumulator {
        private final Set<Object> seen = new HashSet<>();
        private final Type type;
        private final int room;
        private final Accumulator group;

        Distinct(Node operand, Accumulator group) {
            this.type = operand.type;
            this.room = operand.wholeDigits();
            this.group = group;
        }

        @Override
        public void add(@Nullable Object value) throws SqlException {
            Object stored = type.round(value);
            // The server keeps the values in a column of the operand's type, and clamps those that outgrew it.
            if (stored instanceof BigDecimal exact && type.kind == Kind.DECIMAL && Decimals.wholeDigits(exact) > room) {
                throw Context.tooManyDigits();
            } else if (stored instanceof BigDecimal exact && type.unsigned() && exact.signum() < 0) {
                throw Context.unsignedNegative();
            } else if (stored != null && seen.add(stored)) {
                group.add(stored);
            }
        }

        @Override
        public @Nullable Object result() throws SqlException {
            return group.result();
        }
    }
}
