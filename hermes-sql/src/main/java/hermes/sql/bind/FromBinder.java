package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Query;
import hermes.sql.parse.UnreadableException;
import hermes.sql.term.Block;
import hermes.sql.term.Select;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one FROM clause. A query in it stays on the server if it can, and hands on what the proxy will need. */
final class FromBinder {
    private final Context context;
    private final @Nullable Scope outer;
    private final String locking;
    private final @Nullable Border keyed;
    private final @Nullable Expr where;
    private final Edits edits;
    private final List<Term> conditions = new ArrayList<>();

    /** Whether the clause is a single table, whose rows the proxy could then finish first. */
    private boolean alone;

    /** Whether the query leaves the order of its rows to that table. */
    private boolean keepsOrder;

    /** Whether it has a table whose order is not kept. */
    private boolean dropsOrder;

    private boolean writes;
    private @Nullable Block inner;

    /** For a write, whose own locks reach its tables. */
    FromBinder(Context context) {
        this(context, null, "", null, null);
        writes = true;
    }

    /**
     * @param locking the query's clause, which reaches the tables of a view, and of no derived table that stands for
     * one
     * @param keyed see {@link Use}
     * @param where the query's condition
     */
    FromBinder(Context context, @Nullable Scope outer, String locking, @Nullable Border keyed, @Nullable Expr where) {
        this.keyed = keyed;
        this.where = where;
        this.context = context;
        this.locking = locking;
        this.outer = outer;
        this.edits = context.edits();
    }

    /** For a write. */
    Scope bind(From from, boolean withoutOrder) throws SqlException, IOException {
        return bind(from, withoutOrder, true);
    }

    /** @param feeds whether the query could read the rows of a table that the proxy finishes as they come */
    Scope bind(From from, boolean withoutOrder, boolean feeds) throws SqlException, IOException {
        alone = feeds && !(from instanceof From.Join);
        keepsOrder = alone && withoutOrder;
        JoinBinder.Tables tables = tables(from, false, Scope.EMPTY);
        conditions.addAll(tables.conditions());
        Block fed = inner;
        String text = edits.apply(from.span());
        return tables.scope()
                .inside(outer)
                .with(() -> fed != null ? Origin.of(fed) : origin(text, keyed).where(conditions));
    }

    private Origin origin(String tables, @Nullable Border border) throws SqlException {
        return (border == null ? new Border() : border)
                .origin(context.withClause(0), tables, writes ? "FOR UPDATE" : locking);
    }

    /**
     * @param kept whether they are an outer join's kept side, which is read without the values of a query around
     * @param narrowed whether only rows that pass the query's conditions on these tables are ever asked about
     */
    private Scope withOrigin(Scope scope, String tables, boolean kept, boolean narrowed) {
        Scope own = scope.with(() -> origin(tables, kept ? null : keyed));
        return narrowed ? new ClauseBinder(context, own, new SelectList(), edits).narrowed(where) : own;
    }

    Edits edits() {
        return edits;
    }

    boolean dropsOrder() {
        return dropsOrder;
    }

    /** The conditions of joins and of inner queries that only the proxy can test. */
    List<Term> conditions() {
        return conditions;
    }

    @Nullable
    Block inner() {
        return inner;
    }

    /** @param before the tables that a lateral query may name */
    private JoinBinder.Tables tables(From from, boolean optional, Scope before) throws SqlException, IOException {
        if (from instanceof From.Join join) {
            JoinBinder.Tables left = tables(join.left(), optional || join.kind() == From.Join.Kind.RIGHT, before);
            JoinBinder.Tables right = tables(
                    join.right(),
                    optional || join.kind() == From.Join.Kind.LEFT,
                    Scope.join(before, left.scope(), List.of()));
            return new JoinBinder(context, join, outer, edits, keyed)
                    .bind(left, right, (scope, tables, kept) -> withOrigin(scope, tables, kept, kept && !optional));
        } else if (from instanceof From.Derived derived) {
            Nested query = new QueryBinder(context)
                    .table(
                            derived.query(),
                            derived.lateral() ? before.inside(outer) : outer,
                            new Use(Use.Kind.DERIVED, derived.columns(), keepsOrder, ""));
            Placed placed = place(query, null, derived.alias(), optional);
            if (query.sql() == null) {
                edits.put(from.span(), (derived.lateral() ? "LATERAL " : "") + placed.sql());
            } else {
                edits.put(derived.query().span(), query.sql());
            }
            return placed.tables();
        }
        return table((From.Table) from, optional);
    }

