package hermes.client.convert;

import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/**
 * How a pass reads and writes: beside the table's writers, or under its lock.
 *
 * @param progress is told the number of rows that the pass has done
 */
record Steps(LockWaits waits, boolean locked, LongConsumer progress) {
    /** The server tests each row against every key in a statement, so its time grows with the square of this. */
    private static final int STATEMENT_ROWS = 100;

    /** Work that sees one moment, and can be repeated. */
    <T> T atOnce(Session.Action<T> work) throws SQLException {
        return locked ? work.run() : waits.patiently(() -> Transactions.once(waits.sql(), inTransaction -> work.run()));
    }

    /**
     * Sets working columns. It passes over rows that others have locked, so it never waits for a writer and never
     * deadlocks with one; a later pass finds them.
     *
     * @param literals for each row's key, the SQL of each column's value
     */
    void set(RowKey key, List<String> columns, Map<List<String>, List<String>> literals) throws SQLException {
        if (literals.isEmpty()) {
            return;
        }
        Sql sql = waits.sql();
        String table = key.on(waits.table());
        String timestamps = ColumnType.keepingTimestamps(sql, waits.table());
        List<List<String>> keys = List.copyOf(literals.keySet());
        for (int from = 0; from < keys.size(); from += STATEMENT_ROWS) {
            List<List<String>> batch = keys.subList(from, Math.min(from + STATEMENT_ROWS, keys.size()));
            atOnce(() -> {
                String query = "SELECT " + key.selected() + " FROM " + table + " WHERE " + key.isAny(batch);
                Set<List<String>> free =
                        Set.copyOf(locked ? batch : sql.list(query + " FOR UPDATE SKIP LOCKED", List.of(), key::read));
                List<List<String>> rows = batch.stream().filter(free::contains).toList();
                return rows.isEmpty()
                        ? 0
                        : sql.update(
                                "UPDATE " + table + " SET " + assignments(key, columns, rows, literals) + timestamps
                                        + " WHERE " + key.isAny(rows),
                                List.of());
            });
        }
    }

    private static String assignments(
            RowKey key, List<String> columns, List<List<String>> rows, Map<List<String>, List<String>> literals) {
        List<String> assignments = new ArrayList<>();
        for (String column : columns) {
            int index = assignments.size();
            assignments.add(rows.stream()
                    .map(row -> " WHEN " + key.is(row) + " THEN "
                            + literals.getOrDefault(row, List.of()).get(index))
                    .collect(Collectors.joining("", column + " = CASE", " END")));
        }
        return String.join(", ", assignments);
    }
}
