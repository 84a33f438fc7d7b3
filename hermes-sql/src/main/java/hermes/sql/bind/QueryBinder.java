package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds queries of every form, in each place where one may stand. */
record QueryBinder(Context context) {
    Nested table(Query query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        Border border = new Border();
        Nested nested = bind(query, outer == null ? null : outer.behind(border), use);
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String label : nested.labels() == null ? List.<String>of() : nested.labels()) {
            if (!seen.add(label)) {
                throw Errors.duplicateColumn(label);
            }
        }
        return border.isCrossed() ? nested.asCorrelated() : nested;
    }

    /**
     * Only at its use does it show that a derived column's constant meets an amount, and the query is then bound again.
     * If it may have such tables it is surveyed first, so that the server is not asked about them.
     */
    Nested statement(Query query) throws SqlException, IOException {
        Context.Findings findings = context.findings();
        if (context.source().tokens().stream()
                        .filter(token -> token.is("SELECT"))
                        .count()
                > 1) {
            survey(query);
        }
        findings.keepsConstants = findings.constantsMet;
        Nested nested = bind(query, null, Use.RESULT);
        if (findings.keepsConstants == findings.constantsMet) {
            return nested;
        }
        findings.keepsConstants = true;
        return bind(query, null, Use.RESULT);
    }

    private void survey(Query query) throws SqlException, IOException {
        context.findings().surveying = true;
        try {
            context.trial(() -> bind(query, null, Use.RESULT));
        } catch (SqlException e) {
            // The real binding finds it again, unless it was only the survey's.
            if (!Errors.isAboutText(e)) {
                throw e;
            }
        } finally {
            context.findings().surveying = false;
        }
    }

    Nested bind(Query query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        return bind(query, outer, use, "");
    }

    /** @param with the common table expressions that the server must be sent before it */
    private Nested bind(Query query, @Nullable Scope outer, Use use, String with) throws SqlException, IOException {
        if (query instanceof Query.Select select) {
            return new SelectBinder(context, select, use, null).bind(outer, with);
        }
        return query instanceof Query.With common
                ? with(common, outer, use)
                : new CompoundBinder(context, (Query.Compound) query, use).bind(outer, with);
    }

    private static Nested recursive(Context around, Query.Named table, @Nullable Scope outer, Use use)
            throws SqlException, IOException {
        long recursions = around.findings().recursions;
        Context own = around.with(table.name(), Nested.UNKNOWN, null);
        // The server cannot be asked about a query that is not yet defined.
        Nested nested = own.trial(() -> new QueryBinder(own).table(table.query(), outer, use));
        if (around.findings().recursions == recursions) {
            return new QueryBinder(around).table(table.query(), outer, use);
        }
        return (nested.sql() != null ? nested : own.trial(() -> new RecursiveBinder(own, table, outer).bind()))
                .withMixedColumns();
    }

    /** MySQL works a common table expression out once, and the proxy may have it do so for each use. */
    private void requireDrawnOnce(Query.Named table) throws SqlException {
        Source source = context.source();
        long mentions = IntStream.range(0, source.tokens().size())
                .filter(i -> source.tokens().get(i).value().equalsIgnoreCase(table.name())
                        && !source.has(i + 1, ".")
                        && !source.has(i - 1, "AS"))
                .count();
        if (mentions > 2
                && !context.environment().rules().mariadb()
                && Sameness.isRandom(context.text(table.query().span()))) {
            throw Refusal.SUBQUERY.of("a query that would have to read random or skipped rows twice");
        }
    }

    /** An expression with encrypted values is written out wherever it is used, and only the plain ones stay. */
    private Nested with(Query.With query, @Nullable Scope outer, Use use) throws SqlException, IOException {
        Context inside = context;
        context.findings().recursive |= query.recursive();
        for (Query.Named table : query.tables()) {

            Use own = Use.of(Use.Kind.DERIVED, table.columns());
            Nested nested = query.recursive()
                    ? recursive(inside.asMoved(), table, outer, own)
                    : new QueryBinder(inside.asMoved()).table(table.query(), outer, own);
            String columns = table.columns().stream().map(Quoting::name).collect(Collectors.joining(", "));
            String head = Quoting.name(table.name()) + (columns.isEmpty() ? "" : " (" + columns + ")");
            inside = inside.with(
                    table.name(), nested, nested.sql() == null ? null : head + " AS (" + nested.sql() + ")");
        }
        String with = inside.withClause(context.common().size());
        Nested body =
                new QueryBinder(inside).bind(query.body(), outer, use, with).after(with);
        for (Query.Named table : query.tables()) {
            if (body.sql() == null
                    || Objects.requireNonNull(inside.named().get(table.name().toLowerCase(Locale.ROOT)))
                                    .sql()
                            == null) {
                requireDrawnOnce(table);
            }
        }
        boolean hides = query.tables().stream()
                .anyMatch(table -> context.named().containsKey(table.name().toLowerCase(Locale.ROOT)));
        if (hides && (body.sql() == null || context.named().values().stream().anyMatch(table -> table.sql() == null))) {
            // Text that is moved under it could mean the wrong one.
            throw Refusal.CLAUSE.of("a WITH that takes the name of one around it");
        }
        return body;
    }
}
