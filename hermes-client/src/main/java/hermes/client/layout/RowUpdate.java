package hermes.client.layout;

import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sets columns of one row.
 *
 * @param by the column that finds the row
 */
public record RowUpdate(Sql sql, Schema schema, String by) {
    /** The values are by column name, and already converted. With none, nothing is sent. */
    public void set(Object row, Map<String, @Nullable Object> values) throws SQLException {
        if (values.isEmpty()) {
            return;
        }
        String assignments = values.keySet().stream()
                .map(column -> Sql.quote(column) + " = ?")
                .collect(Collectors.joining(", "));
        List<@Nullable Object> parameters = new ArrayList<>(values.values());
        parameters.add(row);
        try {
            sql.update(
                    "UPDATE " + schema.table().live().rows() + " SET " + assignments + " WHERE " + Sql.quote(by)
                            + " = ?",
                    parameters);
        } catch (SQLException e) {
            throw RowBatch.explained(e, schema);
        }
    }
}
