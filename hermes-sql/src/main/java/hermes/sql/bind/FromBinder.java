package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Query;
import hermes.sql.parse.UnreadableException;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one FROM clause. A query in it stays on the server if it can, and hands on what the proxy will need. */
final class FromBinder {
    private final Context context;
    private final @Nullable Scope outer;
    private final String locking;
    private final Edits edits;
    private final List<Term> conditions = new ArrayList<>();

    /** Whether the clause is a single table, whose rows the proxy could then finish first. */
    private boolean alone;

    /** Whether the query leaves the order of its rows to that table. */
    private boolean keepsOrder;

    private @Nullable Block inner;

    /** For a write, whose own locks reach its tables. */
    FromBinder(Context context) {
        this(context, null, "");
    }

    /**
     * @param locking the query's clause, which reaches the tables of a view, and of no derived table that stands for
     * one
     */
    FromBinder(Context context, @Nullable Scope outer, String locking) {
        this.context = context;
        this.locking = locking;
        this.outer = outer;
        this.edits = context.edits();
    }

    Scope bind(From from, boolean withoutOrder) throws SqlException, IOException {
        alone = !(from instanceof From.Join);
        keepsOrder = alone && withoutOrder;
        return bind(from, false, Scope.EMPTY).inside(outer);
    }

