package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Finds the one row that has a key. */
public record KeyLookup(Sql sql, Schema schema) {
    /** With {@code lock}, the latest row, which nobody else can change until the transaction ends. */
    public <T> Optional<T> find(Object key, String selected, boolean lock, Sql.RowReader<T> reader)
            throws SQLException {
        String query = "SELECT " + selected + " FROM " + schema.table().live().rows() + " WHERE "
                + Sql.quote(schema.keyColumn()) + " = ?";
        List<Object> parameters = List.of(schema.requireKey(key));
        Session session = sql.session();
        List<T> found = lock
                ? session.warning(() -> session.guardingRows(() -> sql.list(query + " FOR UPDATE", parameters, reader)))
                : sql.list(query, parameters, reader);
        if (found.size() > 1) {
            throw HermesException.of(
                    "the key %s must be unique, and %s has %d rows with %s",
                    schema.keyColumn(), schema.table(), found.size(), key);
        }
        return found.stream().findFirst();
    }

    public HermesException missing(Object key) {
        return HermesException.of("%s has no row whose %s is %s", schema.table(), schema.keyColumn(), key);
    }

    public HermesException repeated(Object key) {
        return HermesException.of("the row whose %s is %s is given twice", schema.keyColumn(), key);
    }
}
