package hermes.sql.route;

import hermes.client.inventory.Place;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Execution;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One session's temporary tables. For the server, such a table hides any other of its name, except inside a view. The
 * proxy pastes in a view's query, and would get both wrong.
 */
public final class TemporaryTables {
    private static final int HASHES = 1 << 14;

    /** The server's errors for a name that is no table in reach. */
    private static final Set<Integer> NO_TABLE = Set.of(1044, 1049, 1100, 1102, 1103, 1142, 1146, 1356);

    /** Of the names that any may have had. Only the server knows which statements worked, so it is asked. */
    private final BitSet suspects = new BitSet();

    public void clear() {
        suspects.clear();
    }

    /** Is told of each statement that may make or rename one. */
    public void note(Source source) {
        boolean named = false;
        for (int i = 0; i < source.tokens().size(); i++) {
            named |= source.has(i, "TEMPORARY") || (source.has(i, "RENAME") && !suspects.isEmpty());
            if (named && follows(source, i, "TABLE", "EXISTS", "RENAME", "TO", "AS", "=", ".")) {
                suspects.set(hash(source.tokens().get(i).value()));
            }
        }
    }

    /** Fails if one hides an encrypted table or a view that the statement names, or a table under such a view. */
    public void requireNoneInTheWay(Source source, Execution execution) throws SqlException, IOException {
        if (suspects.isEmpty()) {
            return;
        }
        Set<Place> seen = new HashSet<>();
        for (Relation relation : source.has(0, "EXECUTE")
                ? execution.shared().all()
                : Mentions.of(source, execution.shared(), execution.database())
                        .found()
                        .values()) {
            require(new Place(relation.database(), relation.name()), execution, seen);
        }
    }

    private void require(Place place, Execution execution, Set<Place> seen) throws SqlException, IOException {
        if (!seen.add(place)) {
            return;
        } else if (suspects.get(hash(place.name())) && isTemporary(place, execution)) {
            throw Refusal.UNREADABLE.of(place.name() + ", until you drop the temporary table of that name,");
        }
        if (execution.shared().watched().contains(place.name().toLowerCase(Locale.ROOT))
                && execution.shared().find(place.database(), place.name()) instanceof Relation.View view) {
            for (Place table : tables(view, execution.dialect())) {
                require(table, execution, seen);
            }
        }
    }

    /** All that it reads, and perhaps other names too. */
    private static List<Place> tables(Relation.View view, Dialect session) throws SqlException {
        Source query;
        try {
            query = Lexer.first(view.query(), 0, new Dialect(session.mariadb(), session.version(), Set.of()));
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of("the view " + view.name());
        }
        List<Place> tables = new ArrayList<>();
        List<Token> tokens = query.tokens();
        boolean reached = false;
        for (int i = 0; i < tokens.size(); i++) {
            if (reached && tokens.get(i).mayBeName() && follows(query, i, "FROM", "JOIN", "STRAIGHT_JOIN", ",", "(")) {
                tables.add(
                        query.has(i + 1, ".") && i + 2 < tokens.size()
                                ? new Place(
                                        tokens.get(i).value(), tokens.get(i + 2).value())
                                : new Place(view.database(), tokens.get(i).value()));
            }
            reached |= query.has(i, "FROM");
        }
        return tables;
    }

    private static boolean isTemporary(Place table, Execution execution) throws SqlException, IOException {
        try {
            Server.Result result = execution
                    .server()
                    .query(execution.variables().statements().encode("SHOW CREATE TABLE " + table.quoted()));
            List<@Nullable Bytes> row = result.nextRow();
            result.outcome();
            return row != null
                    && execution
                            .results()
                            .decode(Objects.requireNonNullElse(row.get(1), Bytes.EMPTY))
                            .startsWith("CREATE TEMPORARY");
        } catch (SqlException e) {
            if (!NO_TABLE.contains(e.error().code())) {
                throw e;
            }
            return false;
        }
    }

    private static boolean follows(Source source, int index, String... words) {
        return Stream.of(words).anyMatch(word -> source.has(index - 1, word));
    }

    private static int hash(String name) {
        return Math.floorMod(name.toLowerCase(Locale.ROOT).hashCode(), HASHES);
    }
}