    Edits edits() {
        return edits;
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
    private Scope bind(From from, boolean optional, Scope before) throws SqlException, IOException {
        if (from instanceof From.Join join) {
            return join(join, optional, before);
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
            return Scope.of(placed.table());
        }
        return Scope.of(table((From.Table) from, optional));
    }

    private Scope.Table table(From.Table table, boolean optional) throws SqlException, IOException {
        String alias = table.alias() == null ? table.name() : table.alias();
        Nested named =
                table.database() == null ? context.named().get(table.name().toLowerCase(Locale.ROOT)) : null;
        if (named != null) {
            Placed placed = place(named, null, alias, optional);
            edits.put(table.span(), named.sql() == null ? placed.sql() : null);
            return placed.table();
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
            return placed.table();
        }
        if (table.database() == null && context.moved()) {
            edits.put(table.nameSpan(), name);
        }
        return relation instanceof Relation.Table cells
                ? TableScope.of(context, cells, alias, optional)
                : ordinary(
                        database,
                        name,
                        alias,
                        relation instanceof Relation.Packed packed ? packed.encrypted() : List.of());
    }

    private Scope.Table ordinary(String database, String name, String alias, List<String> packed)
            throws SqlException, IOException {
        // Under LOCK TABLES it is known only by its alias.
        String aliased = name + " AS " + Quoting.name(alias);
        List<String> names = context.environment().columns(aliased);
        List<Scope.Entry> columns = new ArrayList<>();
        for (String column : names == null ? List.<String>of() : names) {
            columns.add(new Scope.Entry(column, Term.Opaque.column(Quoting.name(alias, column)), true, true));
        }
        packed.forEach(column -> columns.add(new Scope.Entry(column, null, false, false)));
        return new Scope.Table(database, alias, columns, names != null, aliased, false);
    }

    private Nested view(Relation.View view) throws SqlException, IOException {
        Context own = context.ofDefinition(view.query(), view.database());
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
    private record Placed(Scope.Table table, String sql) {}

    private Placed place(Nested query, @Nullable String database, String alias, boolean optional)
            throws SqlException, IOException {
        List<String> labels = query.labels() == null ? List.of() : query.labels();
        List<Term> terms = new ArrayList<>();
        labels.forEach(label -> terms.add(new Term.Opaque(Quoting.name(alias, label), query.traitsOf(terms.size()))));
        String sql = query.sql() != null
                ? query.sql()
                : export(Objects.requireNonNull(query.block()), alias, optional, terms);
        List<Scope.Entry> columns = new ArrayList<>();
        // A derived table that stands for a view cannot be named with its database.
        boolean asWritten = inner == null && database == null;
        labels.forEach(label -> columns.add(new Scope.Entry(label, terms.get(columns.size()), true, asWritten)));
        return new Placed(
                new Scope.Table(
                        database,
                        alias,
                        columns,
                        query.labels() != null,
                        null,
                        query.sql() == null || database != null),
                "(" + sql + ") AS " + Quoting.name(alias));
    }

    /** Gives the query's text, and replaces the terms of those of its columns that the server cannot work out. */
    private String export(Block block, String alias, boolean optional, List<Term> terms)
            throws SqlException, IOException {
        boolean sorted = keepsOrder && !block.order().isEmpty();
        Environment.Export export = sorted ? null : context.environment().export(block);
        if (export == null && alone) {
            inner = block.feeding(context.withClause(0), locking);
            for (int i = 0; i < terms.size(); i++) {
                terms.set(i, fromInner(block, block.outputs().get(i).term()));
            }
            return "";
        }
        if (export == null || (optional && !export.conditions().isEmpty())) {
            throw Refusal.DERIVED.of(alias);
        }
        for (int i = 0; i < terms.size(); i++) {
            if (!block.outputs().get(i).term().isPlain()) {
                Term term = qualified(export.outputs().get(i), alias);
                terms.set(
                        i,
                        optional ? TableScope.ifPresent(Quoting.name(alias, Environment.Export.PRESENT), term) : term);
            }
        }
        for (Term condition : export.conditions()) {
            conditions.add(qualified(condition, alias));
        }
        return export.sql();
    }

    /** What stands for an output of a query whose rows the proxy finishes. */
    private static Term fromInner(Block block, Term output) throws SqlException {
        if (Shipping.hasHiddenDigits(output) && block.isMergeable()) {
            return output.withInputs(input -> input.isPlain() ? input : new Term.Inner(input));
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

    private static Term qualified(Term term, String alias) throws SqlException {
        String table = Quoting.name(alias) + ".";
        return term.withInputs(input -> {
            if (input instanceof Term.Cell cell) {
                return new Term.Cell(table + cell.stored(), cell.field(), cell.type());
            }
            return input instanceof Term.Total total
                    ? new Term.Total(table + total.stored(), total.summary())
                    : new Term.Opaque(table + input.sql(), ((Term.Opaque) input).traits());
        });
    }

    private Scope join(From.Join join, boolean optional, Scope before) throws SqlException, IOException {
        Scope left = bind(join.left(), optional || join.kind() == From.Join.Kind.RIGHT, before);
        Scope right =
                bind(join.right(), optional || join.kind() == From.Join.Kind.LEFT, Scope.join(before, left, List.of()));
        List<String> shared = join.natural() ? commonNames(left, right) : join.using();
        for (Scope.Entry entry : Scope.join(left, right, List.of()).columns()) {
            if (!entry.isPlain() && shared.stream().anyMatch(entry.name()::equalsIgnoreCase)) {
                throw Refusal.JOIN.of(join.natural() ? "NATURAL" : "USING");
            }
        }
        Scope both = join.kind() == From.Join.Kind.RIGHT && (join.natural() || !shared.isEmpty())
                ? Scope.join(right, left, shared)
                : Scope.join(left, right, shared);
        ExpressionBinder on = new ExpressionBinder(context, both.inside(outer), "on clause");
        for (Expr conjunct : ExpressionBinder.conjuncts(join.on())) {
            Term term = on.bind(conjunct);
            if (!term.isPlain() && (optional || join.kind() != From.Join.Kind.INNER)) {
                throw Refusal.JOIN.of("an outer join");
            } else if (!term.isPlain()) {
                conditions.add(term);
            }
            edits.put(conjunct.span(), term.isPlain() ? term.sql() : "TRUE");
        }
        return both;
    }

    private static List<String> commonNames(Scope left, Scope right) throws SqlException {
        if (Stream.of(left, right).allMatch(side -> side.tables().stream().anyMatch(Scope.Table::standsIn))) {
            // The server would also match the columns that hold their cells.
            throw Refusal.JOIN.of("NATURAL");
        }
        return left.columns().stream()
                .filter(Scope.Entry::visible)
                .map(Scope.Entry::name)
                .filter(name -> right.find(List.of(name)).stream().anyMatch(Scope.Entry::visible))
                .toList();
    }
}
