package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Layout;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Token;
import hermes.sql.term.Relay;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formulas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds the expressions of one clause.
 *
 * @param clause its name in the server's messages
 * @param aliases gives a name's term where it means an item of the select list
 * @param stored whether the encrypted columns stand for the cells that the server has
 */
record ExpressionBinder(Context context, Scope scope, String clause, Aliases aliases, boolean stored) {
    /** Finds the select list's items. */
    interface Aliases {
        Aliases NONE = (name, inAggregate) -> null;

        @Nullable
        Term find(Expr.Name name, boolean inAggregate) throws SqlException;
    }

    ExpressionBinder(Context context, Scope scope, String clause) {
        this(context, scope, clause, Aliases.NONE, true);
    }

    /** For values that the server may not have seen yet, where even a test for NULL is the proxy's. */
    static ExpressionBinder ofNewValues(Context context, Scope scope, String clause) {
        return new ExpressionBinder(context, scope, clause, Aliases.NONE, false);
    }

    /** The operands of an AND, and of the ANDs among them. */
    static List<Expr> conjuncts(@Nullable Expr condition) {
        if (condition instanceof Expr.Call call && call.name().equals("AND")) {
            return call.children().stream()
                    .flatMap(child -> conjuncts(child).stream())
                    .toList();
        }
        return condition == null ? List.of() : List.of(condition);
    }

    Term bind(Expr expr) throws SqlException, IOException {
        return bind(expr, false);
    }

    private Term bind(Expr expr, boolean inAggregate) throws SqlException, IOException {
        Rollup.Level level = scope.own().level();
        Term rolled = level == null || inAggregate ? null : level.bind(this, expr);
        if (rolled != null) {
            return rolled;
        } else if (expr instanceof Expr.Name name) {
            Term alias = aliases.find(name, inAggregate);
            if (alias != null
                    && inAggregate
                    && level != null
                    && level.kept() < level.keys().size()) {
                throw Refusal.CLAUSE.of("ROLLUP and an alias inside an aggregate");
            }
            return alias != null ? alias : new NameBinder(context, scope, clause).column(name);
        } else if (expr instanceof Expr.Literal literal) {
            String sql = context.text(expr.span());
            return literal.kind() == Expr.Literal.Kind.OTHER
                    ? new Term.Opaque(sql, Set.of(Trait.LITERAL))
                    : inMode(new Term.Constant(literal.kind(), literal.value(), sql));
        } else if (expr instanceof Expr.Parameter parameter) {
            Term value = inMode(context.environment().parameter(parameter.index()));
            // The parentheses may be syntax, as those of a list of one.
            return expr.span().to() - expr.span().from() == 1 ? value : parenthesised(value);
        } else if (expr instanceof Expr.Subquery subquery) {
            return new SubqueryBinder(context, scope, subquery, false).value();
        } else if (expr instanceof Expr.Window window) {
            return new WindowBinder(this, window).bind();
        }
        Forms forms = new Forms(context.source());
        Forms.Quantifier quantifier = forms.quantifier(expr);
        List<List<Expr>> rows = RowComparison.rows(forms, expr);
        if (quantifier != null) {
            return quantified(expr, quantifier, inAggregate);
        } else if (rows != null) {
            return rows((Expr.Call) expr, rows, inAggregate);
        }
        Context.Findings findings = context.findings();
        long own = findings.ownColumns;
        long outer = findings.outerColumns;
        List<Term> operands = bind(expr.children(), inAggregate || expr instanceof Expr.Aggregate);
        if (expr instanceof Expr.Aggregate && findings.ownColumns == own && findings.outerColumns > outer) {
            findings.outerAggregates++;
        }
        return combine(
                expr,
                expr instanceof Expr.Call call && !context.environment().rules().mariadb()
                        ? typed(call, operands)
                        : operands);
    }

    private List<Term> bind(List<Expr> all, boolean inAggregate) throws SqlException, IOException {
        List<Term> terms = new ArrayList<>();
        for (Expr expr : all) {
            terms.add(bind(expr, inAggregate));
        }
        return terms;
    }

