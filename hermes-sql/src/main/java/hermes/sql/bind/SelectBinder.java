package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one SELECT. */
final class SelectBinder {
    private final Context context;
    private final Query.Select select;
    private final Use use;
    private final Rollup.@Nullable Level level;
    private final Edits edits;
    private final SelectList list = new SelectList();
    private boolean allKnown = true;

    /** The keys of GROUP BY, as they are written. */
    private List<Clause> keys = List.of();

    /** @param level null but for one of the queries that stand for a ROLLUP */
    SelectBinder(Context context, Query.Select select, Use use, Rollup.@Nullable Level level) {
        this.level = level;
        this.context = context;
        this.select = select;
        this.use = use;
        this.edits = context.edits();
    }

    Nested bind(@Nullable Scope outer, String with) throws SqlException, IOException {
        Input input = input(outer);
        Block block = block(input, with);
        List<String> labels =
                allKnown ? list.outputs().stream().map(Output::label).toList() : null;
        if (block.isPlain() && !use.opened()) {
            String sql = edits.apply(select.span()) + ending(block);
            Nested nested = Nested.of(sql, block, use.names().isEmpty() ? labels : use.names(), use.table());
            // A block has no place for ROLLUP.
            return select.rollup() ? nested.asText(Map.of()) : nested;
        } else if (!allKnown) {
            throw Refusal.CLAUSE.of("a star over a recursive query");
        }
        Block whole = select.rollup() ? new Rollup(context, select, use).bind(block, keys, input, with) : block;
        return Nested.of(null, whole, labels, use.table());
    }

    /** A query's tables. */
    record Input(FromBinder tables, Scope scope) {}

    private Input input(@Nullable Scope outer) throws SqlException, IOException {
        // The tables that OF names are not those inside a view.
        String reaching = locking().replaceFirst("(?is)\\s+OF\\s.*?(?=\\sNOWAIT$|\\sSKIP LOCKED$|$)", "");
        FromBinder tables = new FromBinder(context, outer, reaching, use.keyed(), select.where());
        return new Input(tables, new ClauseBinder(context, scope(tables, outer), list, edits).narrowed(select.where()));
    }

    Block block(Input input, String with) throws SqlException, IOException {
        FromBinder tables = input.tables();
        Scope rows = input.scope();
        edits.putAll(tables.edits());
        Scope scope = rows.with(select, select.rollup() && level == null ? Rollup.Level.UNKNOWN : level);
        for (Query.Item item : select.items()) {
            item(item, scope);
        }
        if (allKnown
                && !use.names().isEmpty()
                && use.names().size() != list.outputs().size()) {
            throw Errors.columnListLength();
        }
        List<Term> where = new ArrayList<>(tables.conditions());
        where.addAll(new ClauseBinder(context, rows, list, edits).where(select.where()));
        ClauseBinder clauses = new ClauseBinder(context, scope, list, edits);
        keys = level == null ? clauses.groups(select.groups()) : level.keys();
        List<Clause> having = new ArrayList<>(clauses.having(select.having(), select.groups()));
        if (level != null && level.kept() == 0) {
            // There is no total of no rows.
            Term count = new Term.Aggregate("COUNT", false, List.of(), "COUNT(*)");
            having.add(new Clause(count, count.sql(), false));
        }
        dropWindowClause(scope);
        List<Clause> order = clauses.order(select.order());
        List<Term> terms = list.outputs().stream().map(Output::term).toList();
        boolean grouped = !keys.isEmpty()
                || Stream.concat(
                                terms.stream(),
                                Stream.concat(having.stream(), order.stream()).map(Clause::term))
                        .anyMatch(term -> term.has(Term.Trait.AGGREGATE));
        if (tables.dropsOrder()
                && !use.exists()
                && !(select.from() instanceof From.Join)
                && select.limit() != null
                && order.isEmpty()
                && !grouped) {
            throw Refusal.CLAUSE.of("a subquery and a LIMIT that goes by a view's or derived table's order");
        }
        String text = select.from() == null ? "" : edits.apply(select.from().span());

        Bands bands = new Bands(context);
        return context.counted(new Block(
                new Block.With(with, context.withClause(0)),
                options(),
                list.outputs(),
                (use.keyed() == null ? new Border() : use.keyed()).from(text),
                tables.inner(),
                where,
                grouped ? bands.clauses(level == null ? keys : keys.subList(0, level.kept())) : null,
                having,
                hasOption(context, select, "DISTINCT") || hasOption(context, select, "DISTINCTROW")
                        ? bands.keys(terms)
                        : List.of(),
                bands.clauses(order),
                clauses.limit(select.limit(), hasOption(context, select, "SQL_CALC_FOUND_ROWS")),
                locking()));
    }

