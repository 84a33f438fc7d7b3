package hermes.sql.bind;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Binds what a write gives to the columns of its tables.
 *
 * @param place MariaDB's name for where the columns stand
 * @param clause its name for where the values stand
 */
record Targets(Context context, Scope scope, String place, String clause) {
    /** The table of cells that this is, if it is one. A view that the proxy stands in for takes no write. */
    static Relation.@Nullable Table cellTable(Context context, From from) throws SqlException, IOException {
        if (!(from instanceof From.Table table)) {
            return null;
        }
        String database = table.database() == null ? context.database() : table.database();
        if (database == null) {
            throw Errors.noDatabase();
        }
        Relation relation = context.environment().relation(database, table.name());
        if (relation instanceof Relation.View) {
            throw Refusal.WRITE.of("a write through a view");
        }
        return relation instanceof Relation.Table cells
                        && cells.fields().stream().anyMatch(field -> !(field instanceof Field.Plain))
                ? cells
                : null;
    }

    Bound.Target target(Relation.Table table, boolean ignore) throws SqlException, IOException {
        Scope.Table own = scope.tables().get(0);
        List<Bound.Check> checks = new ArrayList<>();
        for (Relation.Check check : table.checks()) {
            checks.add(new Bound.Check(
                    check.name(), TableScope.definition(context, table, own.columns(), check.condition())));
        }
        return new Bound.Target(table, own.alias(), ignore, checks);
    }

    Term column(Expr.Name name) throws SqlException, IOException {
        for (Scope.Entry entry : scope.find(name.parts())) {
            if (!entry.visible() && entry.name().toLowerCase(Locale.ROOT).startsWith(Schema.OWN)) {
                throw Refusal.STATEMENT.of("a write to " + entry.name());
            }
        }
        return new ExpressionBinder(context, scope, named(place)).bind(name);
    }

    /** Null for a generated column, which takes only DEFAULT. */
    @Nullable
    Setting setting(Term column, Expr value) throws SqlException, IOException {
        boolean isDefault = value instanceof Expr.Default;
        if (column instanceof Term.Stored stored && stored.field() != null) {
            if (isDefault) {
                return null;
            }
            throw generated(stored.field().name());
        }
        ExpressionBinder binder = column instanceof Term.Cell
                ? ExpressionBinder.ofNewValues(context, scope, named(clause))
                : new ExpressionBinder(context, scope, named(clause));
        Term term = isDefault ? null : binder.bind(value);
        if (column instanceof Term.Cell cell) {
            return new Setting.Secret(cell, term);
        } else if (!column.isPlain()) {
            throw Refusal.WRITE.of("a write through a view");
        } else if (term != null && !term.isPlain()) {
            throw Refusal.PLAIN_COLUMN.of(column.text());
        }
        return new Setting.Plain(column.text(), term == null ? new Term.Opaque("DEFAULT", Set.of()) : term);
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