    private Term quantified(Expr expr, Forms.Quantifier quantifier, boolean inAggregate)
            throws SqlException, IOException {
        List<Expr> children = expr.children();
        boolean exists = children.size() == 1;
        List<Term> left = exists ? List.of() : bind(new Forms(context.source()).row(children.get(0)), inAggregate);
        SubqueryBinder binder =
                new SubqueryBinder(context, scope, (Expr.Subquery) children.get(children.size() - 1), exists);
        SubqueryBinder.Trial trial = binder.trial();
        Term query = trial.plain();
        if (query == null || !left.stream().allMatch(Term::isPlain)) {
            context.meet(Stream.concat(left.stream(), Stream.ofNullable(query)).toList(), false);
            return binder.quantified(trial, quantifier, left);
        }
        List<Term> operands = exists
                ? List.of(query)
                : List.of(left.size() == 1 ? left.get(0) : combine(children.get(0), left), query);
        Term.Opaque plain = Term.Opaque.around(text(expr, operands), operands);
        return left.stream().anyMatch(term -> term.has(Trait.AGGREGATE))
                ? SubqueryBinder.openable(plain, () -> binder.quantified(trial, quantifier, left))
                : plain;
    }

    private Term rows(Expr.Call call, List<List<Expr>> rows, boolean inAggregate) throws SqlException, IOException {
        List<List<Term>> values = new ArrayList<>();
        for (List<Expr> row : rows) {
            values.add(bind(row, inAggregate));
        }
        if (!values.stream().flatMap(List::stream).allMatch(Term::isPlain)) {
            values.forEach(row -> context.meet(row, false));
            return new RowComparison(this).of(call.name(), values);
        }
        List<Term> operands = new ArrayList<>();
        for (List<Term> row : values) {
            operands.add(combine(call.children().get(operands.size()), row));
        }
        return Term.Opaque.around(text(call, operands), operands);
    }

    /** One that is not all plain. */
    Term comparison(String operator, List<Term> operands) throws SqlException, IOException {
        List<Term> ranked = new Bands(context).ranked(operands);
        if (context.isTrial() || ranked.size() != 2 || operator.endsWith("IN")) {
            return new Term.Call(operator, ranked, null);
        }
        Origin.Source origin = scope.own().origin();
        List<Term> both = new Likeness(context)
                .comparable(
                        operator, new Likeness.Side(ranked.get(0), origin), new Likeness.Side(ranked.get(1), origin));
        return new Term.Call(operator, both, null);
    }

    private String text(Expr expr, List<Term> operands) throws SqlException {
        Edits edits = context.edits();
        for (int i = 0; i < operands.size(); i++) {
            edits.put(expr.children().get(i).span(), operands.get(i).sql());
        }
        return edits.apply(expr.span());
    }

    private Term inMode(Term value) {
        return value instanceof Term.Constant text
                        && text.kind() == Expr.Literal.Kind.STRING
                        && text.value().isEmpty()
                        && context.source().dialect().modes().contains("EMPTY_STRING_IS_NULL")
                ? new Term.Constant(Expr.Literal.Kind.NULL, "", text.sql())
                : value;
    }

    /** The operands, with the types that MySQL gives to the parameters among them. */
    private static List<Term> typed(Expr.Call call, List<Term> operands) {
        if (call.children().stream().noneMatch(Expr.Parameter.class::isInstance)) {
            return operands;
        }
        Term.Call shape = new Term.Call(call.name(), operands, null);
        boolean numeric = IntStream.range(0, operands.size())
                .anyMatch(i -> !(call.children().get(i) instanceof Expr.Parameter)
                        && (call.name().matches("[-+*/]|DIV|MOD")
                                || (!operands.get(i).isPlain() && !Shipping.isCondition(shape, i))));
        return IntStream.range(0, operands.size())
                .mapToObj(i -> numeric && call.children().get(i) instanceof Expr.Parameter
                        ? Parameters.besideNumber(operands.get(i))
                        : operands.get(i))
                .toList();
    }

    /** As in {@code ? = '' OR salary > ?}. No collation takes digits for nothing, so the server need not hear them. */
    private static boolean testsNumberForEmpty(Expr expr, List<Term> operands) {
        return expr instanceof Expr.Call call
                && call.name().matches("=|<>")
                && operands.stream()
                        .allMatch(operand ->
                                operand instanceof Term.Constant text && text.kind() == Expr.Literal.Kind.STRING)
                && operands.stream().anyMatch(Shipping::holdsNumber)
                && operands.stream()
                        .anyMatch(operand -> ((Term.Constant) operand).value().isEmpty());
    }

