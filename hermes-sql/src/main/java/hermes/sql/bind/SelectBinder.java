package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block.Clause;
import hermes.sql.bind.Block.Output;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one SELECT. */
final class SelectBinder {
    private final Context context;
    private final Query.Select select;
    private final Use use;
    private final Edits edits;
    private final SelectList list = new SelectList();
    private boolean allKnown = true;

    SelectBinder(Context context, Query.Select select, Use use) {
        this.context = context;
        this.select = select;
        this.use = use;
        this.edits = context.edits();
    }

    Nested bind(@Nullable Scope outer, String with) throws SqlException, IOException {
        From from = select.from();
        String locking = select.locking().isEmpty() ? use.locking() : context.text(select.locking());
        // The tables that OF names are not those inside a view.
        FromBinder tables = new FromBinder(
                context, outer, locking.replaceFirst("(?is)\\s+OF\\s.*?(?=\\sNOWAIT$|\\sSKIP LOCKED$|$)", ""));
        boolean withoutOrder = (use.ordered() || select.limit() != null)
                && select.order().isEmpty()
                && select.groups().isEmpty();
        Scope scope = from == null ? Scope.EMPTY.inside(outer) : tables.bind(from, withoutOrder);
        edits.putAll(tables.edits());
        for (Query.Item item : select.items()) {
            item(item, scope);
        }
        if (allKnown
                && !use.names().isEmpty()
                && use.names().size() != list.outputs().size()) {
            throw Errors.columnListLength();
        }
        ClauseBinder clauses = new ClauseBinder(context, scope, list, edits);
        List<Term> where = new ArrayList<>(clauses.where(select.where()));
        where.addAll(tables.conditions());
        List<Clause> groups = clauses.groups(select.groups());
        List<Clause> having = clauses.having(select.having(), groups);
        clauses.windows(select.windows());
        List<Clause> order = clauses.order(select.order());
        List<Term> terms = list.outputs().stream().map(Output::term).toList();
        boolean grouped = !groups.isEmpty()
                || Stream.concat(
                                terms.stream(),
                                Stream.concat(having.stream(), order.stream()).map(Clause::term))
                        .anyMatch(term -> term.has(Term.Trait.AGGREGATE));
        Block block = new Block(
                new Block.With(with, context.withClause(0)),
                options(),
                list.outputs(),
                from == null ? "" : "FROM " + edits.apply(from.span()),
                tables.inner(),
                where,
                grouped ? groups : null,
                having,
                hasOption("DISTINCT") || hasOption("DISTINCTROW") ? terms : List.of(),
                order,
                clauses.limit(select.limit(), hasOption("SQL_CALC_FOUND_ROWS")),
                locking);
        List<String> labels =
                allKnown ? list.outputs().stream().map(Output::label).toList() : null;
        if (block.isPlain()) {
            Nested nested = Nested.of(
                    edits.apply(select.span()) + ending(block),
                    block,
                    use.names().isEmpty() ? labels : use.names(),
                    use.table());
            // A block has no place for these.
            return select.rollup() || hasWindowClause()
                    ? new Nested(nested.sql(), null, nested.labels(), nested.traits())
                    : nested;
        } else if (select.rollup() || hasWindowClause()) {
            throw Refusal.CLAUSE.of(select.rollup() ? "ROLLUP" : "a WINDOW clause");
        } else if (!allKnown) {
            throw Refusal.CLAUSE.of("a star over a recursive query");
        }
        return Nested.of(null, block, labels, use.table());
    }

    /** What a plain query needs at its end to mean the same where it now stands. */
    private String ending(Block block) {
        if (select.from() == null || !select.locking().isEmpty()) {
            return "";
        }
        // MariaDB follows the order of a view, and ignores that of a derived table without a limit.
        boolean limit = use.kind() == Use.Kind.VIEW
                && use.ordered()
                && context.environment().rules().mariadb()
                && !block.order().isEmpty()
                && !block.limit().isGiven();
        String locking = context.findings().latest ? "LOCK IN SHARE MODE" : use.locking();
        return (limit ? " LIMIT " + Block.Limit.ALL : "") + (locking.isEmpty() ? "" : " " + locking);
    }

    private boolean hasWindowClause() {
        return IntStream.range(select.span().from(), select.span().to())
                .anyMatch(i ->
                        context.source().has(i, "WINDOW") && context.source().has(i + 2, "AS", "("));
    }

    private void item(Query.Item item, Scope scope) throws SqlException, IOException {
        if (item instanceof Query.Star star) {
            star(star, scope);
            return;
        }
        Query.Value value = (Query.Value) item;
        Term term = new ExpressionBinder(context, scope, "field list").bind(value.expr());
        if (use.exists() && !term.isPlain() && !term.has(Term.Trait.AGGREGATE) && onlyRowsCount()) {
            term = Term.Constant.number("1");
        }
        boolean changed = !context.text(value.expr().span()).equals(term.sql());
        Output output = add(term, value.label(), value.alias() != null);
        if (term.isPlain() && (changed || !output.label().equals(value.label()))) {
            edits.put(item.span(), term.sql() + " AS " + Quoting.name(output.label()));
        }
    }

    /** Whether nothing else in the query could depend on its select list. */
    private boolean onlyRowsCount() {
        return select.groups().isEmpty()
                && select.having() == null
                && select.order().isEmpty()
                && select.limit() == null;
    }

    private void star(Query.Star star, Scope scope) throws SqlException {
        List<Scope.Table> tables = scope.tables(star.qualifier());
        if (tables.isEmpty()) {
            throw Errors.unknownTable(String.join(".", star.qualifier()));
        }
        boolean standsIn = tables.stream().anyMatch(Scope.Table::standsIn);
        if (standsIn && use.exists() && onlyRowsCount()) {
            add(Term.Constant.number("1"), "1", false);
            return;
        }
        if (standsIn) {
            context.involve();
        }
        allKnown &= tables.stream().allMatch(Scope.Table::complete);
        List<Output> outputs = new ArrayList<>();
        for (Scope.Entry entry : scope.columns(star.qualifier())) {
            if (entry.visible()) {
                outputs.add(add(entry.use(), entry.name(), false));
            }
        }
        if ((standsIn || !use.names().isEmpty())
                && allKnown
                && outputs.stream().allMatch(output -> output.term().isPlain())) {
            edits.put(star.span(), outputs.stream().map(Output::item).collect(Collectors.joining(", ")));
        }
    }

    private Output add(Term term, String name, boolean aliased) {
        int index = list.outputs().size();
        String label = index < use.names().size() ? use.names().get(index) : name;
        Output output = new Output(term, label, aliased || use.table() || !label.equals(name) ? label : null);
        list.add(name, output);
        return output;
    }

    private boolean hasOption(String word) {
        return IntStream.range(select.options().from(), select.options().to())
                .anyMatch(i -> context.source().has(i, word));
    }

    private String options() {
        return IntStream.range(select.options().from(), select.options().to())
                .filter(i -> Stream.of("DISTINCT", "DISTINCTROW", "ALL", "SQL_CALC_FOUND_ROWS")
                        .noneMatch(word -> context.source().has(i, word)))
                .mapToObj(i -> context.text(new Span(i, i + 1)) + " ")
                .collect(Collectors.joining());
    }
}
