package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Memory;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import hermes.sql.value.Accumulator;
import hermes.sql.value.Aggregation;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import hermes.sql.value.Values;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One aggregate of one group. */
interface Tally {
    void add(@Nullable Object[] row) throws SqlException;

    @Nullable
    Object result() throws SqlException;

    /** An aggregate of a query. */
    record Kind(Type type, Supplier<Tally> start) {
        /** @param inTable whether the server would have kept the running value in a temporary table, which rounds it */
        static Kind of(Term.Aggregate aggregate, Compiler compiler, Execution execution, Memory memory, boolean inTable)
                throws SqlException {
            List<Formula> operands = aggregate.distinct() && aggregate.name().equals("COUNT")
                    ? Steps.keys(compiler, aggregate.operands(), false)
                    : compiler.compile(aggregate.operands());
            if (ReadPlan.Grouping.BY_RANK.contains(aggregate.name())) {
                int sign = aggregate.name().startsWith("MIN") ? -1 : 1;
                return new Kind(
                        operands.get(1).type().orNull(),
                        () -> new ByRank(
                                operands.get(0),
                                operands.get(1),
                                sign,
                                execution.variables().sortBytes()));
            }
            Formulas formulas = compiler.formulas();
            Formula operand = aggregate.name().equals("COUNT") ? formulas.number("1") : operands.get(0);
            Aggregation aggregation = formulas.aggregate(aggregate.name(), false, operand);
            return new Kind(
                    aggregation.type(),
                    () -> new Numbers(
                            operands,
                            aggregate.name().equals("COUNT"),
                            inTable ? aggregation.startInTable() : aggregation.start(),
                            aggregate.distinct() ? new HashSet<>() : null,
                            memory));
        }
    }

    /**
     * An aggregate of numbers, or a count.
     *
     * @param seen null without DISTINCT
     */
    record Numbers(
            List<Formula> operands,
            boolean counts,
            Accumulator accumulator,
            @Nullable Set<List<@Nullable Object>> seen,
            Memory memory)
            implements Tally {
        @Override
        public void add(@Nullable Object[] row) throws SqlException {
            if (seen == null) {
                Object value = operands.get(0).value(row);
                accumulator.add(counts && value != null ? BigDecimal.ONE : value);
                return;
            }
            // The server finds repeats in a temporary table, which has no room for hidden digits.
            Object value = counts
                    ? BigDecimal.ONE
                    : operands.get(0).type().round(operands.get(0).value(row));
            List<@Nullable Object> key = counts ? Rows.key(operands, row) : Arrays.asList(value);
            if (!key.contains(null) && seen.add(key)) {
                memory.hold(Memory.sizeOf(key));
                accumulator.add(value);
            }
        }

        @Override
        public @Nullable Object result() throws SqlException {
            return accumulator.result();
        }
    }

    /** The value with the least or the greatest rank. */
    final class ByRank implements Tally {
        private final Formula rank;
        private final Formula operand;
        private final int sign;
        private final long sortBytes;
        private boolean doubtful;
        private @Nullable Object bestRank;
        private @Nullable Object best;

        ByRank(Formula rank, Formula operand, int sign, long sortBytes) {
            this.sortBytes = sortBytes;
            this.rank = rank;
            this.operand = operand;
            this.sign = sign;
        }

        @Override
        public void add(@Nullable Object[] row) throws SqlException {
            Object value = operand.value(row);
            Object own = rank.value(row);
            if (own != null && (bestRank == null || sign * Values.compare(own, bestRank) > 0)) {
                bestRank = own;
                best = value;
                doubtful = false;
            } else if (value instanceof Bytes text && own != null && own.equals(bestRank) && !text.equals(best)) {
                // A rank is by the start of a long text, and a weight may have four bytes.
                doubtful |= text.length() * 4L > sortBytes;
            }
        }

        @Override
        public @Nullable Object result() throws SqlException {
            if (doubtful) {
                throw Refusal.CLAUSE.of("MIN or MAX of long texts that start alike");
            }
            return best;
        }
    }
}
