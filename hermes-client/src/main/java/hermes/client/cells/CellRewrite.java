package hermes.client.cells;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Lease;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.cell.Cell;
import hermes.core.cell.KeyTag;
import hermes.core.cell.Seed;
import hermes.core.pack.Amount;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts cells anew under the table's current key: those under another key, and those of sparse seeds. Each step is a
 * short transaction that replaces a cell only where that very cell still stands, so it runs beside writers, and resumes
 * by being run again.
 */
record CellRewrite(TableName name, Transactions transactions, KeyChain keys) {
    private static final int STEP_ROWS = 256;

    /** Passes that may leave old cells behind, as one does when a row's key changes under it. */
    private static final int MAX_PASSES = 10;

    /** @param last the key of the step's last row; null if there was none */
    private record Step(@Nullable List<String> last, int rows, boolean written) {}

    /** Gives the number of steps that wrote. */
    long refresh(LongConsumer progress) throws SQLException {
        Set<Seed> sparse = transactions.read(this::sparseSeeds);
        RowKey key = transactions.read(this::rowKey);
        long written = 0;
        long rows = 0;
        for (List<String> after = null; ; ) {
            List<String> from = after;
            Step step = transactions.write(sql -> sql.session().walking(key, () -> step(sql, key, from, sparse)));
            written += step.written() ? 1 : 0;
            rows += step.rows();
            progress.accept(rows);
            if (step.last() == null || step.last().equals(after)) {
                return written;
            }
            after = step.last();
        }
    }

