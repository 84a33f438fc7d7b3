package hermes.sql.route;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Shared;
import hermes.sql.text.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the tools that empty every table of a database from those without which no amount can be read. */
final class Catalogues {
    private static final List<String> NAMES = List.of("hermes_cells", "hermes_columns", "hermes_tables");

    private Catalogues() {}

    static void requireKept(Source source, Shared shared, @Nullable String database) throws SqlException {
        List<Token> tokens = source.tokens();
        if (!source.has(0, "TRUNCATE")
                && (!source.has(0, "DELETE") || tokens.stream().anyMatch(token -> token.is("WHERE")))) {
            return;
        }
        for (int i = 1; i < tokens.size(); i++) {
            String name = tokens.get(i).value();
            String home = source.has(i - 1, ".") ? tokens.get(i - 2).value() : database;
            if (NAMES.stream().anyMatch(name::equalsIgnoreCase)
                    && shared.all().stream().anyMatch(each -> each.database().equalsIgnoreCase(home))) {
                throw Refusal.STATEMENT.of("a statement that empties " + name + ", and so loses its record,");
            }
        }
    }
}
