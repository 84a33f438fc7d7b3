package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fills the working columns from those in use. Nothing tells it what writers change behind it: it finds that by
 * comparing, so whatever an earlier run or a cascade has done, the same steps put it right.
 */
final class ValueCopy {
    private static final int STEP_ROWS = 400;

    /** The server tests each row against every key in a statement, so its time grows with the square of this. */
    private static final int STATEMENT_ROWS = 100;

    /** The most rows whose keys are held in memory. */
    private static final int MAX_DIFFERENCES = 100_000;

    private final Sql sql;
    private final String table;
    private final RowKey key;
    private final LockWaits waits;
    private final LongConsumer progress;
    private final List<Pair> pairs;
    private final String select;
    private final String timestamps;
    private long done;

    private record Row(List<String> key, List<Pair.Values> values) {}

    /** @param progress is told the number of rows that the current pass has done */
    ValueCopy(LockWaits waits, CellEntry entry, RowKey key, KeyChain keys, LongConsumer progress) throws SQLException {
        CellEntry.Move move = Objects.requireNonNull(entry.move());
        this.sql = waits.sql();
        this.table = entry.table();
        this.key = key;
        this.waits = waits;
        this.progress = progress;
        this.pairs = entry.declared().columns().stream()
                .filter(column -> move.columns().contains(column.name()))
                .map(column -> new Pair(entry, column, move.encrypting(), keys))
                .toList();
        this.select = "SELECT " + key.selected()
                + pairs.stream().map(Pair::selected).collect(Collectors.joining()) + " FROM ";
        this.timestamps = ColumnType.keepingTimestamps(sql, table);
    }

    /** Goes once through the table, beside its writers. Gives the number of rows that differed. */
    long pass() throws SQLException {
        long differing = 0;
        done = 0;
        for (List<String> after = null; ; ) {
            String query = select + key.on(table) + key.page(after, STEP_ROWS);
            List<Row> rows = sql.list(query, List.of(), this::read);
            List<List<String>> stale =
                    rows.stream().filter(this::differs).map(Row::key).toList();
            if (!stale.isEmpty()) {
                differing += stale.size();
                mendBesideWriters(stale);
            }
            done += rows.size();
            progress.accept(done);
            if (rows.size() < STEP_ROWS || rows.get(STEP_ROWS - 1).key().equals(after)) {
                return differing;
            }
            after = rows.get(STEP_ROWS - 1).key();
        }
    }

    /**
     * For a locked table: compares every value, and mends and compares again those that differ. It reads in no order,
     * so that nothing depends on how keys sort.
     *
     * @return the number of rows
     */
    long finish() throws SQLException {
        for (long earlier = Long.MAX_VALUE; ; ) {
            // It locks each row, and so waits for a prepared XA transaction, which in MariaDB holds no table's lock.
            long expected = sql.number("SELECT COUNT(*), COUNT(" + pairs.get(0).target() + ") FROM " + Sql.quote(table)
                    + " LOCK IN SHARE MODE");
            List<List<String>> stale = new ArrayList<>();
            long[] differing = {0};
            done = 0;
            sql.stream(select + Sql.quote(table), List.of(), result -> {
                Row row = read(result);
                if (differs(row) && ++differing[0] <= MAX_DIFFERENCES) {
                    stale.add(row.key());
                }
                progress.accept(++done);
            });
            if (done != expected || differing[0] >= earlier) {
                throw unequal();
            }
            for (List<List<String>> keys : batches(stale)) {
                mendAndCompare(keys);
            }
            if (differing[0] == stale.size()) {
                return done;
            }
            earlier = differing[0];
        }
    }

    /** It passes over rows that others have locked, so it never waits for a writer, and never deadlocks with one. */
    private void mendBesideWriters(List<List<String>> keys) throws SQLException {
        waits.patiently(() -> Transactions.once(sql, inTransaction -> {
            for (List<List<String>> batch : batches(keys)) {
                write(rows(batch, " FOR UPDATE SKIP LOCKED"));
            }
            return true;
        }));
    }

    private void mendAndCompare(List<List<String>> keys) throws SQLException {
        long written = write(rows(keys, ""));
        List<Row> rows = rows(keys, "");
        if (written != keys.size()
                || !rows.stream().map(Row::key).collect(Collectors.toSet()).containsAll(keys)
                || rows.stream().anyMatch(this::differs)) {
            throw unequal();
        }
    }

    private static List<List<List<String>>> batches(List<List<String>> keys) {
        return IntStream.iterate(0, from -> from < keys.size(), from -> from + STATEMENT_ROWS)
                .mapToObj(from -> keys.subList(from, Math.min(from + STATEMENT_ROWS, keys.size())))
                .toList();
    }

    private List<Row> rows(List<List<String>> keys, String locking) throws SQLException {
        return sql.list(select + key.on(table) + " WHERE " + key.isAny(keys) + locking, List.of(), this::read);
    }

    private long write(List<Row> rows) throws SQLException {
        if (rows.isEmpty()) {
            return 0;
        }
        List<String> tests = rows.stream().map(row -> key.is(row.key())).toList();
        StringBuilder update = new StringBuilder("UPDATE " + key.on(table) + " SET ");
        for (int i = 0; i < pairs.size(); i++) {
            Pair pair = pairs.get(i);
            update.append(i == 0 ? "" : ", ").append(pair.target()).append(" = CASE");
            for (int row = 0; row < rows.size(); row++) {
                update.append(" WHEN ").append(tests.get(row)).append(" THEN ");
                update.append(pair.literal(rows.get(row).values().get(i)));
            }
            update.append(" END");
        }
        return sql.update(update + timestamps + " WHERE " + String.join(" OR ", tests), List.of());
    }

    private Row read(ResultSet result) throws SQLException {
        List<Pair.Values> values = new ArrayList<>(pairs.size());
        for (int at = key.parts().size() + 1; values.size() < pairs.size(); at += 2) {
            values.add(new Pair.Values(result.getString(at), result.getBytes(at + 1)));
        }
        return new Row(key.read(result), values);
    }

    private boolean differs(Row row) {
        for (int i = 0; i < pairs.size(); i++) {
            if (!pairs.get(i).agree(row.values().get(i))) {
                return true;
            }
        }
        return false;
    }

    private HermesException unequal() {
        return HermesException.of(
                "the copied values of %s do not read back as they were written, so its columns stay as they are",
                table);
    }
}
