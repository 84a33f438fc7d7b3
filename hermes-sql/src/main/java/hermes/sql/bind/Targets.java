package hermes.sql.bind;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds what a write gives to the columns of its tables.
 *
 * @param place MariaDB's name for where the columns stand
 * @param clause its name for where the values stand
 */
record Targets(Context context, Scope scope, String place, String clause) {
    private static final String DEFAULTS = "hermes$default";

    Targets in(Scope other) {
        return new Targets(context, other, place, clause);
    }

    /** The table here that has the column; null if only the server knows. */
    Scope.@Nullable Table tableOf(Expr.Name name) throws SqlException, IOException {
        new ExpressionBinder(context, scope, named(place)).bind(name);
        List<Scope.Table> tables =
                scope.tables(name.parts().subList(0, name.parts().size() - 1));
        List<Scope.Entry> found = scope.find(name.parts());
        return found.isEmpty()
                ? (tables.size() == 1 ? tables.get(0) : null)
                : tables.stream()
                        .filter(table -> table.columns().stream().anyMatch(entry -> isSame(entry, found.get(0))))
                        .findFirst()
                        .orElse(null);
    }

    /** The table's own column that a name stands for. */
    Scope.Entry column(@Nullable Destination destination, Expr.Name name) throws SqlException, IOException {
        new ExpressionBinder(context, scope, named(place)).bind(name);
        List<Scope.Entry> found = scope.find(name.parts());
        if (found.isEmpty()) {
            String bare = name.parts().get(name.parts().size() - 1);
            return new Scope.Entry(bare, Term.Opaque.column(Quoting.name(bare)), false, true);
        }
        Scope.Entry entry = found.get(0);
        if (!entry.visible() && entry.name().toLowerCase(Locale.ROOT).startsWith(Schema.OWN)) {
            throw Refusal.STATEMENT.of("a write to " + entry.name());
        }
        Field.Packing packing = destination == null ? null : destination.table().packing();
        if (packing != null
                && Set.of("SET", "UPDATE").contains(place)
                && entry.name().equals(packing.rowColumn())) {
            throw Refusal.PACKED.of("a write to " + entry.name());
        }
        return destination == null ? entry : destination.behind(entry);
    }

    /** Null for a generated column, which takes only DEFAULT. */
    @Nullable
    Setting setting(Scope.Entry column, Expr value) throws SqlException, IOException {
        Setting setting = carried(column, value);
        if (setting instanceof Setting.Plain plain && !plain.value().isPlain()) {
            throw Refusal.PLAIN_COLUMN.of(column.name());
        }
        return setting;
    }

    /** The same where a plain value may come through the proxy, from a row that it has chosen. */
    @Nullable
    Setting carried(Scope.Entry column, Expr value) throws SqlException, IOException {
        if (value instanceof Expr.Default) {
            return byDefault(column);
        }
        Expr given = Substitution.inAll(value, this::defaultOf);
        return setting(
                column,
                (column.term() instanceof Term.Cell
                                ? ExpressionBinder.ofNewValues(context, withDefaults(given != value), named(clause))
                                : new ExpressionBinder(context, withDefaults(given != value), named(clause)))
                        .bind(given));
    }

    Setting setting(Scope.Entry column, Term value) throws SqlException {
        Term term = column.term();
        if (term instanceof Term.Cell cell) {
            noteAmount(context, value);
            return new Setting.Secret(cell, value);
        } else if (term instanceof Term.Stored stored && stored.field() != null) {
            throw generated(stored.field().name());
        } else if (!term.isPlain()) {
            throw Refusal.WRITE.of("a joined write to a view");
        } else if (!isPublic(value)) {
            throw Refusal.PLAIN_COLUMN.of(column.name());
        }
        return new Setting.Plain(column.name(), value);
    }

    /** Notes whether a derived column's constant or quotient is to become an amount. */
    static void noteAmount(Context context, Term value) {
        if (value.isPlain() && value.all().anyMatch(term -> term instanceof Term.Opaque && Shipping.mustStay(term))) {
            context.findings().constantsMet = true;
        }
    }

    /** Finds out, with no word to the server about them, whether the proxy must keep derived tables' constants. */
    static void tryConstants(Context context, Context.Binding<Bound> binding) throws SqlException, IOException {
        try {
            context.trial(binding);
        } catch (SqlException e) {
            // The binding that counts will say it again.
            if (!Errors.isAboutText(e)) {
                throw e;
            }
        }
        context.findings().keepsConstants = context.findings().constantsMet;
    }

    /** Whether it is the server's own value, though the proxy may have chosen its row. */
    static boolean isPublic(Term term) {
        if (term instanceof Term.Inner inner) {
            return isPublic(inner.term());
        } else if (term instanceof Term.Held held) {
            return isPublic(held.column()) && !held.table().tellsOfAmounts(held.column());
        }
        return (term instanceof Term.Stored || term instanceof Term.Local)
                ? isPublic(term.operands().get(0))
                : !term.isSecret();
    }

