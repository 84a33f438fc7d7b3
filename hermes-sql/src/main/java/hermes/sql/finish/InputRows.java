package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.term.Term;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a query as a write takes them: a result is worked out when it is stored, with all its digits. */
public final class InputRows {
    private final Execution execution;
    private final ReadPlan plan;
    private final Finisher finisher;
    private final Map<Integer, Formula> handedOn = new HashMap<>();

    /** A formula, and the row that it reads. */
    @SuppressWarnings("ArrayRecordComponent") // The row is shared, so that a write can change its inputs.
    public record Value(Formula formula, @Nullable Object[] row) {
        public @Nullable Object get() throws SqlException {
            return formula.value(row);
        }
    }

    /** Sends the server its half. */
    public InputRows(Execution execution, ReadPlan plan) throws SqlException, IOException {
        this.execution = execution;
        this.plan = plan;
        this.finisher = Finisher.start(execution, plan);
    }

    public List<Column> columns() {
        return finisher.columns();
    }

    /** Null after the last. */
    public @Nullable Object @Nullable [] next() throws SqlException, IOException {
        return finisher.nextInputs();
    }

    /** A result as the client would get it. */
    public @Nullable Bytes text(@Nullable Object[] row, int result) throws SqlException {
        Formula formula = finisher.formula(result);
        return formula == null
                ? (Bytes) row[((ReadPlan.Result.HandedOn) plan.results().get(result)).column()]
                : formula.type().write(formula.value(row));
    }

    public Value value(@Nullable Object[] row, int result) throws SqlException {
        Formula formula = finisher.formula(result);
        Bytes text = isString(result) ? text(row, result) : null;
        if (isString(result)
                && (text == null || text.decode(StandardCharsets.ISO_8859_1).indexOf(0) < 0)) {
            // A column stores the server's string as it does a constant. A zero byte may be half of a character.
            Formulas formulas = execution.formulas();
            return new Value(
                    text == null
                            ? formulas.nothing()
                            : formulas.string(
                                    execution.results().decode(text),
                                    text,
                                    columns().get(result).collation()),
                    row);
        } else if (formula != null) {
            return new Value(formula, row);
        }
        formula = handedOn.computeIfAbsent(
                result, key -> execution.formulas().input(0, Type.of(columns().get(result))));
        return new Value(formula, new @Nullable Object[] {formula.type().read(text(row, result))});
    }

    /** Gives an input a new value for the results that are worked out later, if any reads it. */
    public void change(@Nullable Object[] row, Term input, @Nullable Object value) {
        Integer place = plan.inputs().get(input);
        if (place != null) {
            row[place] = value;
        }
    }

    /** Whether it is a string that comes whole from the server. */
    private boolean isString(int result) {
        Column column = columns().get(result);
        return column.type() >= FieldType.TINY_BLOB
                && column.type() < FieldType.GEOMETRY
                && (column.flags() & Column.ENUM_OR_SET_FLAGS) == 0
                && (!(plan.results().get(result) instanceof ReadPlan.Result.Computed computed)
                        || (computed.term() instanceof Term.Local local && local.operand() instanceof Term.Opaque));
    }
}
