package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.NamedLock;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.List;

/** The name of a table that is being made. It is filled under the staging names, and appears by one atomic rename. */
public record NewName(Sql sql, TableName table) {
    /** Runs the load alone, once the name is known to be free. If it fails, its staging tables go. */
    public long claim(Session.Action<Long> load) throws SQLException {
        table.requireLoadable();
        return alone(() -> {
            try {
                requireFreeName();
                dropStaging();
                return load.run();
            } catch (SQLException | RuntimeException | Error e) {
                Transactions.cleanUp(e, this::dropStaging);
                throw e;
            }
        });
    }

    /** Runs work beside which no table of this name is being made: its entry appears before it does. */
    public <T> T alone(Session.Action<T> work) throws SQLException {
        Runnable busy = () -> {
            throw HermesException.of("another load of %s is running, or a drop, protect or unprotect", table);
        };
        return lock().holding(0, busy, work);
    }

    public NamedLock lock() {
        return new NamedLock(sql, "hermes load" + sql.session().database() + "." + table.onServer(sql));
    }

    private void requireFreeName() throws SQLException {
        for (String name : List.of(table.name(), table.packsName())) {
            if (!ColumnType.of(sql, name).isEmpty()) {
                throw HermesException.of(
                        "the table %s exists; choose another name%s",
                        name,
                        new Catalogue(sql, table).hasEntry() || CellCatalogue.claims(sql, table)
                                ? ", add to it with --append, or remove it with hermes drop"
                                : "");
            }
        }
    }

    private void dropStaging() throws SQLException {
        sql.execute("DROP TABLE IF EXISTS " + table.staging().rows() + ", "
                + table.staging().packs());
    }
}
