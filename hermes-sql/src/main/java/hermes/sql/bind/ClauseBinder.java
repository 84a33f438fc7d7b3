package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds the clauses after FROM, each with the server's own rule for when a name is an alias. */
record ClauseBinder(Context context, Scope scope, SelectList list, Edits edits) {
    private static final BigInteger MOST_ROWS = BigInteger.valueOf(Block.Limit.ALL);

    /** Whether a name that is both a column and an alias means the alias. */
    private interface Preference {
        boolean isAlias(String name, boolean inAggregate);
    }

    /** The scope, whose subqueries are then worked out only for the rows that the plain part of a condition keeps. */
    Scope narrowed(@Nullable Expr condition) {
        return scope.with(() -> {
            List<Term> known = new ArrayList<>();
            for (Expr conjunct : ExpressionBinder.conjuncts(condition)) {
                try {
                    known.add(context.trial(() -> new ExpressionBinder(context, scope, "where clause").bind(conjunct)));
                } catch (SqlException e) {
                    // It may be about tables that are not in this scope.
                    if (!Errors.isAboutText(e)) {
                        throw e;
                    }
                }
            }
            return scope.own().origin().get().where(known);
        });
    }

    List<Term> where(@Nullable Expr condition) throws SqlException, IOException {
        List<Term> terms = new ArrayList<>();
        for (Expr conjunct : ExpressionBinder.conjuncts(condition)) {
            long outer = context.findings().outerAggregates;
            Term term = new ExpressionBinder(context, scope, "where clause").bind(conjunct);
            if (!term.isPlain() && term.has(Term.Trait.AGGREGATE) && context.findings().outerAggregates == outer) {
                throw Errors.misplacedAggregate();
            }
            edits.put(conjunct.span(), term.sql());
            terms.add(term);
        }
        return terms;
    }

    List<Clause> groups(List<Query.Order> items) throws SqlException, IOException {
        List<Clause> keys = new ArrayList<>();
        for (Query.Order item : items) {
            Clause key = item(item, "group statement", (column, inAggregate) -> false);
            if (key.term().has(Term.Trait.AGGREGATE) && !key.term().isPlain()) {
                throw Errors.of(1056, "42000", "Can't group on an aggregate");
            }
            keys.add(key);
        }
        return keys;
    }

    List<Clause> having(@Nullable Expr condition, List<Query.Order> groups) throws SqlException, IOException {
        List<Clause> conjuncts = new ArrayList<>();
        for (Expr conjunct : ExpressionBinder.conjuncts(condition)) {
            conjuncts.add(clause(
                    conjunct,
                    false,
                    "having clause",
                    (column, inAggregate) ->
                            !inAggregate && groups.stream().noneMatch(key -> isColumn(key.expr(), column))));
        }
        return conjuncts;
    }

    /** Whether a key of GROUP BY is the column of this name. */
    private boolean isColumn(Expr key, String column) {
        if (key instanceof Expr.Name name) {
            String last = name.parts().get(name.parts().size() - 1);
            return scope.find(name.parts()).isEmpty() ? list.isColumn(last, column) : last.equalsIgnoreCase(column);
        }
        return key instanceof Expr.Literal position && list.isColumn(position.value(), column);
    }

    List<Clause> order(List<Query.Order> items) throws SqlException, IOException {
        List<Clause> keys = new ArrayList<>();
        for (Query.Order item : items) {
            keys.add(item(item, "order clause", (column, inAggregate) -> item.expr() instanceof Expr.Name));
        }
        return keys;
    }

    Block.Limit limit(Query.@Nullable Limit limit, boolean countsAll) throws SqlException, IOException {
        if (limit == null) {
            return new Block.Limit(0, Block.Limit.NONE.count(), countsAll);
        }
        return new Block.Limit(limit.offset() == null ? 0 : rows(limit.offset()), rows(limit.count()), countsAll);
    }

    private long rows(Expr expr) throws SqlException, IOException {
        Term term = new ExpressionBinder(context, Scope.EMPTY, "limit").bind(expr);
        // Some drivers bind every number as a DOUBLE or a string.
        Matcher digits = Pattern.compile("(\\d{1,20})(\\.0*(E0)?)?")
                .matcher(term instanceof Term.Constant constant ? constant.value() : "");
        if (!digits.matches()) {
            throw Errors.wrongLimit();
        }
        edits.put(expr.span(), digits.group(1));
        return new BigInteger(digits.group(1)).min(MOST_ROWS).longValueExact();
    }

    private Clause item(Query.Order item, String clause, Preference preference) throws SqlException, IOException {
        Expr expr = item.expr();
        if (expr instanceof Expr.Parameter) {
            // As a literal it would be a position.
            Term value = new ExpressionBinder(context, scope, clause).bind(expr);
            Term constant = Term.Opaque.around("COALESCE(" + value.sql() + ")", List.of());
            edits.put(expr.span(), constant.sql());
            return new Clause(constant, constant.sql(), item.descending());
        }
        if (!(expr instanceof Expr.Literal literal
                && literal.kind() == Expr.Literal.Kind.NUMBER
                && context.text(expr.span()).matches("[( ]*\\d{1,9}[) ]*")
                && scope.tables().stream().allMatch(Scope.Table::complete))) {
            return clause(expr, item.descending(), clause, preference);
        }
        int index = Integer.parseInt(literal.value()) - 1;
        if (index < 0 || index >= list.outputs().size()) {
            throw Errors.unknownColumn(literal.value(), clause);
        }
        Term term = list.outputs().get(index).term();
        return new Clause(term, term.isPlain() ? Integer.toString(list.placeOnServer(index)) : null, item.descending());
    }

    /** Bound twice: for its own clause, where the server knows the aliases, and for any other place. */
    private Clause clause(Expr expr, boolean descending, String clause, Preference preference)
            throws SqlException, IOException {
        List<Term> aliased = new ArrayList<>();
        Term term = new ExpressionBinder(
                        context,
                        scope,
                        clause,
                        (name, inAggregate) -> {
                            Output output = aliased(name, inAggregate, clause, preference);
                            Stream.ofNullable(output).map(Output::term).forEach(aliased::add);
                            return output == null ? null : ExpressionBinder.parenthesised(output.term());
                        },
                        true)
                .bind(expr);
        if (!term.isPlain()) {
            if (aliased.stream()
                    .anyMatch(output ->
                            output.isPlain() && !output.has(Term.Trait.COLUMN) && Shipping.holdsNumber(output))) {
                throw Refusal.SERVER_CONSTANT.of("an item of the select list");
            }
            return new Clause(term, null, descending);
        }
        String sql = new ExpressionBinder(
                        context,
                        scope,
                        clause,
                        (name, inAggregate) -> {
                            Output output = aliased(name, inAggregate, clause, preference);
                            if (output == null || !output.term().isPlain()) {
                                return output == null ? null : output.term();
                            }
                            return Term.Opaque.column(
                                    output.alias() == null ? context.text(name.span()) : Quoting.name(output.alias()));
                        },
                        true)
                .bind(expr)
                .sql();
        edits.put(expr.span(), sql);
        return new Clause(term, sql, descending);
    }

    private @Nullable Output aliased(Expr.Name name, boolean inAggregate, String clause, Preference preference)
            throws SqlException {
        if (name.parts().size() > 1) {
            return null;
        }
        List<Scope.Entry> columns = scope.find(name.parts());
        Term column = columns.size() == 1 ? columns.get(0).term() : null;
        return column == null || preference.isAlias(name.parts().get(0), inAggregate)
                ? list.find(name.parts().get(0), clause)
                : null;
    }
}
