package hermes.sql.plan;

import hermes.sql.bind.Bound;
import hermes.sql.bind.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * An UPDATE or DELETE in two steps: its rows are read and locked, and then written by their keys.
 *
 * @param rows gives each row's key, then the statement's time, then the inputs
 * @param assignments those to encrypted columns, in order, with split values
 * @param plainAssignments as SQL
 * @param ordered whether the rows are to be written in the order in which they are read
 * @param divisible whether the second step may be several statements
 */
public record ChangePlan(
        Bound.Target target,
        ReadPlan rows,
        RowLocator key,
        List<Term> inputs,
        List<Bound.Setting.Secret> assignments,
        List<String> plainAssignments,
        String head,
        boolean ordered,
        boolean divisible) {
    public boolean deletes() {
        return assignments.isEmpty() && plainAssignments.isEmpty();
    }

    /** The encrypted columns that are set. */
    public List<Term.Cell> cells() {
        return assignments.stream().map(Bound.Setting.Secret::column).distinct().toList();
    }

    /**
     * The second step. The cells come first, while a key that the statement also sets still has its old value.
     *
     * @param values SQL for each of {@link #cells}
     */
    public String write(List<String> values, String where) {
        List<Term.Cell> cells = cells();
        List<String> all = new ArrayList<>();
        values.forEach(value -> all.add(cells.get(all.size()).stored() + " = " + value));
        all.addAll(plainAssignments);
        return head + Split.clause(" SET ", ", ", all) + " WHERE " + where;
    }
}
