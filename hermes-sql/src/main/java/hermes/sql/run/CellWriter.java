package hermes.sql.run;

import hermes.HermesException;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.core.pack.Amount;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Storing;
import hermes.sql.value.Values;
import hermes.sql.value.Warning;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a table's cells, holding each value to all that its column declares, as the server did. */
final class CellWriter {
    private final Execution execution;
    private final Bound.Target target;
    private final Map<Term.Cell, Storing> storings = new HashMap<>();
    private final Set<Term.Cell> withoutDefault = new HashSet<>();

    CellWriter(Execution execution, Bound.Target target) {
        this.execution = execution;
        this.target = target;
    }

    /**
     * The value that the column gets.
     *
     * @param formula null for the default
     * @param single whether it is the only row of an INSERT, where NULL is an error in every mode
     */
    @Nullable
    BigDecimal value(Term.Cell column, @Nullable Formula formula, @Nullable Object[] row, long number, boolean single)
            throws SqlException {
        Field.Encrypted field = column.field();
        BigDecimal value =
                formula == null ? field.defaultValue() : storing(column).store(formula, row, number);
        if (value != null || field.nullable()) {
            return value;
        }
        int code = formula == null ? 1364 : 1048;
        String message = formula == null
                ? "Field '" + field.name() + "' doesn't have a default value"
                : "Column '" + field.name() + "' cannot be null";
        if (!execution.isLenient() || (formula != null && single && !target.ignore())) {
            throw Errors.of(code, formula == null ? "HY000" : "23000", message);
        }
        if (formula != null || withoutDefault.add(column)) {
            execution.warnings().add(new Warning("Warning", code, message));
        }
        return BigDecimal.ZERO.setScale(field.scale());
    }

    /** @param conditions a formula for each of the table's checks */
    void check(List<Formula> conditions, @Nullable Object[] row) throws SqlException {
        for (int i = 0; i < conditions.size(); i++) {
            Object holds = conditions.get(i).value(row);
            if (holds == null || Values.isTrue(holds)) {
                continue;
            }
            String name = target.checks().get(i).name();
            if (target.ignore()) {
                throw Refusal.WRITE.of("IGNORE on a row that fails the check " + name);
            }
            Relation.Table table = target.table();
            throw execution.rules().mariadb()
                    ? Errors.of(
                            4025,
                            "23000",
                            "CONSTRAINT " + Quoting.name(name) + " failed for "
                                    + Quoting.name(table.database(), table.name()))
                    : Errors.of(3819, "HY000", "Check constraint '" + name + "' is violated.");
        }
    }

    /** A new cell, as SQL. */
    String literal(Term.Cell column, @Nullable BigDecimal value) throws SqlException {
        if (value == null) {
            return "NULL";
        }
        Field.Encrypted field = column.field();
        Amount amount;
        try {
            amount = Amount.of(value, field.scale());
        } catch (HermesException e) {
            throw Errors.of(
                    1264,
                    "22003",
                    "Out of range value for column '" + field.name()
                            + "': the digits of an encrypted value must fit 64 bits");
        }
        Relation.Table table = target.table();
        return Quoting.hex(execution
                .keys()
                .byId(table.keyId())
                .cells()
                .encrypt(Quoting.name(table.database(), table.name()), field.name(), amount)
                .bytes());
    }

    private Storing storing(Term.Cell column) throws SqlException {
        Storing storing = storings.get(column);
        if (storing == null) {
            storing = execution.formulas().storing(column.type(), column.field().name(), execution.isLenient());
            storings.put(column, storing);
        }
        return storing;
    }
}