    /**
     * For RETURNING, which the server must be able to answer alone, but for the bare encrypted columns that this gives.
     *
     * @param decrypts whether there may be any
     */
    Map<Integer, Term.Cell> returning(List<Query.Item> items, Edits edits, boolean decrypts)
            throws SqlException, IOException {
        Map<Integer, Term.Cell> cells = new HashMap<>();
        for (int i = 0; i < items.size(); i++) {
            Query.Item item = items.get(i);
            Term term = item instanceof Query.Value value
                    ? new ExpressionBinder(context, scope, named("RETURNING")).bind(value.expr())
                    : null;
            if (decrypts && term instanceof Term.Cell cell) {
                cells.put(i, cell);
                edits.put(item.span(), cell.stored() + " AS " + Quoting.name(((Query.Value) item).label()));
            } else if (term == null ? scope.tables().stream().anyMatch(Scope.Table::standsIn) : !term.isPlain()) {
                throw Refusal.WRITE.of("RETURNING");
            } else if (term != null) {
                edits.put(((Query.Value) item).expr().span(), term.sql());
            }
        }
        return cells;
    }

    /** MySQL would not run a write whose subquery selects from its own table, and the proxy's steps would. */
    static void requireUnread(Context context, Destination destination, Stream<Expr> expressions) throws SqlException {
        if (!context.environment().rules().mariadb()
                && expressions.anyMatch(expr -> reads(context, expr, destination.table()))) {
            throw Errors.of(
                    1093,
                    "HY000",
                    "You can't specify target table '" + destination.shown().alias() + "' for update in FROM clause");
        }
    }

    /** Whether both are one column, however the server is to be told of it. */
    static boolean isSame(Scope.Entry one, Scope.Entry other) {
        return one.name().equals(other.name()) && Objects.equals(one.term(), other.term());
    }

    static Stream<From> leaves(@Nullable From from) {
        return from instanceof From.Join join
                ? Stream.concat(leaves(join.left()), leaves(join.right()))
                : Stream.ofNullable(from);
    }

    private static boolean reads(Context context, Expr expr, Relation.Table table) {
        return expr instanceof Expr.Subquery subquery
                ? reads(context, subquery.query(), table)
                : expr.children().stream().anyMatch(child -> reads(context, child, table));
    }

    private static boolean reads(Context context, Query query, Relation.Table table) {
        if (query instanceof Query.Select select) {
            Expr where = select.where();
            return (where != null && reads(context, where, table))
                    || leaves(select.from())
                            .anyMatch(from -> from instanceof From.Table named
                                    && named.name().equals(table.name())
                                    && table.database()
                                            .equals(named.database() == null ? context.database() : named.database()));
        }
        return query instanceof Query.Compound compound
                && compound.parts().stream().anyMatch(part -> reads(context, part, table));
    }

    private @Nullable Setting byDefault(Scope.Entry column) throws SqlException {
        Term term = column.term();
        if (term instanceof Term.Cell cell) {
            return new Setting.Secret(cell, null);
        }
        return term instanceof Term.Stored ? null : setting(column, new Term.Opaque("DEFAULT", Set.of()));
    }

    /** DEFAULT(c) of an encrypted column becomes a name, since only the proxy knows that value. */
    private Expr.@Nullable Name defaultOf(Expr expr) throws SqlException {
        if (!(Substitution.argument(expr, "DEFAULT") instanceof Expr.Name name)) {
            return null;
        }
        List<Scope.Entry> found = scope.find(name.parts());
        if (found.size() != 1 || !(found.get(0).term() instanceof Term.Cell cell)) {
            return null;
        } else if (cell.field().defaultValue() == null && !cell.field().nullable()) {
            throw Errors.of(1364, "HY000", "Field '" + cell.field().name() + "' doesn't have a default value");
        }
        return new Expr.Name(expr.span(), List.of(DEFAULTS, DEFAULTS + cell.stored()));
    }

    private Scope withDefaults(boolean needed) {
        if (!needed) {
            return scope;
        }
        List<Scope.Entry> defaults = new ArrayList<>();
        for (Scope.Entry entry : scope.columns()) {
            if (entry.term() instanceof Term.Cell cell) {
                BigDecimal value = cell.field().defaultValue();
                Term constant = value == null ? Term.Constant.NULL : Parameters.number(value.toPlainString());
                defaults.add(new Scope.Entry(DEFAULTS + cell.stored(), asStored(constant, cell.field()), false, false));
            }
        }
        return Substitution.beside(scope, DEFAULTS, defaults, true);
    }

    /** The value as a column of the field's type holds it. */
    static Term asStored(Term value, Field field) {
        return new Term.Stored(value, new Field.Computed(field.name(), field.type(), false, "", true, true, ""));
    }

    private String named(String inMariadb) {
        return context.environment().rules().mariadb() ? inMariadb : "field list";
    }

    private SqlException generated(String column) {
        String where = "generated column '" + column + "' in table '"
                + scope.tables().get(0).alias() + "'";
        return context.environment().rules().mariadb()
                ? Errors.of(1906, "HY000", "The value specified for " + where + " has been ignored")
                : Errors.of(3105, "HY000", "The value specified for " + where + " is not allowed.");
    }
}
