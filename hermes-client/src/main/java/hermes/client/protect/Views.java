package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.Declared;
import hermes.client.definition.Grants;
import hermes.client.definition.ViewDefinition;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.plan.KeptViews;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** Exchanges views and their placeholders, each in one statement. The entry has a view for as long as that takes. */
record Views(LockWaits waits, Place table) {
    /** A view goes before those that it reads, so that none is ever invalid. */
    void replace(List<Declared.View> views) throws SQLException {
        for (int i = views.size() - 1; i >= 0; i--) {
            ViewDefinition view = definition(views.get(i));
            List<ColumnType> columns = columns(view);
            if (!columns.isEmpty() && !Placeholder.has(columns)) {
                waits.execute(Dialect.DEFAULT, view.placeholder());
            }
        }
    }

    /** One that its users have dropped or made anew is left alone, and so is one that another table still needs. */
    void restore(List<Declared.View> views) throws SQLException {
        Sql sql = waits.sql();
        Set<Place> others = views.isEmpty() ? Set.of() : KeptViews.claimed(sql, table);
        for (Declared.View kept : views) {
            ViewDefinition view = definition(kept);
            List<ColumnType> columns = columns(view);
            if (columns.isEmpty() && !Grants.read(sql).has("SELECT", view.place())) {
                throw HermesException.of("this account needs SELECT on the view %s, to restore it", view.place());
            }
            if (others.contains(view.place()) || !Placeholder.has(columns)) {
                continue;
            }
            sql.using(view.place().database(), () -> create(view));
        }
    }

    private boolean create(ViewDefinition view) throws SQLException {
        try {
            waits.execute(view.dialect(), view.original());
            return true;
        } catch (SQLException e) {
            if (Sql.isLost(e)) {
                throw e;
            }
            throw new HermesException(
                    "the view " + view.place() + " cannot be restored: " + e.getMessage()
                            + ". Mend that, or drop the view, and run the same command again. It was: "
                            + view.original(),
                    e);
        }
    }

    private List<ColumnType> columns(ViewDefinition view) throws SQLException {
        return ColumnType.of(waits.sql(), view.place().database(), view.place().name());
    }

    private ViewDefinition definition(Declared.View view) {
        return new ViewDefinition(table.beside(waits.sql().session().ignoresCaseOfTables(), view), view);
    }
}
