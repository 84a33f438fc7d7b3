package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The aggregate functions. */
record Aggregates(Type type, Supplier<Accumulator> groups) implements Aggregation {
    static final Set<String> NAMES = Set.of("SUM", "AVG", "COUNT", "MIN", "MAX", "STD", "STDDEV", "STDDEV_POP", "STDDEV_SAMP", "VARIANCE", "VAR_POP", "VAR_SAMP");

    @Override
    public Accumulator start() {
        return groups.get();
    }

    static Aggregation of(String name, boolean distinct, Node operand) throws SqlException {
        if (!operand.type.numeric() && operand.type.kind != Type.Kind.NULL && (distinct || !name.equals("COUNT"))) {
            throw Context.refusal("take the " + name + " of what is no number", "CAST it to DECIMAL or DOUBLE");
        }
        Context context = operand.context;
        Aggregates plain = switch (name) {
            case "COUNT" -> new Aggregates(Type.integer(FieldType.LONGLONG, 21, false, false), Count::new);
            case "MIN" -> new Aggregates(operand.type.computed(operand.width(), true), () -> new Extreme(-1));
            case "MAX" -> new Aggregates(operand.type.computed(operand.width(), true), () -> new Extreme(1));
            case "SUM" -> new Aggregates(total(operand, 22, 0), () -> new Sum(context, false));
            case "AVG" -> { int increment = context.rules.divisionDigits();
                yield new Aggregates(total(operand, increment, increment), () -> new Sum(context, true)); }
default -> {
int decimals = context.mariadb ? operand.realScale() + context.rules.divisionDigits() : Type.FLOATING;
yield new Aggregates(Context.real(decimals, false, true), () -> new Spread(name));
}
        };
        return distinct && !name.equals("MIN") && !name.equals("MAX") ? new Aggregates(plain.type, () -> new Distinct(operand.type, plain)) : plain;
    }

    private static Type total(Node operand, int moreDigits, int moreDecimals) {
        if (!operand.type.exact()) {
            return Context.real(operand.realScale() + moreDecimals, false, true);
        }
        int scale = Math.min(operand.scale() + moreDecimals, operand.context.maxScale);
        return Type.decimal(Math.min(operand.precision() + moreDigits, Type.MAX_PRECISION), scale, false, true);
    }

    static @Nullable BigDecimal average(Context context, @Nullable BigDecimal sum, long count) throws SqlException {
        if (sum == null || count == 0) {
            return null;
        }
        try {
            return Decimals.divide(sum, BigDecimal.valueOf(count), context.rules.divisionDigits());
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

    private static final class Extreme implements Accumulator {
        private final int sign;
        private @Nullable Object best;

        Extreme(int sign) {
            this.sign = sign;
        }

        @Override
        public void add(@Nullable Object value) {
            if (value != null && (best == null || sign * Values.compare(value, best) > 0)) {
                best = value;
            }
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }

    private static final class Sum implements Accumulator {
        private final Context context;
        private final boolean averaged;
        private @Nullable BigDecimal exact;
        private double real;
        private long count;

        Sum(Context context, boolean averaged) {
            this.context = context;
            this.averaged = averaged;
        }

        @Override
        public void add(@Nullable Object value) throws SqlException {
            if (value instanceof BigDecimal term) {
                try {
                    exact = Decimals.add(exact == null ? BigDecimal.ZERO : exact, term);
                } catch (Decimals.TooLong e) {
                    throw Context.tooManyDigits();
                }
            } else if (value != null) {
                real += (Double) value;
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
if (count <= sample) { return null; }
double variance = finite(squares / (double) (count - sample));
return root ? Math.sqrt(variance) : variance;
}
}

/** The servers give 0, NULL or an error for an infinite total, depending on where it goes. */
private static double finite(double total) throws SqlException {
if (!Double.isFinite(total)) { throw Context.refusal("give a total past the range of a DOUBLE", "scale the operand down"); }
return total;
}

private static final class Distinct implements Accumulator {
        private final Set<Object> seen = new TreeSet<>(Values::compare);
        private final Type type;
        private final Aggregation plain;

        Distinct(Type type, Aggregation plain) {
            this.type = type;
            this.plain = plain;
        }

        @Override
        public void add(@Nullable Object value) {
            Object stored = type.round(value);
            if (stored != null) {
                seen.add(stored);
            }
        }

        @Override
        public @Nullable Object result() throws SqlException {
            Accumulator group = plain.start();
            for (Object value : seen) {
                group.add(value);
            }
            return group.result();
        }
    }
}
