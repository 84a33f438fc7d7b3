package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Source;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Finds the column that a name means. A name that is no column is an error here, since the server would hear the
 * constant beside a mistyped one.
 *
 * @param clause its name in the server's messages
 */
record NameBinder(Context context, Scope scope, String clause) {
    Term column(Expr.Name name) throws SqlException, IOException {
        List<String> parts = name.parts();
        List<String> qualifier = parts.subList(0, parts.size() - 1);
        for (Scope around = scope; around != null; around = around.outer()) {
            List<Scope.Entry> found = around.find(parts);
            if (found.size() > 1) {
                throw Errors.ambiguous(String.join(".", parts), clause);
            } else if (found.size() == 1) {
                if (context.findings().depth > 0 && parts.size() == 1 && leavesSubquery(around)) {
                    // A view names an outer column with its table, so the subquery's own column has gone.
                    throw Refusal.UNREADABLE.of("a view whose subquery has no column " + parts.get(0) + " of its own");
                }
                return use(name, found.get(0), around);
            } else if (around.tables(qualifier).stream().anyMatch(table -> !table.complete())) {
                return Term.Opaque.column(context.text(name.span()));
            }
        }
        String column = parts.get(parts.size() - 1);
        for (Scope around = scope; around != null; around = around.outer()) {
            for (Scope.Table table : around.tables(qualifier)) {
                String ordinary = table.ordinary();
                if (ordinary != null && context.environment().hasInvisible(ordinary, column)) {
                    Term term = Term.Opaque.column(Quoting.name(table.alias(), column));
                    return use(name, new Scope.Entry(column, term, false, true), around);
                }
            }
        }
        Source source = context.source();
        if (scope.outer() != null
                && qualifier.isEmpty()
                && IntStream.range(1, name.span().from())
                        .anyMatch(i -> (source.has(i - 1, "AS") || source.has(i - 1, ")"))
                                && source.tokens().get(i).value().equalsIgnoreCase(column))) {
            throw Refusal.SUBQUERY.of("a statement whose subquery names the alias " + column);
        }
        throw Errors.unknownColumn(
                String.join(".", parts), context.environment().rules().mariadb() ? Errors.inMariadb(clause) : clause);
    }

    @SuppressWarnings("ReferenceEquality") // A subquery may have the same tables as the query around it.
    private boolean leavesSubquery(Scope home) {
        for (Scope inner = scope; inner != home; inner = Objects.requireNonNull(inner.outer())) {
            if (Objects.requireNonNull(inner.outer()).borders().stream().anyMatch(border -> !border.isOfJoin())) {
                return true;
            }
        }
        return false;
    }

    /** Every derived table numbers the columns that carry its cells alike. */
    private static boolean isCaptured(Term term, Scope inner) {
        return term instanceof Term.Cell cell
                && inner.tables().stream()
                        .anyMatch(table -> table.standsIn()
                                && cell.stored().startsWith(Quoting.name(table.alias()) + ".`hermes$"));
    }

    @SuppressWarnings("ReferenceEquality") // A subquery may have the same tables as the query around it.
    private Term use(Expr.Name name, Scope.Entry entry, Scope home) throws SqlException {
        Term own = entry.term();
        context.findings().ownColumns += home == scope ? 1 : 0;
        context.findings().outerColumns += home == scope ? 0 : 1;
        if (home != scope && own.all().anyMatch(part -> part.has(Trait.PASTED))) {
            throw Refusal.SUBQUERY.of("a derived table that a subquery refers to");
        } else if (home != scope
                && home.own().level() != null
                && !home.own().level().keys().isEmpty()) {
            throw Refusal.CLAUSE.of("ROLLUP and a subquery on its groups");
        }
        Deque<Scope> crossed = new ArrayDeque<>();
        for (Scope inner = scope; inner != home; inner = Objects.requireNonNull(inner.outer())) {
            if (isCaptured(own, inner)) {
                throw Refusal.SUBQUERY.of("a subquery whose derived table has the alias of one around it");
            }
            crossed.push(Objects.requireNonNull(inner.outer()));
        }
        Term term = own;
        for (Scope around : crossed) {
            for (Border border : around.borders()) {
                term = border.cross(term);
            }
        }
        if (entry.asWritten() && term.equals(own) && term instanceof Term.Opaque opaque) {
            return new Term.Opaque(context.text(name.span()), opaque.traits());
        }
        context.involve();
        boolean wrapped =
                name.span().to() - name.span().from() > 2 * name.parts().size() - 1;
        return wrapped ? ExpressionBinder.parenthesised(term) : term;
    }
}