    private Term combine(Expr expr, List<Term> operands) throws SqlException, IOException {
        if (asksOnlyForNull(expr)
                && stored
                && operands.get(0) instanceof Term.Cell cell
                && Layout.of(cell.field()).showsNull()) {
            return combine(expr, List.of(Term.Opaque.column(cell.stored())));
        }
        if (testsNumberForEmpty(expr, operands)) {
            String name = ((Expr.Call) expr).name();
            return new Term.Call(
                    name, List.of(Term.Constant.number("0"), Term.Constant.number("1")), "(0 " + name + " 1)");
        }
        String sql = operands.stream().allMatch(Term::isPlain) ? text(expr, operands) : null;
        if (sql == null) {
            Term.Call shape = new Term.Call(expr instanceof Expr.Call call ? call.name() : "", operands, null);
            context.meet(
                    IntStream.range(0, operands.size())
                            .filter(i -> !Shipping.isCondition(shape, i))
                            .mapToObj(operands::get)
                            .toList(),
                    shape.name().matches("[*/]|CONCAT"));
        }
        Term special = sql == null ? ofTexts(expr, operands) : null;
        special = special == null ? strict(expr, operands, sql) : special;
        if (special != null) {
            return special;
        } else if (sql == null
                && expr instanceof Expr.Call call
                && Shipping.isComparison(new Term.Call(call.name(), operands, null))) {
            return comparison(call.name(), operands);
        } else if (expr instanceof Expr.Call call && Formulas.knows(call.name(), operands.size())) {
            return call.name().equals("CASE OF")
                    ? searchedCase(operands, sql)
                    : new Term.Call(call.name(), operands, sql);
        } else if (expr instanceof Expr.Call call
                && Formulas.knowsText(call.name(), operands.size())
                && (sql == null
                        || operands.stream().anyMatch(term -> term.has(Trait.AGGREGATE) || term.has(Trait.WINDOW)))) {
            return new Term.Call(call.name(), operands, sql);
        } else if (expr instanceof Expr.Cast cast) {
            return new Term.Cast(operands.get(0), cast.type(), sql);
        } else if (expr instanceof Expr.Aggregate aggregate) {
            if (operands.stream().anyMatch(operand -> operand.has(Trait.AGGREGATE))) {
                throw Errors.misplacedAggregate();
            } else if (sql == null && aggregate.distinct() && aggregate.name().equals("COUNT")) {
                return new Term.Aggregate("COUNT", true, new Bands(context).keys(operands), null);
            }
            return new Term.Aggregate(aggregate.name(), aggregate.distinct(), operands, sql);
        } else if (sql == null && context.isTrial()) {
            return SubqueryBinder.UNREADY;
        } else if (sql == null) {
            throw Refusal.OPERATION.of(describe(expr));
        }
        // Equal terms are asked for once, so a call that may give another value gets a text of its own.
        String own = Traits.isRepeated(context.source(), expr) ? "/*" + context.findings().volatiles + "*/" : "";
        Term opaque = Term.Opaque.around(sql + own, operands, Traits.of(context.source(), expr, operands));
        context.findings().volatiles += opaque.has(Trait.VOLATILE) ? 1 : 0;
        return opaque;
    }

    /** For operands that are not all plain. Null unless it hands one on, or may compare {@link Bands}. */
    private @Nullable Term ofTexts(Expr expr, List<Term> operands) throws SqlException, IOException {
        Bands bands = new Bands(context);
        if (expr instanceof Expr.Aggregate extreme && extreme.name().matches("MIN|MAX")) {
            return operands.get(0).has(Trait.AGGREGATE) ? null : bands.extreme(extreme.name(), operands.get(0));
        } else if (!(expr instanceof Expr.Call call) || operands.get(0).isPlain()) {
            return null;
        } else if (call.name().equals("ANY_VALUE")
                && stored
                && operands.size() == 1
                && !context.environment().rules().mariadb()) {
            return operands.get(0) instanceof Term.Cell cell && cell.field().packing() == null
                    ? new Term.Cell("ANY_VALUE(" + cell.stored() + ")", cell.field(), cell.type())
                    : null;
        } else if (call.name().equals("CASE OF")) {
            return bands.simpleCase(operands);
        } else {
            return call.name().equals("FIELD") ? bands.field(operands) : null;
        }
    }

