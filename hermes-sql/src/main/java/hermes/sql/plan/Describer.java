package hermes.sql.plan;

import hermes.proxy.handler.Column;
import java.util.List;
import java.io.IOException;
import hermes.proxy.handler.SqlException;
/** Asks the server what a query would give, without running it. */
public interface Describer {
    List<Column> describe(String query) throws SqlException, IOException;
}
