package hermes.sql.write;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.InputRows;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows after VALUES. Those of their amounts that need the server come from queries without a table. */
final class ListedRows {
    /** A select list has at most 4,096 items, and a value may need several. */
    private static final int MOST_ASKED = 256;

    private final Writing writing;
    private final Bound.Insert insert;
    private final List<Term> asked = new ArrayList<>();

    ListedRows(Writing writing, Bound.Insert insert) throws SqlException {
        this.writing = writing;
        this.insert = insert;
        List<Term> wild = new ArrayList<>();
        for (List<Setting> row : insert.rows()) {
            for (Setting setting : row) {
                if (setting instanceof Setting.Plain plain) {
                    if (plain.value().has(Term.Trait.WILD) || plain.value().has(Term.Trait.STATEFUL)) {
                        wild.add(plain.value());
                    }
                    continue;
                }
                Term value = ((Setting.Secret) setting).value();
                if (value != null && !value.all().allMatch(ListedRows::isLocal)) {
                    if (Effects.areConditional(value)) {
                        throw Refusal.VARIABLE.of("the branches of an amount");
                    } else if (value.all().anyMatch(Term.Cell.class::isInstance)) {
                        throw Refusal.STORED_VALUE.of("a value that needs both the server and the new row");
                    }
                    asked.add(value);
                }
            }
        }
        if (wild.stream().anyMatch(term -> term.has(Term.Trait.STATEFUL))
                && asked.stream().anyMatch(term -> term.has(Term.Trait.WILD))) {
            throw Refusal.ASSIGNMENT_ORDER.of("a variable");
        } else if (asked.stream()
                .filter(term -> term.has(Term.Trait.STATEFUL))
                .anyMatch(term -> wild.stream().anyMatch(plain -> Effects.clash(term, plain)))) {
            throw Refusal.VARIABLE.of("an amount and a plain value");
        }
    }

    List<ReadPlan> plans() throws SqlException, IOException {
        List<ReadPlan> plans = new ArrayList<>();
        for (int from = 0; from < asked.size(); from += MOST_ASKED) {
            Outputs outputs = new Outputs(0);
            for (Term term : asked.subList(from, Math.min(asked.size(), from + MOST_ASKED))) {
                outputs.addAmount(term);
            }
            plans.add(writing.execution()
                    .planner()
                    .part(Block.rows(List.of(), "", List.of(), List.of(), Block.Limit.NONE)
                            .extended(outputs.list(), List.of())));
        }
        return plans;
    }

    void read(NewRows target) throws SqlException, IOException {
        Execution execution = writing.execution();
        Iterator<InputRows.Value> answers = answers().iterator();
        List<Term.Cell> cells = insert.columns().stream()
                .filter(Setting.Secret.class::isInstance)
                .map(setting -> ((Setting.Secret) setting).column())
                .toList();
        Compiler compiler =
                execution.compiler(term -> execution.formulas().input(cells.indexOf(term), ((Term.Cell) term).type()));
        for (List<Setting> row : insert.rows()) {
            List<String> plain = row.stream()
                    .filter(Setting.Plain.class::isInstance)
                    .map(setting -> ((Setting.Plain) setting).value().text())
                    .toList();
            target.add(plain, List.of(), (column, before) -> {
                Term value = ((Setting.Secret) row.get(column)).value();
                if (value == null || !value.all().allMatch(ListedRows::isLocal)) {
                    return value == null ? null : answers.next();
                }
                @Nullable Object[] own = new Object[cells.size()];
                Arrays.setAll(own, i -> before.getOrDefault(cells.get(i), Amounts.initial(cells.get(i))));
                return new InputRows.Value(compiler.compile(value), own);
            });
        }
    }

    private List<InputRows.Value> answers() throws SqlException, IOException {
        List<InputRows.Value> answers = new ArrayList<>();
        for (ReadPlan plan : plans()) {
            writing.keepLocks();
            InputRows rows = new InputRows(writing.execution(), plan);
            @Nullable Object[] row = rows.next();
            if (row == null) {
                throw Errors.failure("the server gave no row for a query that has one");
            }
            writing.hold(Arrays.asList(row));
            for (int i = 0; i < plan.results().size(); i++) {
                answers.add(rows.value(row, i));
            }
        }
        return answers;
    }

    /** Whether it is a constant, one of the row's own amounts, or something that the proxy can do with its operands. */
    static boolean isLocal(Term term) {
        return term instanceof Term.Constant
                || term instanceof Term.Call
                || term instanceof Term.Cast
                || term instanceof Term.Stored
                || term instanceof Term.Cell;
    }
}
