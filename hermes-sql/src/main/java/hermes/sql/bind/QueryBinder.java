package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Binds queries of every form, in each place where one may stand. */
record QueryBinder(Context context) {

    Nested table(Query query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        Nested nested = bind(query, outer, use, "");
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String label : nested.labels() == null ? List.<String>of() : nested.labels()) {
            if (!seen.add(label)) {
                throw Errors.duplicateColumn(label);
            }
        }
        return nested;
    }

    Nested statement(Query query) throws SqlException, IOException {
        return bind(query, null, Use.RESULT, "");
    }

    Term subquery(Expr.Subquery subquery, Scope outer) throws SqlException, IOException {
        context.findings().subqueries = true;
        long outerAggregates = context.findings().outerAggregates;
        boolean exists = context.source().has(subquery.span().from() - 1, "EXISTS");
        Nested nested =
                bind(subquery.query(), outer, Use.of(exists ? Use.Kind.EXISTS : Use.Kind.RESULT, List.of()), "");
        if (nested.sql() == null) {
            throw Refusal.SUBQUERY.of("a subquery");
        }
        Set<Term.Trait> traits = new HashSet<>(Set.of(Term.Trait.COLUMN, Term.Trait.WILD));
        nested.traits().forEach(traits::addAll);
        if (context.findings().outerAggregates > outerAggregates) {
            traits.add(Term.Trait.AGGREGATE);
        }
        return new Term.Opaque(
                context.edits().put(subquery.query().span(), nested.sql()).apply(subquery.span()), Set.copyOf(traits));
    }

    /** @param with the common table expressions that the server must be sent before it */
    private Nested bind(Query query, @Nullable Scope outer, Use use, String with) throws SqlException, IOException {
        if (query instanceof Query.Select select) {
            return new SelectBinder(context, select, use).bind(outer, with);
        }
        return query instanceof Query.With common
                ? with(common, outer, use)
                : compound((Query.Compound) query, outer, use);
    }

    /** An expression with encrypted values is written out wherever it is used, and only the plain ones stay. */
    private Nested with(Query.With query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        Context inside = context;
        context.findings().recursive |= query.recursive();
        for (Query.Named table : query.tables()) {
            Context own = query.recursive() ? inside.with(table.name(), Nested.UNKNOWN, null) : inside;
            Nested nested = new QueryBinder(own.asMoved())
                    .table(table.query(), outer, Use.of(Use.Kind.DERIVED, table.columns()));
            String columns = table.columns().stream().map(Quoting::name).collect(Collectors.joining(", "));
            String head = Quoting.name(table.name()) + (columns.isEmpty() ? "" : " (" + columns + ")");
            inside = inside.with(
                    table.name(), nested, nested.sql() == null ? null : head + " AS (" + nested.sql() + ")");
        }
        String with = inside.withClause(context.common().size());
        return new QueryBinder(inside).bind(query.body(), outer, use, with).after(with);
    }

    private Nested compound(Query.Compound query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        Edits edits = context.edits();
        List<Nested> parts = new ArrayList<>();
        for (Query part : query.parts()) {
            List<String> names = parts.isEmpty() && query.order().isEmpty() ? use.names() : List.of();
            Nested nested = bind(part, outer, new Use(Use.Kind.RESULT, names, true, use.locking()), "");
            if (nested.sql() == null) {
                throw Refusal.SUBQUERY.of(
                        query.parts().size() > 1 ? "a UNION, INTERSECT or EXCEPT" : "a query in parentheses");
            }
            edits.put(
                    part.span(),
                    context.findings().latest || !use.locking().isEmpty() ? "(" + nested.sql() + ")" : nested.sql());
            parts.add(nested);
        }
        // Its order names only its own columns, but may hold a query.
        Scope.Table own = new Scope.Table(null, "", List.of(), false, null, false);
        for (Query.Order order : query.order()) {
            Term term = new ExpressionBinder(context, Scope.of(own).inside(outer), "order clause").bind(order.expr());
            if (!term.isPlain()) {
                throw Refusal.SUBQUERY.of("the order of a UNION");
            }
            edits.put(order.expr().span(), term.sql());
        }
        return Nested.of(
                edits.apply(query.span()),
                parts,
                use.names().isEmpty() ? parts.get(0).labels() : use.names());
    }
}
