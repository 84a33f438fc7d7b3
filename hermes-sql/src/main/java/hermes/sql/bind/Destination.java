package hermes.sql.bind;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Statement;
import hermes.sql.parse.UnreadableException;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that is written to, as the statement names it: itself, or a view that only chooses its rows and columns.
 *
 * @param shown the columns that the statement may name
 * @param base those of the table, whose terms the shown ones have
 * @param sql the table, under the alias that those terms use
 * @param conditions of the views
 * @param views from the innermost; none if the table is named itself
 */
record Destination(
        Scope.Table shown,
        Scope.Table base,
        Relation.Table table,
        String sql,
        List<Term> conditions,
        List<Relation.View> views) {
    /** No subquery has a table of this name, which would hide the one behind a view. */
    private static final String BEHIND = "hermes$table";

    /** A table that the statement's own FROM clause has bound. */
    static Destination of(Context context, From.Table from, Scope.Table bound) throws SqlException, IOException {
        Relation relation = relation(context, from);
        if (relation instanceof Relation.View) {
            throw Refusal.WRITE.of("a joined write to a view");
        }
        Relation.Table table = relation instanceof Relation.Table known
                ? known
                : new Relation.Table(database(context, from), from.name(), List.of(), List.of(), List.of(), "", null);
        return new Destination(bound, bound, table, context.text(from.span()), List.of(), List.of());
    }

    /**
     * Null unless it is a view that the proxy stands in for.
     *
     * @param verb INSERT, UPDATE or DELETE
     */
    static @Nullable Destination ofView(Context context, From from, String verb) throws SqlException, IOException {
        if (!(from instanceof From.Table named && relation(context, named) instanceof Relation.View view)) {
            return null;
        }
        context.involve();
        Destination destination = through(context, view, aliasOf(named), verb, hasSubquery(context, verb));
        if (!verb.equals("DELETE") && destination.views.stream().anyMatch(Relation.View::checked)) {
            throw Refusal.WRITE.of("a write through a view WITH CHECK OPTION");
        }
        return destination;
    }

    /** That of an INSERT or a LOAD DATA. */
    static Destination ofNewRows(Context context, From.Table from) throws SqlException, IOException {
        Destination view = ofView(context, from, "INSERT");
        return view != null
                ? view
                : of(
                        context,
                        from,
                        new FromBinder(context).bind(from, false).tables().get(0));
    }

    static String aliasOf(From.Table table) {
        return Objects.requireNonNullElse(table.alias(), table.name());
    }

    /** For a statement that changes its rows. */
    Scope scope() {
        return Scope.of(shown).with(() -> new Origin("", "FROM " + sql, List.of(), "FOR UPDATE").where(conditions));
    }

    boolean hasSecrets() {
        return table.fields().stream().anyMatch(field -> !(field instanceof Field.Plain));
    }

    /** Whether it shows no column of the table twice, and for MySQL nothing else. */
    boolean takesRows(boolean mariadb) {
        List<@Nullable Term> terms =
                shown.columns().stream().<@Nullable Term>map(Scope.Entry::term).toList();
        return new HashSet<>(terms).size() == terms.size()
                && (mariadb
                        || base.columns().stream()
                                        .filter(entry -> terms.contains(entry.term()))
                                        .count()
                                >= terms.size());
    }

    /** The table without an alias. */
    String name() {
        return Quoting.name(table.database(), table.name());
    }

    Bound.Target target(Context context, String head, boolean takesOrder, boolean ignore)
            throws SqlException, IOException {
        List<Bound.Check> checks = new ArrayList<>();
        for (Relation.Check check : table.checks()) {
            checks.add(new Bound.Check(
                    check.name(), TableScope.definition(context, table, base.columns(), check.condition())));
        }
        return new Bound.Target(table, base.alias(), sql, head, takesOrder, ignore, checks);
    }

    /** The table's columns for a row of values that names none. */
    List<Scope.Entry> inOrder() throws SqlException {
        Field.Packing packing = table.packing();
        if (views.isEmpty() && packing != null && packing.otherOrder() != null) {
            throw Errors.failure("the columns of " + table.name() + " have changed their order, so an amount could"
                    + " go into a plain one; name the columns, or correct position in hermes_columns, or if SHOW"
                    + " COLUMNS is right, delete " + packing.otherOrder());
        }
        List<Scope.Entry> columns = new ArrayList<>();
        for (Scope.Entry entry : shown.columns()) {
            if (entry.visible()) {
                columns.add(behind(entry));
            }
        }
        return columns;
    }

    /** The table's own column that a shown one stands for. */
    Scope.Entry behind(Scope.Entry column) throws SqlException {
        for (Scope.Entry entry : base.columns()) {
            if (views.isEmpty() ? Targets.isSame(entry, column) : Objects.equals(entry.term(), column.term())) {
                return entry;
            }
        }
        throw Errors.of(1348, "HY000", "Column '" + column.name() + "' is not updatable");
    }

    /** Null unless the column is an integer or a DECIMAL, which the proxy can store as the server does. */
    @Nullable
    Field exactField(String column) {
        return table.fields().stream()
                .filter(field -> field.name().equals(column)
                        && field.type().matches("((tiny|small|medium|big)?int|decimal)\\b.*"))
                .findFirst()
                .orElse(null);
    }

    /**
     * The columns for an amount that reads its new row, which the server has not seen yet.
     *
     * @param plain gives a plain column's term by its name; null if the proxy does not know its value
     */
    Scope known(Expr value, Function<String, @Nullable Term> plain) throws SqlException {
        List<Scope.Entry> known = new ArrayList<>();
        for (Scope.Entry entry : shown.columns()) {
            Term given = entry.isPlain() ? plain.apply(behind(entry).name()) : entry.term();
            if (given != null) {
                known.add(new Scope.Entry(entry.name(), given, entry.visible(), false));
            }
        }
        Scope scope = Scope.of(new Scope.Table(shown.database(), shown.alias(), known, true, null, true));
        for (Expr expr : Substitution.all(value).toList()) {
            if (expr instanceof Expr.Name name
                    && scope.find(name.parts()).isEmpty()
                    && !Scope.of(shown).find(name.parts()).isEmpty()) {
                throw Refusal.STORED_VALUE.of("a plain column of the new row that was not given a number before");
            }
        }
        return scope;
    }

    static SqlException notWritable(String alias, String verb) {
        return verb.equals("INSERT")
                ? Errors.of(1471, "HY000", "The target table " + alias + " of the INSERT is not insertable-into")
                : Errors.of(1288, "HY000", "The target table " + alias + " of the " + verb + " is not updatable");
    }

    private static Destination through(Context outer, Relation.View view, String alias, String verb, boolean hidden)
            throws SqlException, IOException {
        Context context = ViewText.context(outer, view);
        Query.Select select = select(context, view, alias, verb);
        if (!(select.from() instanceof From.Table from)) {
            throw Refusal.WRITE.of("a write through a view of several tables");
        }
        context.findings().depth++;
        try {
            Destination inner = below(context, from, verb, hidden || hasSubquery(context, "SELECT"));
            Scope scope = inner.scope();
            List<Scope.Entry> columns = new ArrayList<>();
            for (Query.Item item : select.items()) {
                if (!(item instanceof Query.Value value)) {
                    throw Refusal.WRITE.of("a write through a view with a star");
                }
                Term term = new ExpressionBinder(context, scope, "field list").bind(value.expr());
                if (term.has(Term.Trait.AGGREGATE) || term.has(Term.Trait.WINDOW)) {
                    throw notWritable(alias, verb);
                }
                columns.add(new Scope.Entry(
                        view.columns().isEmpty()
                                ? value.label()
                                : view.columns().get(columns.size()),
                        value.expr() instanceof Expr.Name ? term : ExpressionBinder.parenthesised(term),
                        true,
                        false));
            }
            List<Term> conditions = new ArrayList<>(inner.conditions);
            conditions.addAll(
                    new ClauseBinder(context, scope, new SelectList(), context.edits()).where(select.where()));
            return new Destination(
                    new Scope.Table(view.database(), alias, columns, true, null, true),
                    inner.base,
                    inner.table,
                    inner.sql,
                    conditions,
                    Stream.concat(inner.views.stream(), Stream.of(view)).toList());
        } finally {
            context.findings().depth--;
        }
    }

    private static Destination below(Context context, From.Table from, String verb, boolean hidden)
            throws SqlException, IOException {
        Relation relation = relation(context, from);
        if (relation instanceof Relation.View view) {
            return through(context, view, aliasOf(from), verb, hidden);
        }
        if (!(relation instanceof Relation.Table table)
                || from.span().to() > from.nameSpan().to() + 2) {
            throw Refusal.WRITE.of("a write through this view");
        }
        // An INSERT takes no alias.
        String alias = hidden && !verb.equals("INSERT") ? BEHIND : table.name();
        Scope.Table base = TableScope.of(context, table, alias, false);
        List<Scope.Entry> columns = base.columns().stream()
                .map(entry -> new Scope.Entry(entry.name(), entry.term(), entry.visible(), false))
                .toList();
        return new Destination(
                new Scope.Table(table.database(), aliasOf(from), columns, true, null, true),
                base,
                table,
                Quoting.name(table.database(), table.name()) + (alias.equals(BEHIND) ? " AS `" + BEHIND + "`" : ""),
                List.of(),
                List.of());
    }

    private static Query.Select select(Context context, Relation.View view, String alias, String verb)
            throws SqlException {
        Statement statement;
        try {
            statement = Parser.parse(context.source());
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(e.getMessage() + ", in the view " + view.name() + ",");
        }
        if (!view.updatable()
                || !(statement instanceof Query.Select select)
                || !select.groups().isEmpty()
                || select.having() != null
                || select.limit() != null
                || context.text(select.options()).toUpperCase(Locale.ROOT).contains("DISTINCT")) {
            throw notWritable(alias, verb);
        }
        return select;
    }

    private static boolean hasSubquery(Context context, String verb) {
        Source source = context.source();
        return IntStream.range(verb.equals("SELECT") ? 1 : 0, source.tokens().size())
                .anyMatch(i -> source.has(i, "SELECT"));
    }

    private static @Nullable Relation relation(Context context, From.Table table) throws SqlException, IOException {
        return context.environment().relation(database(context, table), table.name());
    }

    private static String database(Context context, From.Table table) throws SqlException {
        String database = table.database() == null ? context.database() : table.database();
        if (database == null) {
            throw Errors.noDatabase();
        }
        return database;
    }
}
