package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.finish.InputRows;
import hermes.sql.plan.Compiler;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.value.Formula;
import hermes.sql.value.Storing;
import hermes.sql.value.Values;
import hermes.sql.value.Warning;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds a table's amounts to all that their columns declare, as the server did. */
final class Amounts {
    private final Writing writing;
    private final Execution execution;
    private final Bound.Target target;
    private final List<Term.Cell> checked = new ArrayList<>();
    private final List<Formula> checks = new ArrayList<>();
    private final Map<Term.Cell, Storing> storings = new HashMap<>();
    private final Set<String> said = new HashSet<>();

    /** Whether only a column's first NULL gets a warning. */
    private final boolean warnsOnce;

    /** @param inserts whether the statement is an INSERT or REPLACE */
    Amounts(Writing writing, Bound.Target target, boolean inserts) throws SqlException {
        this.warnsOnce = inserts && !writing.execution().rules().mariadb();
        this.writing = writing;
        this.execution = writing.execution();
        this.target = target;
        checked.addAll(checkedBy(target));
        Compiler compiler = execution.compiler(
                term -> execution.formulas().input(checked.indexOf(term), ((Term.Cell) term).type()));
        for (Bound.Check check : target.checks()) {
            checks.add(compiler.compile(Writes.local(check.condition())));
        }
    }

    /** The columns that the table's checks read. */
    static List<Term.Cell> checkedBy(Bound.Target target) {
        return target.checks().stream()
                .flatMap(check -> check.condition().all())
                .filter(Term.Cell.class::isInstance)
                .map(Term.Cell.class::cast)
                .distinct()
                .toList();
    }

    static boolean isSame(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return (one == null || other == null) ? (one == null) == (other == null) : one.compareTo(other) == 0;
    }

    /** What a new row has in a column before it is given a value. */
    static @Nullable BigDecimal initial(Term.Cell column) {
        Field.Encrypted field = column.field();
        return field.defaultValue() != null || field.nullable()
                ? field.defaultValue()
                : BigDecimal.ZERO.setScale(field.scale());
    }

    /**
     * The value that the column gets.
     *
     * @param given null for the default
     * @param single whether NULL is an error in every mode, as in the only row of an INSERT or an upsert from a query
     */
    @Nullable
    BigDecimal value(Term.Cell column, InputRows.@Nullable Value given, long number, boolean single)
            throws SqlException {
        Field.Encrypted field = column.field();
        BigDecimal value =
                given == null ? field.defaultValue() : storing(column).store(given.formula(), given.row(), number);
        if (value != null || field.nullable()) {
            return value;
        }
        int code = given == null ? 1364 : 1048;
        String message = given == null
                ? "Field '" + field.name() + "' doesn't have a default value"
                : "Column '" + field.name() + "' cannot be null";
        if (!writing.isLenient() || (given != null && single && !target.ignore())) {
            throw Errors.of(code, given == null ? "HY000" : "23000", message);
        }
        if ((given != null && !warnsOnce) || said.add(message)) {
            execution.warnings().add(new Warning("Warning", code, message));
        }
        return BigDecimal.ZERO.setScale(field.scale());
    }

    /** The value for a file's NULL. */
    @Nullable
    BigDecimal nothing(Term.Cell column, long number) throws SqlException {
        if (column.field().nullable()) {
            return null;
        }
        String name = column.field().name();
        fault(
                1263,
                "22004",
                "Column set to default value; NULL supplied to NOT NULL column '" + name + "' at row " + number);
        return BigDecimal.ZERO.setScale(column.field().scale());
    }

    /** The value for a field that a file's line lacks. A default only decides whether it is NULL. */
    @Nullable
    BigDecimal missing(Term.Cell column, long number) throws SqlException {
        fault(1261, "01000", "Row " + number + " doesn't contain data for all columns");
        return initial(column) == null
                ? null
                : BigDecimal.ZERO.setScale(column.field().scale());
    }

    /** Whether the row passes the table's checks. Only under IGNORE is a failure no error. */
    boolean pass(Map<Term.Cell, @Nullable BigDecimal> row) throws SqlException {
        return pass(row, false);
    }

    /** @param single whether it is the only row of an INSERT, which MariaDB never ignores */
    boolean pass(Map<Term.Cell, @Nullable BigDecimal> row, boolean single) throws SqlException {
        @Nullable Object[] values = checked.stream().map(row::get).toArray();
        for (int i = 0; i < checks.size(); i++) {
            Object holds = checks.get(i).value(values);
            if (holds == null || Values.isTrue(holds)) {
                continue;
            }
            String name = target.checks().get(i).name();
            Relation.Table table = target.table();
            boolean mariadb = execution.rules().mariadb();
            int code = mariadb ? 4025 : 3819;
            String message = mariadb
                    ? "CONSTRAINT " + Quoting.name(name) + " failed for " + Quoting.name(table.database(), table.name())
                    : "Check constraint '" + name + "' is violated.";
            if (!target.ignore() || (single && mariadb)) {
                throw Errors.of(code, mariadb ? "23000" : "HY000", message);
            }
            execution.warnings().add(new Warning("Warning", code, message));
            return false;
        }
        return true;
    }

    private void fault(int code, String state, String message) throws SqlException {
        if (!writing.isLenient()) {
            throw Errors.of(code, state, message);
        }
        execution.warnings().add(new Warning("Warning", code, message));
    }

    private Storing storing(Term.Cell column) throws SqlException {
        Storing storing = storings.get(column);
        if (storing == null) {
            storing = execution.formulas().storing(column.type(), column.field().name(), writing.isLenient());
            storings.put(column, storing);
        }
        return storing;
    }
}