    private JoinBinder.Tables table(From.Table table, boolean optional) throws SqlException, IOException {
        String alias = table.alias() == null ? table.name() : table.alias();
        Nested named =
                table.database() == null ? context.named().get(table.name().toLowerCase(Locale.ROOT)) : null;
        if (named != null) {
            context.findings().recursions += named.equals(Nested.UNKNOWN) ? 1 : 0;
            Placed placed = place(named, null, alias, optional);
            edits.put(table.span(), named.sql() == null ? placed.sql() : null);
            return placed.tables();
        }
        String database = table.database() == null ? context.database() : table.database();
        if (database == null) {
            throw Errors.noDatabase();
        }
        String name = Quoting.name(database, table.name());
        Relation relation = context.environment().relation(database, table.name());
        if (relation instanceof Relation.View view) {
            context.involve();
            Placed placed = place(view(view), database, alias, optional);
            edits.put(table.span(), placed.sql());
            return placed.tables();
        }
        // A WITH elsewhere in the statement may come to stand before it.
        if (table.database() == null && (context.moved() || (!writes && context.hasWith()))) {
            edits.put(table.nameSpan(), name);
        }
        Scope.Table own = relation instanceof Relation.Table cells
                ? TableScope.of(context, cells, alias, optional)
                : ordinary(database, name, alias);
        return new JoinBinder.Tables(Scope.of(own), List.of());
    }

    private Scope.Table ordinary(String database, String name, String alias) throws SqlException, IOException {
        // Under LOCK TABLES it is known only by its alias.
        String aliased = name + " AS " + Quoting.name(alias);
        List<String> names = context.environment().columns(aliased);
        List<Column> described = context.environment().describe("SELECT * FROM " + aliased);
        List<Scope.Entry> columns = new ArrayList<>();
        for (String column : names == null ? List.<String>of() : names) {
            boolean quotient = described != null && mayBeQuotient(described.get(columns.size()));
            Set<Term.Trait> traits =
                    quotient ? Set.of(Term.Trait.COLUMN, Term.Trait.INEXACT) : Set.of(Term.Trait.COLUMN);
            columns.add(new Scope.Entry(column, new Term.Opaque(Quoting.name(alias, column), traits), true, true));
        }
        return new Scope.Table(database, alias, columns, names != null, aliased, false);
    }

    /** The server gives no database for a view's expression, and the BINARY flag only if it merges the view. */
    private boolean mayBeQuotient(Column column) {
        return column.type() == FieldType.NEWDECIMAL
                && column.database().length() == 0
                && (column.flags() & Column.BINARY_FLAG) != 0
                && column.decimals() >= context.environment().rules().divisionDigits();
    }

    private Nested view(Relation.View view) throws SqlException, IOException {
        Context own = ViewText.context(context, view);
        context.findings().depth++;
        try {
            if (Parser.parse(own.source()) instanceof Query query) {
                return new QueryBinder(own)
                        .table(query, null, new Use(Use.Kind.VIEW, view.columns(), keepsOrder, locking));
            }
            throw Refusal.UNREADABLE.of("the view " + view.name());
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(e.getMessage() + ", in the view " + view.name() + ",");
        } finally {
            context.findings().depth--;
        }
    }

    /** A query's columns, and its text as a derived table. */
    private record Placed(JoinBinder.Tables tables, String sql) {}