    /** Gives the number of steps that wrote. */
    long rekey(KeySet target, LongConsumer progress) throws SQLException {
        target.cells();
        change(entry -> begun(entry, target));
        // A proxy does not lock the entry. Its sessions may use the old key until its lease ends, and commit later.
        Lease.startingNow().outlast();
        transactions.stepwise(sql -> {
            new LockWaits(sql, name.name(), () -> progress.accept(0)).drainWriters();
            return true;
        });
        long written = 0;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            written += refresh(progress);
            // Since the drain, every writer has used the new key.
            if (transactions.read(sql -> oldCells(sql, target.tag())) == 0) {
                change(entry -> ended(entry, target));
                return written;
            }
        }
        throw HermesException.of(
                "%s still has cells under the old key; keep both key sets, and run the rekey again", name);
    }

    private CellEntry begun(CellEntry entry, KeySet target) {
        if (entry.move() != null) {
            throw HermesException.of("a protect or unprotect of %s has not ended; finish that first", name);
        }
        if (entry.change() != null) {
            throw HermesException.of(
                    "a change to the schema of %s has not ended; wait for it, or if its proxy has stopped, run"
                            + " hermes protect on the table again",
                    name);
        }
        if (entry.keyId().equals(target.id())) {
            return entry;
        }
        if (entry.oldKeyId() != null && !entry.oldKeyId().equals(target.id())) {
            throw HermesException.of(
                    "%s is still changing from key %s to %s; finish that first", name, entry.oldKeyId(), entry.keyId());
        }
        if (keys.byId(entry.keyId()).tag().equals(target.tag())) {
            throw new HermesException(
                    "the ids of the two keys start alike, so cells could not tell them apart; make another key");
        }
        return entry.withKeys(target.id(), entry.keyId());
    }

    private CellEntry ended(CellEntry entry, KeySet target) {
        if (!entry.keyId().equals(target.id())) {
            throw HermesException.of("another rekey of %s has started meanwhile", name);
        }
        return entry.oldKeyId() == null ? entry : entry.withKeys(target.id(), null);
    }

    private void change(UnaryOperator<CellEntry> change) throws SQLException {
        transactions.write(sql -> {
            CellCatalogue catalogue = new CellCatalogue(sql, name, keys);
            CellCatalogue.Opened opened = catalogue.open(CellCatalogue.Use.CHANGE);
            rowKey(sql);
            CellEntry before = opened.stored();
            CellEntry after = change.apply(before);
            if (!after.equals(before)) {
                catalogue.put(after);
            }
            return true;
        });
        // Reading the entry, once it is committed, brings the owner's record up to date.
        transactions.read(sql -> CellTable.open(sql, name, keys, CellCatalogue.Use.READ));
    }

    private Set<Seed> sparseSeeds(Sql sql) throws SQLException {
        CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.READ);
        List<SeedCensus> columns =
                table.storedColumns().stream().map(column -> new SeedCensus()).toList();
        new CellReads(table).scan(Sql.quoteAll(table.storedColumns()), row -> {
            for (int i = 0; i < columns.size(); i++) {
                byte[] cell = row.getBytes(i + 1);
                if (cell != null) {
                    columns.get(i).add(Cell.of(cell));
                }
            }
        });
        return columns.stream().flatMap(census -> census.sparse().stream()).collect(Collectors.toSet());
    }

    private long oldCells(Sql sql, KeyTag tag) throws SQLException {
        CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.READ);
        String old = table.storedColumns().stream()
                .map(column -> "SUBSTRING(" + Sql.quote(column) + ", 2, 3) <> X'" + tag + "'")
                .collect(Collectors.joining(" OR "));
        // In MariaDB a prepared transaction whose session has gone holds only its rows' locks.
        boolean prepared = sql.session().isMariaDb()
                && !sql.list("XA RECOVER", List.of(), row -> true).isEmpty();
        return sql.number(
                "SELECT COUNT(*) FROM " + table.name() + " WHERE " + old + (prepared ? " LOCK IN SHARE MODE" : ""));
    }

    private RowKey rowKey(Sql sql) throws SQLException {
        CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.READ);
        String database = sql.session().database();
        return RowKey.all(sql, database, name.name(), ColumnTraits.of(sql, database, name.name())).stream()
                .filter(key -> !Declared.meet(key.names(), table.storedColumns()))
                .findFirst()
                .orElseThrow(() ->
                        new DamageException(name, RowKey.lacking(table.schema().rowKey())));
    }

    private Step step(Sql sql, RowKey key, @Nullable List<String> after, Set<Seed> sparse) throws SQLException {
        CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.WRITE);
        List<List<String>> rowKeys = new ArrayList<>();
        List<List<Optional<byte[]>>> rows = sql.list(
                "SELECT " + key.selected() + ", " + Sql.quoteAll(table.storedColumns()) + " FROM " + key.on(name.name())
                        + key.page(after, STEP_ROWS),
                List.of(),
                row -> {
                    rowKeys.add(key.read(row));
                    List<Optional<byte[]>> cells = new ArrayList<>();
                    while (cells.size() < table.storedColumns().size()) {
                        cells.add(Optional.ofNullable(row.getBytes(key.parts().size() + cells.size() + 1)));
                    }
                    return cells;
                });
        KeyTag current = keys.byId(table.schema().keyId()).tag();
        boolean written = false;
        for (int i = 0; i < table.schema().secrets().size(); i++) {
            Map<List<String>, byte[]> stale = new LinkedHashMap<>();
            for (int row = 0; row < rows.size(); row++) {
                Cell cell = rows.get(row).get(i).map(Cell::of).orElse(null);
                if (cell != null && (!cell.key().equals(current) || sparse.contains(cell.seed()))) {
                    stale.put(rowKeys.get(row), cell.bytes());
                }
            }
            if (!stale.isEmpty()) {
                replace(table, key, table.schema().secrets().get(i), stale);
                written = true;
            }
        }
        return new Step(rowKeys.isEmpty() ? null : rowKeys.get(rowKeys.size() - 1), rows.size(), written);
    }

    /** @param stale cells by their rows' keys */
    private void replace(CellTable table, RowKey key, Schema.Secret column, Map<List<String>, byte[]> stale)
            throws SQLException {
        CellTable.Writer writer = table.writer();
        List<@Nullable Object> parameters = new ArrayList<>();
        for (byte[] cell : stale.values()) {
            parameters.add(cell);
            parameters.add(writer.encrypt(column, Amount.of(table.decrypt(column, Cell.of(cell)))));
        }
        String stored = Sql.quote(column.stored());
        table.sql()
                .update(
                        "UPDATE " + key.on(name.name()) + " SET " + stored + " = CASE " + stored
                                + " WHEN ? THEN ?".repeat(stale.size()) + " ELSE " + stored + " END"
                                + ColumnType.keepingTimestamps(table.sql(), name.name())
                                + " WHERE " + key.isAny(List.copyOf(stale.keySet())),
                        parameters);
    }
}
