package hermes.sql.route;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.show.ShowColumns;
import hermes.sql.show.ShowCreate;
import hermes.sql.text.Quoting;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the statements that ask for a table's definition. Any that it does not recognise is the server's. */
final class Questions {
    private Questions() {}

    /** A table's name, and the index of the token after it. */
    private record Named(@Nullable String database, String name, int next) {}

    static Route show(Source source, Shared shared, @Nullable String database) throws SqlException {
        if (source.has(1, "CREATE", "TABLE") || source.has(1, "CREATE", "VIEW")) {
            Named table = named(source, 3, database);
            return table == null || table.next() < source.tokens().size()
                    ? Route.PASS
                    : ifEncrypted(
                            shared,
                            table,
                            home -> new ShowCreate(home, table.name(), source.has(2, "VIEW") ? "VIEW" : "TABLE"));
        }
        int word = source.has(1, "EXTENDED") ? 2 : 1;
        boolean full = source.has(word, "FULL");
        word += full ? 1 : 0;
        Named first = (source.has(word, "COLUMNS") || source.has(word, "FIELDS")) && isFrom(source, word + 1)
                ? named(source, word + 2, database)
                : null;
        if (first == null) {
            return Route.PASS;
        }
        Named table = isFrom(source, first.next())
                        && first.next() + 1 < source.tokens().size()
                ? new Named(source.tokens().get(first.next() + 1).value(), first.name(), first.next() + 2)
                : first;
        int rest = table.next();
        if (rest < source.tokens().size() && !source.has(rest, "LIKE") && !source.has(rest, "WHERE")) {
            return Route.PASS;
        }
        String condition = rest == source.tokens().size()
                ? null
                : (source.has(rest, "LIKE") ? "Field LIKE " : "")
                        + Tokens.render(
                                source, new Span(rest + 1, source.tokens().size()), Map.of());
        return ifEncrypted(shared, table, home -> new ShowColumns(home, table.name(), full, condition));
    }

    static Route describe(Source source, Shared shared, @Nullable String database) throws SqlException {
        Named table = named(source, 1, database);
        if (table == null || table.next() + 1 < source.tokens().size()) {
            return Route.PASS;
        }
        String condition = table.next() == source.tokens().size()
                ? null
                : "Field LIKE "
                        + Quoting.unicode(source.tokens().get(table.next()).value());
        return ifEncrypted(shared, table, home -> new ShowColumns(home, table.name(), false, condition));
    }

    private static boolean isFrom(Source source, int index) {
        return source.has(index, "FROM") || source.has(index, "IN");
    }

    private static @Nullable Named named(Source source, int index, @Nullable String database) {
        List<Token> tokens = source.tokens();
        if (index >= tokens.size() || !tokens.get(index).mayBeName()) {
            return null;
        }
        return source.has(index + 1, ".") && index + 2 < tokens.size()
                ? new Named(tokens.get(index).value(), tokens.get(index + 2).value(), index + 3)
                : new Named(database, tokens.get(index).value(), index + 1);
    }

    private static Route ifEncrypted(Shared shared, Named table, Function<String, Task> task) throws SqlException {
        String database = table.database();
        Relation relation = database == null ? null : shared.find(database, table.name());
        return database == null || relation == null ? Route.PASS : new Route.Own(task.apply(database));
    }
}
