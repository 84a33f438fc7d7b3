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
    /** The query as a table, whose columns get these names if there are any. */
    Nested table(Query query, @Nullable Scope outer, List<String> names) throws SqlException, IOException {
        Nested nested = bind(query, outer, new SelectBinder.Use(true, names, false), "");
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String label : nested.labels() == null ? List.<String>of() : nested.labels()) {
            if (!seen.add(label)) {
                throw Errors.duplicateColumn(label);
            }
        }
        return nested;
    }

    Nested statement(Query query) throws SqlException, IOException {
        return bind(query, null, SelectBinder.Use.RESULT, "");
    }

    Term subquery(Expr.Subquery subquery, Scope outer) throws SqlException, IOException {
        context.findings().subqueries = true;
        boolean exists = context.source().has(subquery.span().from() - 1, "EXISTS");
        Nested nested = bind(subquery.query(), outer, new SelectBinder.Use(false, List.of(), exists), "");
        if (nested.sql() == null) {
            throw Refusal.SUBQUERY.of("a subquery");
        }
        Set<Term.Trait> traits = new HashSet<>(Set.of(Term.Trait.COLUMN, Term.Trait.WILD));
        Block block = nested.block();
        if (block == null || block.outputs().stream().anyMatch(output -> Shipping.isTelling(output.term()))) {
            traits.add(Term.Trait.TELLING);
        }
        return new Term.Opaque(
                context.edits().put(subquery.query().span(), nested.sql()).apply(subquery.span()), Set.copyOf(traits));
    }

    /** @param with the common table expressions that the server must be sent before it */
    private Nested bind(Query query, @Nullable Scope outer, SelectBinder.Use use, String with)
            throws SqlException, IOException {
        if (query instanceof Query.Select select) {
            return new SelectBinder(context, select, use).bind(outer, with);
        }
        return query instanceof Query.With common
                ? with(common, outer, use)
                : compound((Query.Compound) query, outer, use);
    }

    /** An expression with encrypted values is written out wherever it is used, and only the plain ones stay. */
    private Nested with(Query.With query, @Nullable Scope outer, SelectBinder.Use use)
            throws SqlException, IOException {
        Context inside = context;
        List<String> kept = new ArrayList<>();
        for (Query.Named table : query.tables()) {
            Context own = query.recursive() ? inside.with(table.name(), new Nested("", null, null)) : inside;
            Nested nested = new QueryBinder(own).table(table.query(), outer, table.columns());
            inside = inside.with(table.name(), nested);
            if (nested.sql() != null) {
                String columns = table.columns().stream().map(Quoting::name).collect(Collectors.joining(", "));
                kept.add(Quoting.name(table.name()) + (columns.isEmpty() ? "" : " (" + columns + ")") + " AS ("
                        + nested.sql() + ")");
            }
        }
        String with =
                kept.isEmpty() ? "" : (query.recursive() ? "WITH RECURSIVE " : "WITH ") + String.join(", ", kept) + " ";
        Nested body = new QueryBinder(inside).bind(query.body(), outer, use, with);
        return new Nested(body.sql() == null ? null : with + body.sql(), body.block(), body.labels());
    }

    private Nested compound(Query.Compound query, @Nullable Scope outer, SelectBinder.Use use)
            throws SqlException, IOException {
        Edits edits = context.edits();
        List<Nested> parts = new ArrayList<>();
        for (Query part : query.parts()) {
            List<String> names = parts.isEmpty() && query.order().isEmpty() ? use.names() : List.of();
            Nested nested = bind(part, outer, new SelectBinder.Use(false, names, false), "");
            if (nested.sql() == null) {
                throw Refusal.SUBQUERY.of(
                        query.parts().size() > 1 ? "a UNION, INTERSECT or EXCEPT" : "a query in parentheses");
            }
            edits.put(part.span(), context.findings().latest ? "(" + nested.sql() + ")" : nested.sql());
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
        return new Nested(
                edits.apply(query.span()),
                null,
                use.names().isEmpty() ? parts.get(0).labels() : use.names());
    }
}
