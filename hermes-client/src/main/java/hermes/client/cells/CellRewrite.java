package hermes.client.cells;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.cell.Cell;
import hermes.core.cell.KeyTag;
import hermes.core.cell.Seed;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    private record Step(@Nullable Object last, int rows, boolean written) {}

    /** A rewrite goes from key to key. Some types sort one way and compare another, or do not equal their own text. */
    static void requireWalkable(Schema schema) {
        if (Set.of("enum", "set", "float").contains(schema.key().dataType())) {
            throw HermesException.of(
                    "the key %s is of type %s, which a table of cells cannot have; use a number or text",
                    schema.keyColumn(), schema.key().dataType());
        }
    }

    /** Gives the number of steps that wrote. */
    long refresh(LongConsumer progress) throws SQLException {
        Set<Seed> sparse = transactions.read(this::sparseSeeds);
        long written = 0;
        long rows = 0;
        for (Object after = null; ; ) {
            Object from = after;
            Step step = transactions.write(sql -> step(sql, from, sparse));
            written += step.written() ? 1 : 0;
            rows += step.rows();
            progress.accept(rows);
            if (step.last() == null || Objects.deepEquals(step.last(), after)) {
                return written;
            }
            after = step.last();
        }
    }

    /** Gives the number of steps that wrote. */
    long rekey(KeySet target, LongConsumer progress) throws SQLException {
        target.cells();
        change(entry -> begun(entry, target));
        long written = 0;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            written += refresh(progress);
            // Since the entry changed, every writer has used the new key.
            if (transactions.read(sql -> oldCells(sql, target.tag())) == 0) {
                change(entry -> ended(entry, target));
                return written;
            }
        }
        throw HermesException.of(
                "%s still has cells under the old key; keep both key sets, and run the rekey again", name);
    }

    private CellEntry begun(CellEntry entry, KeySet target) {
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
            requireWalkable(opened.schema());
            CellEntry before = opened.entry();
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
        return sql.number("SELECT COUNT(*) FROM " + table.name() + " WHERE " + old);
    }

    private Step step(Sql sql, @Nullable Object after, Set<Seed> sparse) throws SQLException {
        CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.WRITE);
        requireWalkable(table.schema());
        ColumnType key = table.schema().key();
        List<Object> rowKeys = new ArrayList<>();
        List<List<Optional<byte[]>>> rows = sql.list(
                "SELECT " + key.selected(table.name()) + ", " + Sql.quoteAll(table.storedColumns()) + " FROM "
                        + table.name()
                        + (after == null ? "" : " WHERE " + table.key() + " > ?")
                        + " ORDER BY " + table.name() + "." + table.key() + " LIMIT " + STEP_ROWS,
                after == null ? List.of() : List.of(after),
                row -> {
                    rowKeys.add(table.schema().requireKey(key.read(row, 1)));
                    List<Optional<byte[]>> cells = new ArrayList<>();
                    while (cells.size() < table.storedColumns().size()) {
                        cells.add(Optional.ofNullable(row.getBytes(cells.size() + 2)));
                    }
                    return cells;
                });
        KeyTag current = keys.byId(table.schema().keyId()).tag();
        boolean written = false;
        for (int i = 0; i < table.schema().secrets().size(); i++) {
            Map<Object, byte[]> stale = new LinkedHashMap<>();
            for (int row = 0; row < rows.size(); row++) {
                Cell cell = rows.get(row).get(i).map(Cell::of).orElse(null);
                if (cell != null && (!cell.key().equals(current) || sparse.contains(cell.seed()))) {
                    stale.put(rowKeys.get(row), cell.bytes());
                }
            }
            if (!stale.isEmpty()) {
                replace(table, table.schema().secrets().get(i), stale);
                written = true;
            }
        }
        return new Step(rowKeys.isEmpty() ? null : rowKeys.get(rowKeys.size() - 1), rows.size(), written);
    }

    /** @param stale cells by their rows' keys */
    private void replace(CellTable table, Schema.Secret column, Map<Object, byte[]> stale) throws SQLException {
        CellTable.Writer writer = table.writer();
        List<@Nullable Object> parameters = new ArrayList<>();
        for (byte[] cell : stale.values()) {
            parameters.add(cell);
            parameters.add(writer.cell(column, column.amount(table.value(column, cell))));
        }
        parameters.addAll(stale.keySet());
        String stored = Sql.quote(column.stored());
        table.sql()
                .update(
                        "UPDATE " + table.name() + " SET " + stored + " = CASE " + stored
                                + " WHEN ? THEN ?".repeat(stale.size()) + " ELSE " + stored + " END"
                                + ColumnType.keepingTimestamps(table.sql(), name.name())
                                + " WHERE " + table.key() + " IN (" + Sql.placeholders(stale.size()) + ")",
                        parameters);
    }
}
