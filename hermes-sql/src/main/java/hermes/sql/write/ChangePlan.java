package hermes.sql.write;

import hermes.sql.bind.Bound;
import hermes.sql.plan.ReadPlan;
import hermes.sql.term.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An UPDATE or DELETE in two steps: its rows are read and locked, and then written by their keys. A number here is the
 * place of one of that query's results.
 *
 * @param time where the statement's time is
 * @param ordered whether the rows are to be written in the order in which they are read
 */
record ChangePlan(ReadPlan rows, int time, List<Part> parts, boolean joined, boolean ordered) {
    /**
     * What is done to one table.
     *
     * @param key where the first column of its key is
     * @param cells the old amounts that are set or checked
     * @param divisible whether the second step may be several statements
     */
    record Part(
            Bound.Target target,
            RowLocator locator,
            int key,
            Map<Term.Cell, Integer> cells,
            List<Step> steps,
            boolean divisible) {
        boolean deletes() {
            return steps.isEmpty();
        }

        List<Step.Secret> secrets() {
            return steps.stream()
                    .filter(Step.Secret.class::isInstance)
                    .map(Step.Secret.class::cast)
                    .toList();
        }

        /** The encrypted columns that are set. */
        List<Term.Cell> assigned() {
            return secrets().stream().map(Step.Secret::column).distinct().toList();
        }

        /** The inputs that only the write itself can give, in their order. */
        List<Term> traced() {
            return secrets().stream().flatMap(step -> step.traced().stream()).toList();
        }
    }

    /** An assignment. */
    sealed interface Step {
        /** One that the server makes. */
        record Plain(String sql) implements Step {}

        /** A plain value from the joined row, which the second step does not have. */
        record Carried(String column, Carrier carrier) implements Step {}

        /**
         * An amount.
         *
         * @param value null for the default
         * @param traced its plain inputs, if an assignment before it may have changed one
         */
        record Secret(Term.Cell column, @Nullable Integer value, List<Term> traced) implements Step {}
    }
}
