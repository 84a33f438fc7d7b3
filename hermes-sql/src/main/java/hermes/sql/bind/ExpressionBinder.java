package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Term.Trait;
import hermes.sql.layout.Layout;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Token;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formulas;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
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
        if (expr instanceof Expr.Name name) {
            Term alias = aliases.find(name, inAggregate);
            return alias != null ? alias : column(name);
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
            return new QueryBinder(context).subquery(subquery, scope);
        }
        Context.Findings findings = context.findings();
        long own = findings.ownColumns;
        long outer = findings.outerColumns;
        List<Term> operands = new ArrayList<>();
        for (Expr child : expr.children()) {
            operands.add(bind(child, inAggregate || expr instanceof Expr.Aggregate));
        }
        if (expr instanceof Expr.Aggregate && findings.ownColumns == own && findings.outerColumns > outer) {
            findings.outerAggregates++;
        }
        return combine(
                expr,
                expr instanceof Expr.Call call && !context.environment().rules().mariadb()
                        ? typed(call, operands)
                        : operands);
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

    private Term combine(Expr expr, List<Term> operands) throws SqlException {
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
        String sql = null;
        if (operands.stream().allMatch(Term::isPlain)) {
            Edits edits = context.edits();
            for (int i = 0; i < operands.size(); i++) {
                edits.put(expr.children().get(i).span(), operands.get(i).sql());
            }
            sql = edits.apply(expr.span());
        }
        if (expr instanceof Expr.Call call && Formulas.knows(call.name(), operands.size())) {
            return call.name().equals("CASE OF")
                    ? searchedCase(operands, sql)
                    : new Term.Call(call.name(), operands, sql);
        } else if (sql == null && expr instanceof Expr.Call call && Formulas.knowsText(call.name(), operands.size())) {
            return new Term.Call(call.name(), operands, null);
        } else if (expr instanceof Expr.Cast cast) {
            return new Term.Cast(operands.get(0), cast.type(), sql);
        } else if (expr instanceof Expr.Aggregate aggregate) {
            if (operands.stream().anyMatch(operand -> operand.has(Trait.AGGREGATE))) {
                throw Errors.misplacedAggregate();
            }
            return new Term.Aggregate(aggregate.name(), aggregate.distinct(), operands, sql);
        } else if (sql == null) {
            throw Refusal.OPERATION.of(describe(expr));
        }
        return Term.Opaque.around(sql, operands, Traits.of(context.source(), expr, operands));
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
        if (expr instanceof Expr.Window) {
            return "a window function";
        }
        return Traits.ownTokens(expr).stream()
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
        return term instanceof Term.Opaque opaque ? new Term.Opaque(sql, opaque.traits()) : term;
    }

    /** A name that is no column is an error here, since the server would hear the constant beside a mistyped one. */
    private Term column(Expr.Name name) throws SqlException, IOException {
        List<String> parts = name.parts();
        String written = context.text(name.span());
        boolean own = true;
        for (Scope around = scope; around != null; around = around.outer(), own = false) {
            List<Scope.Entry> found = around.find(parts);
            if (found.size() > 1) {
                throw Errors.ambiguous(String.join(".", parts), clause);
            } else if (found.size() == 1) {
                Term term = found.get(0).use();
                context.findings().ownColumns += own ? 1 : 0;
                context.findings().outerColumns += own ? 0 : 1;
                if (!own && (term.has(Trait.PASTED) || term instanceof Term.Inner)) {
                    throw Refusal.SUBQUERY.of("a derived table that a subquery refers to");
                }
                if (found.get(0).asWritten() && term instanceof Term.Opaque opaque) {
                    return new Term.Opaque(written, opaque.traits());
                }
                context.involve();
                return name.span().to() - name.span().from() > 2 * parts.size() - 1 ? parenthesised(term) : term;
            } else if (around.tables(parts.subList(0, parts.size() - 1)).stream()
                    .anyMatch(table -> !table.complete())) {
                return Term.Opaque.column(written);
            }
        }
        if (!isInvisible(parts)) {
            throw Errors.unknownColumn(
                    String.join(".", parts),
                    context.environment().rules().mariadb() ? Errors.inMariadb(clause) : clause);
        }
        return Term.Opaque.column(written);
    }

    private boolean isInvisible(List<String> parts) throws SqlException, IOException {
        for (Scope around = scope; around != null; around = around.outer()) {
            for (Scope.Table table : around.tables(parts.subList(0, parts.size() - 1))) {
                String ordinary = table.ordinary();
                if (ordinary != null && context.environment().hasInvisible(ordinary, parts.get(parts.size() - 1))) {
                    return true;
                }
            }
        }
        return false;
    }
}
