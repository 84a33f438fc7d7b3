package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts rows, many to a statement. */
public final class RowBatch {
    /** A prepared statement takes at most 65,535 parameters. */
    private static final int MAX_PARAMETERS = 16_000;

    private static final int MAX_CHARACTERS = 1 << 20;

    private final Sql sql;
    private final Schema schema;
    private final int width;
    private final String start;
    private final String tuple;
    private final List<@Nullable Object> parameters = new ArrayList<>();
    private long characters;

    /** The layout's own columns come before the ordinary ones. */
    public RowBatch(Sql sql, Schema schema, String table, List<String> own, List<ColumnType> columns) {
        List<String> names = new ArrayList<>(own);
        columns.forEach(column -> names.add(column.name()));
        this.sql = sql;
        this.schema = schema;
        this.width = names.size();
        this.start = "INSERT INTO " + table + " (" + Sql.quoteAll(names) + ") VALUES ";
        this.tuple = "(" + Sql.placeholders(names.size()) + ")";
    }

    /** The values are those of the batch's columns, already converted. */
    public void add(List<? extends @Nullable Object> own, List<@Nullable Object> values) throws SQLException {
        parameters.addAll(own);
        for (Object value : values) {
            parameters.add(value);
            characters +=
                    value instanceof String text ? text.length() : value instanceof byte[] bytes ? bytes.length : 0;
        }
        if (parameters.size() >= MAX_PARAMETERS || characters >= MAX_CHARACTERS) {
            flush();
        }
    }

    public void flush() throws SQLException {
        if (!parameters.isEmpty()) {
            int rows = parameters.size() / width;
            try {
                sql.update(start + String.join(", ", Collections.nCopies(rows, tuple)), parameters);
            } catch (SQLException e) {
                throw explained(e, schema);
            }
            parameters.clear();
            characters = 0;
        }
    }

    /** Says in the table's own terms that a key is repeated. Any other failure is given back. */
    public static SQLException explained(SQLException e, Schema schema) {
        if (e.getErrorCode() == Sql.DUPLICATE_KEY
                && String.valueOf(e.getMessage()).matches("(?s).*(hermes_key|PRIMARY)'")) {
            String entry = String.valueOf(e.getMessage()).replaceFirst("(?s) for key '.*", "");
            throw new HermesException("the key " + String.join(", ", schema.rowKey()) + " must be unique: " + entry, e);
        }
        return e;
    }
}