    private String locking() {
        if (!select.locking().isEmpty()) {
            return context.text(select.locking());
        }
        return context.findings().latest ? "LOCK IN SHARE MODE" : use.locking();
    }

    private Scope scope(FromBinder tables, @Nullable Scope outer) throws SqlException, IOException {
        From from = select.from();
        Border keyed = use.keyed();
        if (from == null) {
            Border border = keyed == null ? new Border() : keyed;
            return Scope.EMPTY.inside(outer).with(() -> border.origin(context.withClause(0), "", ""));
        }
        boolean withoutOrder = (use.ordered() || select.limit() != null)
                && select.order().isEmpty()
                && select.groups().isEmpty();
        // A subquery must be able to name the table's plain columns on the server.
        boolean subqueries = IntStream.range(
                        select.span().from() + 1, select.span().to())
                .anyMatch(i -> context.source().has(i, "SELECT")
                        && (i < from.span().from() || i >= from.span().to()));
        return tables.bind(from, withoutOrder, keyed == null && !subqueries && !select.rollup());
    }

    /** Each window is written out where it is used, but the names of one that is not must still be checked. */
    private void dropWindowClause(Scope scope) throws SqlException, IOException {
        for (Expr expr : select.windows()) {
            context.trial(() -> new ExpressionBinder(context, scope, "window order by").bind(expr));
        }
        if (!select.windowClause().isEmpty()) {
            edits.put(select.windowClause(), "");
        }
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
        String locking = locking();
        return (limit ? " LIMIT " + Block.Limit.ALL : "") + (locking.isEmpty() ? "" : " " + locking);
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
        // The server would hear the constants of a key in any case.
        boolean key = !select.groups().isEmpty() && term.has(Term.Trait.COLUMN) && !term.has(Term.Trait.AGGREGATE);
        if (use.table() && context.findings().keepsConstants && !key && Shipping.canStay(term)) {
            context.involve();
            term = new Term.Local(term);
        }
        boolean changed = !context.text(value.expr().span()).equals(term.sql());
        Output output = add(
                term,
                value.label(),
                value.alias() != null,
                value.expr() instanceof Expr.Name name
                        ? name.parts().get(name.parts().size() - 1)
                        : "");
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
        if (level != null) {
            throw Refusal.CLAUSE.of("ROLLUP and a star");
        }
        List<Scope.Table> tables = scope.tables(star.qualifier());
        if (tables.isEmpty()) {
            throw Errors.unknownTable(String.join(".", star.qualifier()));
        }
        boolean standsIn = tables.stream().anyMatch(Scope.Table::standsIn);
        if (standsIn && use.exists() && onlyRowsCount()) {
            add(Term.Constant.number("1"), "1", false, "");
            return;
        }
        if (standsIn) {
            context.involve();
        }
        allKnown &= tables.stream().allMatch(Scope.Table::complete);
        List<Output> outputs = new ArrayList<>();
        for (Scope.Entry entry : scope.columns(star.qualifier())) {
            if (entry.visible()) {
                outputs.add(add(entry.term(), entry.name(), false, entry.name()));
            }
        }
        if ((standsIn || !use.names().isEmpty())
                && allKnown
                && outputs.stream().allMatch(output -> output.term().isPlain())) {
            edits.put(star.span(), outputs.stream().map(Output::item).collect(Collectors.joining(", ")));
        }
    }

    private Output add(Term term, String name, boolean aliased, String column) {
        int index = list.outputs().size();
        String label = index < use.names().size() ? use.names().get(index) : name;
        Output output = new Output(term, label, aliased || use.table() || !label.equals(name) ? label : null);
        list.add(name, output, column);
        return output;
    }

    static boolean hasOption(Context context, Query.Select select, String word) {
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
