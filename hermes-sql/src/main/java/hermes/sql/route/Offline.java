package hermes.sql.route;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.bind.Environment;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Source;
import hermes.sql.run.Shared;
import hermes.sql.run.Variables;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.value.Rules;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Binds a statement that names no encrypted column, without asking the server. In {@code SET salry = 5000} the server
 * would hear the amount before it found the mistake.
 *
 * @param asked if given, ordinary tables seem to have only invisible columns, and this gets the names looked up there
 */
record Offline(
        Shared shared,
        Variables variables,
        @Nullable String database,
        @Nullable Set<String> asked) implements Environment {
    static void requireKnownNames(Shared shared, Variables variables, @Nullable String database, Parsed parsed)
            throws SqlException {
        Offline offline = new Offline(shared, variables, database, null);
        if (offline.unknownName(parsed) == null) {
            return;
        }
        shared.inventory().forget();
        SqlException unknown = offline.unknownName(parsed);
        if (unknown != null) {
            throw unknown;
        }
    }

    /** Whether it has a bare name that is either an ordinary table's column or a mistake. */
    static boolean leavesNames(Shared shared, Variables variables, @Nullable String database, Parsed parsed) {
        Set<String> asked = new HashSet<>();
        new Offline(shared, variables, database, asked).unknownName(parsed);
        Source source = parsed.source();
        return IntStream.range(0, source.tokens().size())
                .anyMatch(i -> asked.contains(source.tokens().get(i).value()) && !source.has(i - 1, "."));
    }

    /** The server finds any other fault itself. */
    private @Nullable SqlException unknownName(Parsed parsed) {
        try {
            Binder.bind(this, parsed.source(), parsed.statement());
            return null;
        } catch (SqlException e) {
            return e.error().code() == Errors.UNKNOWN_COLUMN && !mayBeAlias(parsed.source(), e) ? e : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A subquery may use the aliases of the query around it, and _rowid stands for a key. */
    private static boolean mayBeAlias(Source source, SqlException unknown) {
        String message = Encoding.UTF_8.decode(unknown.error().message()).toLowerCase(Locale.ROOT);
        return message.contains("_rowid'")
                || IntStream.range(1, source.tokens().size())
                        .anyMatch(i -> source.has(i - 1, "AS")
                                && message.contains("column '"
                                        + source.tokens().get(i).value().toLowerCase(Locale.ROOT) + "'"));
    }

    @Override
    public Rules rules() {
        return variables.rules();
    }

    @Override
    public Dialect dialect() {
        return variables.dialect();
    }

    @Override
    public @Nullable Relation relation(String home, String name) throws SqlException {
        return shared.find(home, name);
    }

    @Override
    public @Nullable List<String> columns(String table) {
        return asked == null ? null : List.of();
    }

    @Override
    public boolean hasInvisible(String table, String column) {
        if (asked != null) {
            asked.add(column);
        }
        return asked != null;
    }

    @Override
    public Term parameter(int index) {
        return Term.Constant.number("0");
    }

    @Override
    public @Nullable Export export(Block query) {
        return null;
    }
}