    /** Null unless it is a {@link Strict} function of a plain value that the proxy may have to choose. */
    private @Nullable Term strict(Expr expr, List<Term> operands, @Nullable String sql) throws SqlException {
        if (expr instanceof Expr.Call call && call.name().equals("DATEDIFF") && Strict.isDifference(operands)) {
            return Strict.difference(operands, sql);
        }
        int place = Strict.subject(new Forms(context.source()), expr, operands);
        Term core = place < 0 ? Term.Constant.NULL : Relay.core(operands.get(place));
        Term chosen = Strict.chosen(core);
        if (!core.isPlain()
                || !core.has(Trait.COLUMN)
                || (chosen == null && (sql != null || core.has(Trait.AGGREGATE)))) {
            return null;
        }
        List<Term> inside = new ArrayList<>(operands);
        inside.set(place, parenthesised(core));
        String whole = sql == null ? text(expr, inside) : sql;
        if (chosen == null) {
            return Relay.within(operands.get(place), same -> Term.Opaque.around(whole, inside));
        }
        inside.set(place, parenthesised(chosen));
        String ofRow = text(expr, inside);
        return Relay.within(operands.get(place), same -> Strict.of((Term.Aggregate) core, ofRow, whole));
    }

    /** The server sees which cells are NULL. */
    private static boolean asksOnlyForNull(Expr expr) {
        return expr.children().size() == 1
                && ((expr instanceof Expr.Call call
                                && Set.of("IS NULL", "IS NOT NULL", "ISNULL").contains(call.name()))
                        || (expr instanceof Expr.Aggregate count && count.name().equals("COUNT") && !count.distinct()));
    }

    /** So that the server, with its collations, can make those of the choices that are plain. */
    private static Term searchedCase(List<Term> operands, @Nullable String sql) {
        Term subject = operands.get(0);
        boolean plainChoices = IntStream.range(1, operands.size() - 1)
                .allMatch(i -> i % 2 == 0 || operands.get(i).isPlain());
        if (!subject.isPlain() || subject.has(Trait.WILD) || !plainChoices) {
            return new Term.Call("CASE OF", operands, sql);
        }
        List<Term> searched = new ArrayList<>(operands.subList(1, operands.size()));
        for (int i = 0; i + 1 < searched.size(); i += 2) {
            Term value = searched.get(i);
            String test = "(" + subject.sql() + ") = (" + value.sql() + ")";
            searched.set(i, new Term.Call("=", List.of(subject, value), test));
        }
        return new Term.Call("CASE", searched, sql);
    }

    private String describe(Expr expr) {
        return Forms.ownTokens(expr).stream()
                .map(context.source().tokens()::get)
                .filter(token ->
                        (token.mayBeName() || token.kind() == Token.Kind.SYMBOL) && !token.is("(") && !token.is(")"))
                .map(token -> token.is(",") ? "a row comparison" : token.value().toUpperCase(Locale.ROOT))
                .findFirst()
                .orElse("this operator");
    }

    /** The term, with text that can stand anywhere. */
    static Term parenthesised(Term term) {
        if (!term.isPlain()) {
            return term;
        }
        String sql = "(" + term.sql() + ")";
        if (term instanceof Term.Constant constant) {
            return new Term.Constant(constant.kind(), constant.value(), sql);
        } else if (term instanceof Term.Call call) {
            return new Term.Call(call.name(), call.operands(), sql);
        } else if (term instanceof Term.Cast cast) {
            return new Term.Cast(cast.operand(), cast.type(), sql);
        }
        if (term instanceof Term.Aggregate aggregate) {
            return new Term.Aggregate(
                    aggregate.name(),
                    aggregate.distinct(),
                    aggregate.operands(),
                    aggregate.name().endsWith(" BY") ? sql : aggregate.sql());
        }
        return term instanceof Term.Opaque opaque ? new Term.Opaque(sql, opaque.traits()) : term;
    }
}
