package hermes.sql.plan;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import java.io.IOException;
import java.util.List;

/** Asks the server what a query would give, without running it. */
public interface Describer {
    List<Column> describe(String query) throws SqlException, IOException;
}
