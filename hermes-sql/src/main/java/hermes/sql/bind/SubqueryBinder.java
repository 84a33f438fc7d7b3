package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Query;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Lookup;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds a query inside an expression. One that the server cannot run becomes a {@link Lookup}. */
record SubqueryBinder(Context context, Scope scope, Expr.Subquery subquery, Use use) {
    /** In a trial it only matters that a term is not plain. */
    static final Term UNREADY = Term.Call.local(Sameness.UNASKED, Term.Constant.NULL);

    /**
     * The query, bound for the first time.
     *
     * @param plain null unless the server can run it
     * @param aggregates whether it has an aggregate that belongs to the query around
     */
    record Trial(Border border, Term.@Nullable Opaque plain, boolean aggregates) {}

    SubqueryBinder(Context context, Scope scope, Expr.Subquery subquery, boolean exists) {
        this(context, scope, subquery, Use.of(exists ? Use.Kind.EXISTS : Use.Kind.RESULT, List.of()));
    }

    Trial trial() throws SqlException, IOException {
        Context.Findings findings = context.findings();
        findings.subqueries = true;
        long outerAggregates = findings.outerAggregates;
        long volatiles = findings.volatiles;
        Border border = new Border();
        Nested nested = context.trial(() -> new QueryBinder(context).bind(subquery.query(), scope.behind(border), use));
        boolean aggregates = findings.outerAggregates > outerAggregates;
        if (nested.sql() == null) {
            return new Trial(border, null, aggregates);
        }
        Set<Trait> traits = new HashSet<>(Set.of(Trait.COLUMN, Trait.WILD));
        nested.traits().forEach(traits::addAll);
        if (aggregates) {
            traits.add(Trait.AGGREGATE);
        }
        if (findings.volatiles > volatiles) {
            traits.add(Trait.VOLATILE);
        }
        String sql = context.edits().put(subquery.query().span(), nested.sql()).apply(subquery.span());
        return new Trial(border, new Term.Opaque(sql, Set.copyOf(traits)), aggregates);
    }

    /** The query as a value. */
    Term value() throws SqlException, IOException {
        Trial trial = trial();
        Term.Opaque plain = trial.plain();
        if (plain == null) {
            return value(trial);
        }
        return Shipping.mustStay(plain) ? openable(plain, () -> value(trial)) : plain;
    }

    /** A plain term, with the form that the proxy would need if it had to work it out itself. */
    static Term openable(Term.Opaque plain, Context.Binding<Term> opened) throws SqlException, IOException {
        try {
            return new Term.Openable(plain, opened.run());
        } catch (SqlException e) {
            if (!Errors.isAboutText(e)) {
                throw e;
            }
            // The proxy may well never need it.
            return plain;
        }
    }

    private Term value(Trial trial) throws SqlException, IOException {
        if (context.isTrial()) {
            return UNREADY;
        }
        Block rows = rows(trial);
        if (rows.outputs().size() != 1) {
            throw Refusal.SUBQUERY.of("a subquery of several columns, but after IN,");
        }
        return trial.border()
                .subquery(
                        Lookup.Kind.VALUE,
                        "",
                        giving(rows, List.of(rows.outputs().get(0).term())),
                        List.of());
    }

    /** @param left none for EXISTS */
    Term quantified(Trial trial, Forms.Quantifier quantifier, List<Term> left) throws SqlException, IOException {
        if (context.isTrial()) {
            return UNREADY;
        }
        Block rows = rows(trial);
        if (left.isEmpty()) {
            return trial.border().subquery(Lookup.Kind.EXISTS, "", giving(rows, List.of()), List.of());
        } else if (rows.outputs().size() != left.size()) {
            throw Errors.operandColumns(left.size());
        } else if (left.size() > 1 && !quantifier.operator().equals("=")) {
            throw Errors.operandColumns(1);
        }
        List<Term> outer = new ArrayList<>();
        List<Term> inner = new ArrayList<>();
        for (Output output : rows.outputs()) {
            List<Term> ranked = new Bands(context).ranked(List.of(left.get(outer.size()), output.term()));
            List<Term> both = new Likeness(context)
                    .comparable(
                            quantifier.operator(),
                            new Likeness.Side(ranked.get(0), scope.own().origin()),
                            new Likeness.Side(ranked.get(1), () -> Origin.of(rows)));
            outer.add(both.get(0));
            inner.add(both.get(1));
        }
        Term any = trial.border().subquery(Lookup.Kind.ANY, quantifier.operator(), giving(rows, inner), outer);
        return quantifier.denied() ? Term.Call.local("NOT", any) : any;
    }

    private Block rows(Trial trial) throws SqlException, IOException {
        if (trial.aggregates()) {
            throw Refusal.SUBQUERY.of("a subquery with an aggregate of the query around it");
        }
        Border border = trial.border();
        Origin.Source origin = scope.own().origin();
        border.close(context, isBesideTotals() ? () -> origin.get().orNulls(context.newAlias("row")) : origin);
        Nested nested = new QueryBinder(context)
                .bind(subquery.query(), scope.behind(border), use.opened(border.isKeyed() ? border : null));
        return Objects.requireNonNull(nested.block());
    }

    private boolean isBesideTotals() {
        Query.Select around = scope.own().select();
        if (around == null || !around.groups().isEmpty()) {
            return false;
        }
        Stream<Expr> items = around.items().stream()
                .flatMap(item -> item instanceof Query.Value value ? Stream.of(value.expr()) : Stream.empty());
        return Stream.concat(items, Stream.ofNullable(around.having()))
                .flatMap(Substitution::all)
                .anyMatch(Expr.Aggregate.class::isInstance);
    }

    private static Block giving(Block rows, List<Term> values) throws SqlException {
        return Constants.kept(rows, values)
                .giving(values.stream()
                        .map(value -> Output.unnamed(new Term.Local(value)))
                        .toList());
    }
}
