package hermes.sql.bind;

import hermes.client.inventory.Field;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** GROUP BY ... WITH ROLLUP, as a {@link Union} of one query for each level of totals. */
record Rollup(Context context, Query.Select select, Use use) {
    /**
     * One level.
     *
     * @param keys of the whole GROUP BY; empty while they are not yet known
     * @param kept how many of them it groups by. The others are NULL
     */
    record Level(List<Clause> keys, int kept) {
        static final Level UNKNOWN = new Level(List.of(), 0);

        /** What stands for an expression outside an aggregate; null if it is bound as usual. */
        @Nullable
        Term bind(ExpressionBinder binder, Expr expr) throws SqlException, IOException {
            boolean grouping = expr instanceof Expr.Call call && call.name().equals("GROUPING");
            if (!grouping
                    && (kept == keys.size()
                            || expr instanceof Expr.Aggregate
                            || expr instanceof Expr.Subquery
                            || (expr.children().isEmpty() && !(expr instanceof Expr.Name)))) {
                return null;
            }
            Scope scope = binder.scope();
            ExpressionBinder whole = new ExpressionBinder(
                    binder.context(),
                    scope.with(scope.own().select(), UNKNOWN),
                    binder.clause(),
                    binder.aliases(),
                    true);
            if (grouping) {
                return grouping(whole, expr);
            }
            Term term = whole.bind(expr);
            int index = indexOf(term);
            if (index >= 0) {
                return index < kept ? term : nothing(term, scope.own().origin().get());
            } else if (expr instanceof Expr.Name name && binder.aliases().find(name, false) == null) {
                throw Refusal.CLAUSE.of("ROLLUP and a column that is not among its keys");
            }
            return null;
        }

        /** A NULL of the key's type. A bare one would make a DOUBLE of the arithmetic around it, at every level. */
        private static Term nothing(Term key, Origin origin) throws SqlException {
            return key.isPlain()
                    ? new Term.Opaque(origin.typeOf(key), Set.of(Trait.WILD))
                    : Term.Call.local("CASE", Term.Constant.NULL, typed(key, origin));
        }

        private static Term typed(Term term, Origin origin) throws SqlException {
            if (term instanceof Term.Cell cell) {
                Field.Encrypted own = cell.field();
                return new Term.Stored(
                        Term.Constant.NULL, new Field.Computed(own.name(), own.type(), true, "NULL", true, true, ""));
            } else if (term.isPlain()
                    && term.has(Trait.COLUMN)
                    && (term instanceof Term.Opaque || !Shipping.mustStay(term))) {
                return new Term.Opaque(origin.typeOf(term), Set.of(Trait.WILD));
            } else if (term instanceof Term.Total) {
                return Term.Constant.NULL;
            }
            return term.withOperands(operand -> typed(operand, origin));
        }

        private int indexOf(Term term) {
            return IntStream.range(0, keys.size())
                    .filter(i -> SelectList.isSame(keys.get(i).term(), term))
                    .findFirst()
                    .orElse(-1);
        }

        private Term grouping(ExpressionBinder whole, Expr call) throws SqlException, IOException {
            long bits = 0;
            List<Term> terms = new ArrayList<>();
            for (Expr argument : call.children()) {
                terms.add(whole.bind(argument));
                int index = indexOf(terms.get(terms.size() - 1));
                if ((index < 0 && !keys.isEmpty())
                        || whole.context().environment().rules().mariadb()) {
                    throw Refusal.CLAUSE.of("this use of GROUPING");
                }
                bits = 2 * bits + (index < kept ? 0 : 1);
            }
            if (!keys.isEmpty()) {
                return new Term.Opaque("CAST(" + bits + " AS SIGNED)", Set.of());
            }
            return terms.stream().allMatch(Term::isPlain)
                    ? Term.Opaque.around(
                            terms.stream().map(Term::text).collect(Collectors.joining(", ", "GROUPING(", ")")), terms)
                    : SubqueryBinder.UNREADY;
        }
    }

