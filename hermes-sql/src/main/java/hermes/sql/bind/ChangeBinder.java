package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Binds UPDATE and DELETE.
 *
 * @param joined whether it has a form for several tables
 */
record ChangeBinder(
        Context context,
        From from,
        boolean joined,
        boolean ignore,
        List<Statement.Assignment> assignments,
        @Nullable Expr where,
        List<Query.Order> order,
        Query.@Nullable Limit limit,
        List<Query.Item> returning) {

    static Bound bind(Context context, Statement statement) throws SqlException, IOException {
        ChangeBinder binder;
        if (statement instanceof Statement.Update update) {
            binder = new ChangeBinder(
                    context,
                    update.from(),
                    !(update.from() instanceof From.Table),
                    update.ignore(),
                    update.assignments(),
                    update.where(),
                    update.order(),
                    update.limit(),
                    List.of());
        } else {
            Statement.Delete delete = (Statement.Delete) statement;
            binder = new ChangeBinder(
                    context,
                    delete.from(),
                    delete.joined(),
                    delete.ignore(),
                    List.of(),
                    delete.where(),
                    delete.order(),
                    delete.limit(),
                    delete.returning());
        }
        Bound bound = binder.bind();
        if (bound instanceof Bound.Change && context.findings().subqueries) {
            // A write's subqueries read the latest rows, where those of a SELECT ... FOR UPDATE read the snapshot.
            context.findings().latest = true;
            return binder.bind();
        }
        return bound;
    }

    private Bound bind() throws SqlException, IOException {
        Relation.Table table = Targets.cellTable(context, from);
        FromBinder tables = new FromBinder(context);
        Scope scope = tables.bind(from, false);
        Edits edits = context.edits().putAll(tables.edits());
        Targets targets = new Targets(context, scope, "SET", "SET");
        List<Setting> settings = settings(targets, edits);
        ClauseBinder clauses = new ClauseBinder(context, scope, new SelectList(), edits);
        List<Term> conditions = new ArrayList<>(clauses.where(where));
        conditions.addAll(tables.conditions());
        List<Block.Clause> sorting = clauses.order(order);
        Block.Limit rows = clauses.limit(limit, false);
        targets.returning(returning, edits, false);
        if (settings.size() == assignments.size()
                && settings.stream().allMatch(Setting.Plain.class::isInstance)
                && conditions.stream().allMatch(Term::isPlain)
                && sorting.stream().allMatch(key -> key.term().isPlain())) {
            return context.finished(edits);
        } else if (table == null || joined) {
            throw Refusal.WRITE.of(assignments.isEmpty() ? "a joined DELETE" : "a joined UPDATE");
        } else if (!returning.isEmpty() || (settings.isEmpty() && !assignments.isEmpty())) {
            throw Refusal.WRITE.of(returning.isEmpty() ? "an UPDATE of a generated column alone" : "RETURNING");
        }
        return new Bound.Change(
                targets.target(table, ignore),
                context.text(new Span(0, from.span().to())),
                context.text(from.span()),
                settings,
                conditions,
                sorting,
                rows);
    }

    private List<Setting> settings(Targets targets, Edits edits) throws SqlException, IOException {
        List<Setting> settings = new ArrayList<>();
        for (Statement.Assignment assignment : assignments) {
            Setting setting = targets.setting(targets.column(assignment.column()), assignment.value());
            if (setting instanceof Setting.Plain plain) {
                edits.put(assignment.value().span(), plain.value().sql());
            }
            if (setting != null) {
                settings.add(setting);
            }
        }
        return settings;
    }
}
