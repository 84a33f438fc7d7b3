package hermes.client.convert;

import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a pass reads and writes: beside the table's writers, or under its lock.
 *
 * @param progress is told the number of rows that the pass has done
 */
record Steps(LockWaits waits, boolean locked, LongConsumer progress) {
    /** The server tests each row against every key in a statement, so its time grows with the square of this. */
    private static final int STATEMENT_ROWS = 100;

    private static final int TRANSACTION_ROWS = 500;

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
        String timestamps = ColumnType.keepingTimestamps(waits.sql(), waits.table());
        for (List<List<String>> step : parts(List.copyOf(literals.keySet()), TRANSACTION_ROWS)) {
            atOnce(() -> {
                for (List<List<String>> batch : parts(step, STATEMENT_ROWS)) {
                    List<List<String>> rows = locked ? batch : lockFree(key, batch);
                    if (!rows.isEmpty()) {
                        String changes = assignments(key, columns, rows, literals) + timestamps;
                        waits.sql()
                                .update(
                                        "UPDATE " + key.on(waits.table()) + " SET " + changes + " WHERE "
                                                + key.isAny(rows),
                                        List.of());
                    }
                }
                return true;
            });
        }
    }

    /** Locks those of these rows that nobody else has, and gives them. */
    private List<List<String>> lockFree(RowKey key, List<List<String>> rows) throws SQLException {
        String query = "SELECT " + key.selected() + " FROM " + key.on(waits.table()) + " WHERE " + key.isAny(rows);
        Set<List<String>> free = Set.copyOf(waits.sql().list(query + " FOR UPDATE SKIP LOCKED", List.of(), key::read));
        return rows.stream().filter(free::contains).toList();
    }

    private static <T> List<List<T>> parts(List<T> whole, int size) {
        return IntStream.iterate(0, from -> from < whole.size(), from -> from + size)
                .mapToObj(from -> whole.subList(from, Math.min(from + size, whole.size())))
                .toList();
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
