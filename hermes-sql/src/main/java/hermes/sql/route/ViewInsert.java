package hermes.sql.route;

import hermes.HermesException;
import hermes.client.inventory.Flux;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An INSERT, a REPLACE or a LOAD DATA through an ordinary view, whose rows need cells that the server cannot make. It
 * would fail them, and under IGNORE skip them.
 *
 * @param shared for this statement, in which that view counts as one that the proxy holds
 */
public record ViewInsert(Shared shared, Task task) implements Task {
    private static final List<String> BEFORE_THE_NAME =
            List.of("INTO", "TABLE", "IGNORE", "LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED");

    /** Those names, in lower case, if a query in lower case may add rows. */
    static Set<String> watched(String lower, Shared shared) throws SqlException {
        return Stream.of("insert", "replace", "load").anyMatch(lower::contains) ? names(shared) : Set.of();
    }

    /** Null unless it is such a statement. */
    static @Nullable Shared sharedFor(Source source, Shared shared, @Nullable String database) throws SqlException {
        int at = target(source);
        if (at < 0) {
            return null;
        }
        boolean qualified = source.has(at + 1, ".") && at + 2 < source.tokens().size();
        String home = qualified ? source.tokens().get(at).value() : database;
        String name = source.tokens().get(qualified ? at + 2 : at).value();
        if (home == null || !names(shared).contains(name.toLowerCase(Locale.ROOT))) {
            return null;
        }
        try {
            List<Relation.View> views = shared.inventory().viewsOverCells(home, name);
            boolean skips = source.has(0, "LOAD") || IntStream.range(0, at).anyMatch(i -> source.has(i, "IGNORE"));
            if (!skips && views.stream().anyMatch(Relation.View::isJoin)) {
                // The rows may be another table's. If not, the server fails them.
                return null;
            } else if (isRead(source, views)) {
                // Its query is only the server's word, and could test amounts as the server likes.
                throw Refusal.WRITE.of("an INSERT that reads the view which it writes through,");
            }
            return views.isEmpty()
                    ? null
                    : new Shared(
                            new Holding(shared.inventory(), views), shared.keys(), shared.localSums(), shared.memory());
        } catch (SQLException | HermesException e) {
            throw Errors.failure("cannot read the view " + name + ": " + e.getMessage());
        }
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        return task.run(execution, answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return task.describe(execution);
    }

    private static boolean isRead(Source source, List<Relation.View> views) {
        return IntStream.range(0, source.tokens().size())
                .dropWhile(i -> !source.has(i, "SELECT") && !(source.has(i, "TABLE") && !source.has(0, "LOAD")))
                .filter(i -> source.tokens().get(i).mayBeName() && !source.has(i + 1, "."))
                .mapToObj(i -> source.tokens().get(i).value())
                .anyMatch(name -> views.stream().anyMatch(view -> view.name().equalsIgnoreCase(name)));
    }

    private static Set<String> names(Shared shared) throws SqlException {
        try {
            return shared.inventory().ordinaryViews();
        } catch (SQLException | HermesException e) {
            throw Errors.failure("cannot read the catalogue: " + e.getMessage());
        }
    }

    /** The index of the name that gets the rows; -1 if there is none. */
    private static int target(Source source) {
        boolean reached = source.has(0, "INSERT") || source.has(0, "REPLACE");
        for (int i = 1;
                (reached || source.has(0, "LOAD")) && i < source.tokens().size();
                i++) {
            reached |= source.has(i, "INTO");
            Token token = source.tokens().get(i);
            if (reached && token.mayBeName() && BEFORE_THE_NAME.stream().noneMatch(token::is)) {
                return i;
            }
        }
        return -1;
    }

    /** An inventory with some more views. */
    private record Holding(Inventory others, List<Relation.View> views) implements Inventory {
        @Override
        public Set<String> watched() throws SQLException {
            Set<String> names = new HashSet<>(others.watched());
            views.forEach(view -> names.add(view.name().toLowerCase(Locale.ROOT)));
            return names;
        }

        @Override
        public @Nullable Relation find(String database, String name) throws SQLException {
            Relation found = others.find(database, name);
            return found != null
                    ? found
                    : others.viewsOverCells(database, name).stream().findFirst().orElse(null);
        }

        @Override
        public List<Relation> all() throws SQLException {
            return others.all();
        }

        @Override
        public boolean hasColumn(String database, String table, String column) throws SQLException {
            return others.hasColumn(database, table, column);
        }

        @Override
        public @Nullable Flux flux(String database, String name) throws SQLException {
            return others.flux(database, name);
        }

        @Override
        public void forget() {
            others.forget();
        }
    }
}