    private Placed place(Nested query, @Nullable String database, String alias, boolean optional)
            throws SqlException, IOException {
        List<String> labels = query.labels() == null ? List.of() : query.labels();
        List<Term> terms = new ArrayList<>();
        labels.forEach(label -> terms.add(new Term.Opaque(Quoting.name(alias, label), query.traitsOf(terms.size()))));
        query.cells().forEach((i, cell) -> terms.set(i, Term.carried(cell, Quoting.name(alias, labels.get(i)))));
        Environment.Export export = query.sql() == null ? export(query, alias, optional, terms) : null;
        String sql = export == null ? query.sql() : export.select().sql();
        List<Scope.Entry> columns = new ArrayList<>();
        // A derived table that stands for a view cannot be named with its database.
        boolean asWritten = inner == null && database == null;
        labels.forEach(label -> columns.add(new Scope.Entry(label, terms.get(columns.size()), true, asWritten)));
        Scope.Table table = new Scope.Table(
                database,
                alias,
                columns,
                query.labels() != null,
                null,
                query.sql() == null || database != null || !query.cells().isEmpty());
        return new Placed(
                new JoinBinder.Tables(Scope.of(table), export == null ? List.of() : export.conditions()),
                "(" + sql + ") AS " + Quoting.name(alias));
    }

    /** Also replaces the terms of those of the query's columns that the server cannot work out. */
    private Environment.Export export(Nested query, String alias, boolean optional, List<Term> terms)
            throws SqlException, IOException {
        Block block = Objects.requireNonNull(query.block());
        boolean sorted = keepsOrder && !block.order().isEmpty() && !query.correlated();
        dropsOrder |= !sorted && !block.order().isEmpty();
        Environment.Export export = sorted ? null : context.export(block);
        if (query.correlated() && (export == null || block.hasSides())) {
            throw Refusal.DERIVED.of(alias);
        } else if (export == null && alone) {
            inner = block.feeding(context.withClause(0), locking);
            for (int i = 0; i < terms.size(); i++) {
                terms.set(i, fromInner(block, block.outputs().get(i).term()));
            }
            return new Environment.Export(new Select("", "", Map.of(), ""), Map.of(), List.of());
        }
        String table = Quoting.name(alias) + ".";
        boolean stored = isStored(block);
        Environment.Export named =
                (export == null ? StandIn.held(context, block, stored) : export).renamed(name -> table + name);
        String present = Quoting.name(alias, Environment.Export.PRESENT);
        named.outputs().forEach((i, term) -> {
            Term kept = !stored || term.isInput() || export == null ? term : new Term.Stored(term, null);
            terms.set(i, optional && export != null ? TableScope.ifPresent(present, kept) : kept);
        });
        return named;
    }

    /** Whether the server would keep its rows in a table. MySQL also does so for a correlated subquery's sake. */
    private boolean isStored(Block block) {
        return !block.isMergeable()
                || (!context.environment().rules().mariadb()
                        && block.outputs().stream()
                                .flatMap(output -> output.term().all())
                                .anyMatch(term -> term instanceof Term.Subquery
                                        && !term.operands().isEmpty()));
    }

    /** Its arithmetic is done again outside, so that its hidden digits are there. */
    private static Term merged(Term term) throws SqlException {
        if (term instanceof Term.Call || term instanceof Term.Cast) {
            return term.withOperands(FromBinder::merged);
        }
        return term.isPlain() ? term : new Term.Inner(term);
    }

    /** What stands for an output of a query whose rows the proxy finishes. */
    private static Term fromInner(Block block, Term output) throws SqlException {
        if (Shipping.hasHiddenDigits(output) && block.isMergeable()) {
            return merged(output);
        } else if (output instanceof Term.Call && !output.isPlain() && !block.isMergeable()) {
            return new Term.Inner(new Term.Stored(output, null));
        } else if (!output.isPlain()
                || Shipping.hasHiddenDigits(output)
                || Stream.of(Term.Trait.AGGREGATE, Term.Trait.WINDOW, Term.Trait.WILD)
                        .anyMatch(output::has)) {
            return new Term.Inner(output);
        }
        Set<Term.Trait> traits = new HashSet<>(Traits.ofColumn(output, false));
        traits.add(Term.Trait.PASTED);
        return new Term.Opaque("(" + output.sql() + ")", Set.copyOf(traits));
    }
}