    /** @param whole the query as if it had no ROLLUP, with the keys as they are written */
    Block bind(Block whole, List<Clause> keys, SelectBinder.Input input, String with) throws SqlException, IOException {
        if (context.environment().rules().mariadb() && !select.order().isEmpty()) {
            throw Errors.of(1221, "HY000", "Incorrect usage of CUBE/ROLLUP and ORDER BY");
        } else if (use.keyed() != null || whole.results().anyMatch(term -> term.has(Trait.WINDOW))) {
            throw Refusal.CLAUSE.of("ROLLUP and a window function or an outer query's column");
        }
        if (keys.stream()
                .anyMatch(key -> !key.term().has(Trait.COLUMN)
                        || (key.term().isPlain() && key.term().has(Trait.WILD))
                        || key.term().all().anyMatch(Term.Subquery.class::isInstance))) {
            throw Refusal.CLAUSE.of("ROLLUP by a constant, a subquery or a stored function");
        }
        if (IntStream.range(0, keys.size())
                .anyMatch(i -> new Level(keys, 0).indexOf(keys.get(i).term()) < i)) {
            throw Refusal.CLAUSE.of("ROLLUP by one value twice");
        } else if (Sameness.isRandom(context.text(select.span()))) {
            throw Refusal.CLAUSE.of("ROLLUP and random rows or values");
        }
        List<Term> sortable = select.order().isEmpty() ? sortable(whole, keys) : List.of();
        Set<Integer> enums = enums(whole, keys);
        List<Block> levels = new ArrayList<>();
        for (int kept = keys.size(); kept >= 0; kept--) {
            Block level = new SelectBinder(context, select, Use.RESULT, new Level(keys, kept)).block(input, "");
            List<Term> hidden =
                    new ArrayList<>(level.order().stream().map(Clause::term).toList());
            for (int i = 0; i < sortable.size(); i++) {
                hidden.add(new Term.Opaque(i < kept ? "0" : "1", Set.of()));
                hidden.add(i < kept ? sortable.get(i) : Term.Constant.NULL);
            }
            levels.add(withEnums(level, enums, kept < keys.size())
                    .extended(hidden.stream().map(Output::unnamed).toList(), List.of())
                    .arranged(List.of(), List.of(), Block.Limit.NONE));
        }
        Block all = new Union(context, with, use.opened(), !use.table()).all(levels);
        List<Output> outputs = new ArrayList<>();
        for (Output output : whole.outputs()) {
            outputs.add(new Output(all.outputs().get(outputs.size()).term(), output.label(), output.alias()));
        }
        List<Clause> order = new ArrayList<>();
        for (Output hidden : all.outputs().subList(outputs.size(), all.outputs().size())) {
            int i = order.size();
            boolean descending = sortable.isEmpty()
                    ? select.order().get(i).descending()
                    : i % 2 == 1 && keys.get(i / 2).descending();
            order.add(new Clause(hidden.term(), null, descending));
        }
        List<Term> distinct = whole.distinct().isEmpty()
                ? List.of()
                : outputs.stream().map(Output::term).toList();
        return all.arranged(new Bands(context).keys(distinct), order, whole.limit())
                .giving(outputs);
    }

    /** The places of the outputs that are keys, and ENUMs or SETs that a UNION would change. */
    private Set<Integer> enums(Block whole, List<Clause> keys) throws SqlException, IOException {
        Set<Integer> places = new HashSet<>();
        boolean matter = keepsEnums() || context.environment().dialect().modes().contains("PAD_CHAR_TO_FULL_LENGTH");
        for (int i = 0; matter && i < whole.outputs().size(); i++) {
            Term term = whole.outputs().get(i).term();
            int key = new Level(keys, 0).indexOf(term);
            if (key >= 0 && isListed(whole, term)) {
                if (keepsEnums() && key < keys.size() - 1) {
                    throw Refusal.CLAUSE.of("ROLLUP by an ENUM or a SET and a further key, in a derived table,");
                }
                places.add(i);
            }
        }
        return places;
    }

    /** In its UNION one stays an ENUM only beside bare NULLs, and only the last key is NULL at all levels but one. */
    private boolean keepsEnums() {
        return use.table() && context.environment().rules().mariadb();
    }

    /** MySQL's UNION would make a CHAR of each, which a mode pads. */
    private Block withEnums(Block level, Set<Integer> places, boolean rolled) {
        List<Output> outputs = new ArrayList<>(level.outputs());
        for (int i : places) {
            Term term = outputs.get(i).term();
            Term text = Term.Opaque.around("CONCAT(" + term.sql() + ")", List.of(term));
            outputs.set(i, Output.unnamed(!keepsEnums() ? text : rolled ? Term.Constant.NULL : term));
        }
        return places.isEmpty() ? level : level.giving(outputs);
    }

    private boolean isListed(Block whole, Term term) throws SqlException, IOException {
        List<Column> columns = term.isPlain() && !context.isTrial()
                ? Origin.of(whole).describe(context.environment(), List.of(term))
                : null;
        return columns != null && Sameness.isListed(columns.get(0));
    }

    /** The keys, in a form that keeps their order in a UNION, where an ENUM would become a text. */
    private List<Term> sortable(Block whole, List<Clause> keys) throws SqlException, IOException {
        List<Term> terms = new ArrayList<>();
        for (Clause key : keys) {
            Term term = key.term();
            terms.add(
                    isListed(whole, term)
                            ? Term.Opaque.around("(" + term.sql() + ") + 0", List.of(term))
                            : new Bands(context).key(term));
        }
        return terms;
    }
}
