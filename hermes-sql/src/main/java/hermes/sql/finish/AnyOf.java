package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.plan.Compiler;
import hermes.sql.run.Memory;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import hermes.sql.value.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whether a comparison holds for any row of a subquery: true, else unknown if a NULL could have made it so, else false.
 * Values that are no numbers are weights that the server has made, and can only be equal or not.
 *
 * @param comparison of the two values in a row
 */
record AnyOf(String operator, List<Formula> left, List<Formula> right, Formula comparison) implements Question {
    static AnyOf of(Formulas formulas, String operator, List<Formula> outer, List<Formula> inner) throws SqlException {
        List<Formula> left = new ArrayList<>(outer);
        List<Formula> right = new ArrayList<>(inner);
        for (int i = 0; i < left.size(); i++) {
            Type one = left.get(i).type();
            Type other = right.get(i).type();
            if (left.get(i) instanceof Compiler.Weights || (one.exact() && other.exact())) {
                continue;
            } else if (!one.numeric() && !other.numeric()) {
                throw Refusal.SUBQUERY.of("a subquery whose texts or dates are compared in this way");
            }
            left.set(i, formulas.cast(left.get(i), "DOUBLE"));
            right.set(i, formulas.cast(right.get(i), "DOUBLE"));
        }
        List<Formula> both = operator.equals("=") || operator.equals("<>")
                ? List.of(formulas.number("1"), formulas.nothing())
                : List.of(
                        formulas.input(0, left.get(0).type()),
                        formulas.input(1, right.get(0).type()));
        return new AnyOf(operator, left, right, formulas.call(operator, both));
    }

    @Override
    public Type type() {
        return comparison.type().orNull();
    }

    @Override
    public long enough() {
        return Long.MAX_VALUE;
    }

    @Override
    public Answer answer(Rows rows, Memory memory) throws SqlException, IOException {
        return operator.equals("=") || operator.equals("<>") ? members(rows, memory) : extreme(rows);
    }

    private Answer members(Rows rows, Memory memory) throws SqlException, IOException {
        Set<List<@Nullable Object>> whole = new HashSet<>();
        Set<List<@Nullable Object>> partial = new HashSet<>();
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            List<@Nullable Object> member = key(right, row);
            if ((member.contains(null) ? partial : whole).add(member)) {
                memory.hold(Memory.sizeOf(member));
            }
        }
        return outer -> {
            List<@Nullable Object> value = key(left, outer);
            boolean known = !value.contains(null);
            boolean found = whole.contains(value);
            if (operator.equals("<>")) {
                return truth(
                        known && whole.size() > (found ? 1 : 0), !partial.isEmpty() || (!known && !whole.isEmpty()));
            }
            return truth(found, !found && (mayEqual(value, partial) || (!known && mayEqual(value, whole))));
        };
    }

    /** The server keeps such a set in a temporary table, which has no room for hidden digits. */
    private static List<@Nullable Object> key(List<Formula> formulas, @Nullable Object[] row) throws SqlException {
        List<@Nullable Object> key = new ArrayList<>(formulas.size());
        for (Formula formula : formulas) {
            key.add(Rows.key(formula.type().round(formula.value(row))));
        }
        return key;
    }

    private static boolean mayEqual(List<@Nullable Object> value, Set<List<@Nullable Object>> members) {
        return members.stream()
                .anyMatch(member -> IntStream.range(0, value.size())
                        .allMatch(i -> value.get(i) == null
                                || member.get(i) == null
                                || Objects.equals(value.get(i), member.get(i))));
    }

    /** A value is above any if it is above the least. */
    private Answer extreme(Rows rows) throws SqlException, IOException {
        int sign = operator.startsWith(">") ? -1 : 1;
        Object best = null;
        boolean nulls = false;
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            Object value = right.get(0).value(row);
            nulls |= value == null;
            best = value != null && (best == null || sign * Values.compare(value, best) > 0) ? value : best;
        }
        Object bound = best;
        boolean unknown = nulls;
        return outer -> {
            Object holds = comparison.value(new Object[] {left.get(0).value(outer), bound});
            return truth(Values.isTrue(holds), unknown || (bound != null && holds == null));
        };
    }

    private static @Nullable Object truth(boolean holds, boolean unknown) {
        return holds ? BigDecimal.ONE : unknown ? null : BigDecimal.ZERO;
    }
}
