package hermes.client;

import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;

/** Where the rows of a load come from. */
interface LoadSource {
    List<Column> columns();

    /** The statement that makes the table of ordinary columns. */
    String definition(String table, String rowColumn, String indexes);

    /** The columns that Hermes adds. They have no default, so that a plain INSERT fails. */
    static String ownColumns(String rowColumn) {
        return rowColumn + " BIGINT NOT NULL, hermes_pack BIGINT NOT NULL";
    }

    /** Puts the ordinary values of every row into {@code table} and the others into the appender, which it ends. */
    Catalogue.Frontier fill(Sql sql, Layout layout, String table, Appender appender, LongConsumer progress)
            throws SQLException;
}
