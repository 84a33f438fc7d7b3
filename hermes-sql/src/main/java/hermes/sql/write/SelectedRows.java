package hermes.sql.write;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.Finisher;
import hermes.sql.finish.InputRows;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Block;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of an INSERT ... SELECT. The session has one connection, so all are read before the first is written. */
final class SelectedRows {
    private final Writing writing;
    private final Bound.Insert insert;
    private final Bound.Selected source;

    /** By the client's outputs: the place of each that is an amount, and the way of each that is plain. */
    private final Map<Integer, Integer> amounts = new HashMap<>();

    private final Map<Integer, Carrier> carriers = new LinkedHashMap<>();
    private final ReadPlan plan;

    SelectedRows(Writing writing, Bound.Insert insert, Bound.Selected source) throws SqlException, IOException {
        this.writing = writing;
        this.insert = insert;
        this.source = source;
        Execution execution = writing.execution();
        Outputs more = new Outputs(source.query().outputs().size());
        Block query = withHiddenAmounts(more);
        List<Column> columns =
                Finisher.describe(execution, execution.planner().part(query.extended(more.list(), List.of())));
        Relation.Table table = Definition.complete(writing, insert.target());
        for (int i = 0; i < query.outputs().size(); i++) {
            if (!amounts.containsKey(i)) {
                String target = i < source.width()
                        ? Definition.typeOf(
                                table, ((Setting.Plain) insert.columns().get(i)).column())
                        : "";
                Term term = query.outputs().get(i).term();
                boolean anyValue = query.isGrouped() && !execution.rules().mariadb();
                Carrier.Choice choice = new Carrier.Choice(
                        dropsHiddenDigits() && term.isPlain() && Shipping.hasHiddenDigits(term)
                                ? Term.Opaque.around(term.text(), List.of(term))
                                : term,
                        i,
                        columns.get(i),
                        target,
                        more,
                        anyValue);
                Carrier carrier = choice.carrier();
                carriers.put(i, carrier);
                if (carrier.replaces(i, term) && query.distinct().isEmpty() && !isUsed(query, term)) {
                    query = without(query, i, query.distinct());
                }
            }
        }
        plan = execution.planner().part(query.extended(more.list(), List.of()));
    }

    ReadPlan plan() {
        return plan;
    }

    /** The place among the plan's results of the amount for a column; null if it gets its default. */
    @Nullable
    Integer placeOf(int column) {
        return column < source.width() ? amounts.get(column) : null;
    }

    void read(NewRows target) throws SqlException, IOException {
        writing.keepLocks();
        InputRows rows = new InputRows(writing.execution(), plan);
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            List<String> plain = new ArrayList<>();
            for (Carrier carrier : carriers.values()) {
                plain.add(carrier.literal(rows, row));
            }
            List<InputRows.Value> beside = new ArrayList<>();
            for (int i = source.width(); i < source.query().outputs().size(); i++) {
                Integer place = amounts.get(i);
                if (place != null) {
                    InputRows.Value value = rows.value(row, place);
                    @Nullable Object[] alone = {value.get()};
                    beside.add(new InputRows.Value(
                            writing.execution()
                                    .formulas()
                                    .input(0, value.formula().type()),
                            alone));
                }
            }
            @Nullable Object[] current = row;
            target.add(plain, beside, (column, before) -> {
                Integer place = placeOf(column);
                return place == null ? null : rows.value(current, place);
            });
        }
    }

    /** An amount's output keeps its place, on which ORDER BY may count, and the value comes after the others. */
    private Block withHiddenAmounts(Outputs more) throws SqlException, IOException {
        Block query = source.query();
        List<Term> terms = query.outputs().stream().map(Block.Output::term).toList();
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            if (i < source.width()
                    ? insert.columns().get(i) instanceof Setting.Plain
                    : source.beside().get(i - source.width()).isPlain()) {
                continue;
            }
            boolean varies = term.has(Term.Trait.VOLATILE);
            if (varies && term.isPlain() && !Shipping.mustStay(term)) {
                amounts.put(i, i);
                continue;
            }
            int own = i;
            if (Effects.areConditional(term)
                    || IntStream.range(0, terms.size()).anyMatch(j -> j != own && Effects.clash(term, terms.get(j)))) {
                throw Refusal.VARIABLE.of("an amount and another part of a query");
            }
            Term hidden = Outputs.hidden(term);
            boolean stored = dropsHiddenDigits() && (term.isPlain() ? Shipping.hasHiddenDigits(term) : !term.isInput());
            amounts.put(i, !stored && !term.isPlain() ? i : more.add(stored ? new Term.Stored(hidden, null) : hidden));
            if (term.isPlain() && (varies || Shipping.holdsNumber(term))) {
                if (isUsed(query, term)) {
                    throw Shipping.holdsNumber(term)
                            ? Refusal.SERVER_CONSTANT.of("an item of the select list")
                            : Refusal.QUOTIENT.of("a function by which the query sorts or groups");
                }
                Term key = term.has(Term.Trait.COLUMN) ? hidden : Term.Constant.NULL;
                query = without(
                        query,
                        i,
                        query.distinct().stream()
                                .map(old -> old.equals(term) ? key : old)
                                .toList());
            }
        }
        return query;
    }

    /** With NULL for one output. */
    private static Block without(Block query, int place, List<Term> distinct) {
        List<Block.Output> outputs = new ArrayList<>(query.outputs());
        Block.Output output = outputs.get(place);
        outputs.set(place, new Block.Output(Term.Constant.NULL, output.label(), output.alias()));
        return new Block(
                query.with(),
                query.options(),
                outputs,
                query.from(),
                query.inner(),
                query.where(),
                query.groups(),
                query.having(),
                distinct,
                query.order(),
                query.limit(),
                query.locking());
    }

    /** Whether the server would put the rows in a temporary table first. */
    private boolean dropsHiddenDigits() {
        Block query = source.query();
        return source.buffered()
                || !query.distinct().isEmpty()
                || query.results().anyMatch(term -> term.has(Term.Trait.WINDOW));
    }

    private static boolean isUsed(Block query, Term output) {
        return Stream.of(query.keys(), query.having(), query.order())
                .flatMap(List::stream)
                .flatMap(clause -> clause.term().all())
                .anyMatch(term -> term.isPlain() && ChangePlanner.holds(term.text(), output.text()));
    }
}
