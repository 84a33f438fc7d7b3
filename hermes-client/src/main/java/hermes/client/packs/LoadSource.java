package hermes.client.packs;

import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Sql;
import hermes.client.layout.LoadRequest;
import hermes.client.source.SourceTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Where the rows of a load come from. */
interface LoadSource {
    static LoadSource of(LoadRequest request) throws SQLException {
        if (request.input() instanceof LoadRequest.FromRows given) {
            return new GivenRows(given.columns(), given.rows());
        }
        return new PlainTable(new SourceTable((LoadRequest.FromTable) request.input()));
    }

    List<Column> columns();

    /** What the source has, and its new copy with this key has not. */
    default Optional<String> losses(TableName copy, @Nullable String key) throws SQLException {
        return Optional.empty();
    }

    /** The statement that makes the table of ordinary columns. */
    String definition(String table, String rowColumn, String indexes);

    /** The columns that Hermes adds. They have no default, so that a plain INSERT fails. */
    static String ownColumns(String rowColumn) {
        return rowColumn + " BIGINT NOT NULL, hermes_pack BIGINT NOT NULL";
    }

    /** Puts the ordinary values of every row into {@code table} and the others into the appender, which it ends. */
    Catalogue.Frontier fill(Sql sql, Schema schema, String table, Appender appender, LongConsumer progress)
            throws SQLException;
}
