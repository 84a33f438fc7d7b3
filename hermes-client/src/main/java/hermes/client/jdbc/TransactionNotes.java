package hermes.client.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What Hermes remembers of the caller's transaction from one call to the next, in a user variable. SQL gives a
 * transaction no name, so the notes carry the number of statements that have begun or ended one in this session. An
 * implicit commit does not move that number, so a note must be harmless when it is stale.
 */
public final class TransactionNotes {
    static final String VARIABLE = "@hermes_transaction";

    private static final String COUNTERS =
            "SHOW SESSION STATUS WHERE Variable_name IN ('Com_begin', 'Com_commit', 'Com_rollback', 'Com_xa_start')";

    private final Session session;
    private final Set<String> notes = new TreeSet<>();
    private @Nullable String transaction;

    TransactionNotes(Session session) {
        this.session = session;
    }

    public boolean has(String note) {
        return notes.contains(word(note));
    }

    public void add(String note) throws SQLException {
        if (notes.add(word(note))) {
            session.execute("SET " + VARIABLE + " = '" + transaction() + " " + String.join(" ", notes) + "'");
        }
    }

    /** Takes up the notes of earlier calls, or clears them if their transaction is over. */
    void read(String stored, boolean open) throws SQLException {
        if (stored.equals("NULL")) {
            return;
        }
        List<String> words = List.of(stored.split(" ", -1));
        if (open && stored.matches("[0-9a-f ]+") && words.get(0).equals(transaction())) {
            notes.addAll(words.subList(1, words.size()));
        } else {
            session.execute("SET " + VARIABLE + " = NULL");
        }
    }

    /** A note may hold a user's name for a table, which must not go into SQL. */
    private static String word(String note) {
        return Integer.toHexString(note.hashCode());
    }

    private String transaction() throws SQLException {
        if (transaction == null) {
            long statements = 0;
            try (Statement statement = session.statement();
                    ResultSet counters = statement.executeQuery(COUNTERS)) {
                while (counters.next()) {
                    statements += counters.getLong(2);
                }
            }
            transaction = Long.toString(statements);
        }
        return transaction;
    }
}
