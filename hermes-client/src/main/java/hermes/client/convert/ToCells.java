package hermes.client.convert;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.Schema;
import hermes.client.definition.CellColumn;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.CellKeys;
import hermes.client.packs.RangeStore;
import hermes.core.cell.Cell;
import hermes.core.pack.Amount;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each row of a packed table its values as cells, one range at a time. */
final class ToCells implements Target {
    private final LockWaits waits;
    private final Source source;
    private final Sql sql;
    private final Schema schema;
    private final RangeStore store;
    private final CellKeys keys;
    private final List<String> working;

    /** @param stale for each row's key, the cells that it should have */
    private record Range(long pack, int rows, Map<List<String>, List<String>> stale) {}

    ToCells(LockWaits waits, Source source) {
        this.waits = waits;
        this.source = source;
        sql = source.sql();
        schema = source.schema();
        store = new RangeStore(sql, schema, source.keys());
        keys = source.keys().byId(schema.keyId()).cells();
        working = schema.secrets().stream().map(ToCells::working).toList();
    }

    @Override
    public void prepare() throws SQLException {
        new OwnerRecord(sql, source.name(), source.keys()).requireWritable();
        new CellCatalogue(sql, source.name(), source.keys()).createTable();
        new Catalogue(sql, source.name())
                .requireTransactions(CellCatalogue.TABLE, source.name().packsName());
        new Scaffold(waits, source).addColumns(working, CellCatalogue.CELL_TYPE);
    }

    @Override
    public Pass pass(Steps steps) throws SQLException {
        RowKey key = source.primaryKey();
        long rows = 0;
        long mended = 0;
        for (long last = Long.MIN_VALUE; ; ) {
            long before = last;
            Range range = steps.atOnce(() -> compare(store.after(before)));
            if (range.pack() == RangeStore.END) {
                return new Pass(rows, mended);
            }
            steps.set(key, working, range.stale());
            rows += range.rows();
            mended += range.stale().size();
            steps.progress().accept(rows);
            last = range.pack();
        }
    }

    @Override
    public String counted() {
        return working.get(0);
    }

    @Override
    public List<String> announce(Source now, Transactions catalogues) throws SQLException {
        CellEntry entry = now.subject().entry();
        Catalogue.Frontier frontier = catalogues.direct(side -> new LockWaits(side, waits.table(), () -> {})
                .patiently(() -> Transactions.once(side, inTransaction -> {
                    Catalogue catalogue = new Catalogue(side, source.name());
                    if (!catalogue.schema().equals(now.schema())) {
                        throw Switch.changed(source);
                    }
                    CellCatalogue.remove(side, source.name());
                    new CellCatalogue(side, source.name(), source.keys()).put(entry);
                    return catalogue.frontier();
                })));
        store.requireIssued(frontier);
        new OwnerRecord(sql, source.name(), source.keys()).keep(entry);
        Scaffold scaffold = new Scaffold(waits, now);
        scaffold.commentPacks(scaffold.mark());
        return clauses(now, frontier.nextRow());
    }

    private static List<String> clauses(Source now, long nextRow) {
        List<String> clauses = new ArrayList<>();
        now.verdicts().going().forEach(column -> clauses.add("DROP COLUMN " + column));
        if (now.schema().numbered()) {
            clauses.add("MODIFY COLUMN " + now.rowId().replaceFirst(" NOT NULL", " NOT NULL AUTO_INCREMENT"));
            clauses.add("AUTO_INCREMENT = " + nextRow);
        } else {
            clauses.addAll(List.of(
                    "DROP PRIMARY KEY",
                    "DROP INDEX hermes_key",
                    "ADD PRIMARY KEY (" + now.partsOf("hermes_key") + ")"));
        }
        String place = " FIRST";
        for (Column column : now.schema().columns()) {
            Schema.Secret secret = now.schema().findSecret(column.name()).orElse(null);
            String name = Sql.quote(secret == null ? column.name() : secret.stored());
            if (secret != null) {
                clauses.add("CHANGE COLUMN " + working(secret) + " " + name + " " + CellCatalogue.CELL_TYPE + place);
            }
            place = " AFTER " + name;
        }
        // As protect does, against a direct writer who puts a number in the cell's place.
        if (now.subject().entry().origin() == CellEntry.Origin.USER) {
            now.schema().secrets().forEach(secret -> clauses.add(CellColumn.addGuard(secret.name())));
        }
        return clauses;
    }

    private Range compare(long pack) throws SQLException {
        Map<List<String>, List<String>> stale = new LinkedHashMap<>();
        if (pack == RangeStore.END) {
            return new Range(pack, 0, stale);
        }
        RangeStore.Contents contents = store.read(pack);
        int[] rows = {0};
        sql.stream(
                "SELECT %1$s, %2$s FROM %3$s WHERE %1$s >= ? AND %1$s < ? ORDER BY %1$s"
                        .formatted(schema.rowColumn(), String.join(", ", working), source.quoted()),
                List.of(pack, store.after(pack)),
                result -> {
                    long row = result.getLong(1);
                    rows[0]++;
                    if (!agrees(result, contents, row)) {
                        stale.put(List.of(Long.toString(row)), literals(contents, row));
                    }
                });
        return new Range(pack, rows[0], stale);
    }

    private boolean agrees(ResultSet result, RangeStore.Contents contents, long row) throws SQLException {
        for (int i = 0; i < working.size(); i++) {
            if (!holds(result.getBytes(i + 2), contents.columns().get(i).get(row))) {
                return false;
            }
        }
        return true;
    }

    /** An interrupted run may have left a cell under a key that has been replaced since. */
    private boolean holds(byte @Nullable [] cell, @Nullable BigDecimal value) {
        if (cell == null || value == null) {
            return cell == null && value == null;
        }
        try {
            return keys.decryptor().read(Cell.of(cell)).equals(Amount.of(value, value.scale()));
        } catch (HermesException unreadable) {
            return false;
        }
    }

    private List<String> literals(RangeStore.Contents contents, long row) {
        List<String> literals = new ArrayList<>();
        for (Schema.Secret secret : schema.secrets()) {
            BigDecimal value = contents.columns().get(literals.size()).get(row);
            if (value == null) {
                literals.add("NULL");
            } else {
                Cell cell = keys.encrypt(source.name().name(), secret.name(), Amount.of(value, secret.scale()));
                literals.add("X'" + HexFormat.of().formatHex(cell.bytes()) + "'");
            }
        }
        return literals;
    }

    private static String working(Schema.Secret secret) {
        return Schema.NEXT_LAYOUT + secret.number();
    }
}
