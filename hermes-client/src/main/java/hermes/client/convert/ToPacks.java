package hermes.client.convert;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Schema;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.layout.Phrase;
import hermes.client.packs.RangeStore;
import hermes.core.cell.Cell;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Numbers the rows of a table of cells in the order of their keys, and packs their values. A range keeps its start
 * from one pass to the next, so a row that comes or goes changes only its own range.
 */
final class ToPacks implements Target {
    private static final String NUMBER = Schema.NEXT_LAYOUT + "row";
    private static final String PACK = Schema.NEXT_LAYOUT + "pack";
    private static final int PAGE_ROWS = 2000;

    private final LockWaits waits;
    private final Source source;
    private final Sql sql;
    private final Schema schema;
    private final RangeStore store;
    private final String number;
    private long lastPack;

    private record Row(List<String> key, boolean numbered) {}

    /** The rows from a number on, as far as one range takes them. */
    private final class Range {
        final RangeStore.Contents contents = new RangeStore.Contents(new HashSet<>(), new ArrayList<>());
        final Map<List<String>, List<String>> strays = new LinkedHashMap<>();
        final long pack;
        long end;

        Range(long pack) throws SQLException {
            this.pack = pack;
            end = store.after(pack);
            schema.secrets().forEach(secret -> contents.columns().add(new TreeMap<>()));
        }

        void add(RowKey key, ResultSet result) throws SQLException {
            long row = result.getLong(2);
            if (contents.rows().size() == store.capacity()) {
                end = row;
                return;
            }
            contents.rows().add(row);
            if (result.getLong(3) != pack) {
                strays.put(key.read(result), List.of(Long.toString(pack)));
            }
            for (Schema.Secret secret : schema.secrets()) {
                byte[] cell = result.getBytes(3 + secret.number());
                NavigableMap<Long, BigDecimal> values = contents.columns().get(secret.number() - 1);
                if (cell != null) {
                    values.put(row, decrypt(secret, cell));
                }
            }
        }
    }

    ToPacks(LockWaits waits, Source source) {
        this.waits = waits;
        this.source = source;
        sql = source.sql();
        schema = source.schema();
        store = new RangeStore(sql, schema, source.keys());
        number = schema.numbered() ? Schema.ROW_ID : NUMBER;
    }

    /** Packs that an earlier run has left may be of other columns or keys, and cost little to make again. */
    @Override
    public void prepare() throws SQLException {
        Catalogue catalogue = new Catalogue(sql, source.name());
        catalogue.createTables();
        catalogue.requireTransactions(Catalogue.COLUMNS);
        Scaffold scaffold = new Scaffold(waits, source);
        scaffold.dropPacks();
        store.create(scaffold.mark());
        scaffold.addColumns(schema.numbered() ? List.of(PACK) : List.of(NUMBER, PACK), "BIGINT");
        if (!schema.numbered()
                && source.definition().indexes().stream()
                        .noneMatch(index -> index.name().equals(NUMBER))) {
            scaffold.alter(List.of("ADD INDEX " + NUMBER + " (" + NUMBER + ")"));
        }
    }

    @Override
    public Pass pass(Steps steps) throws SQLException {
        long mended = schema.numbered() ? 0 : numberRows(steps);
        RowKey key = source.primaryKey();
        long rows = 0;
        for (long pack = 1; pack != RangeStore.END; ) {
            Range range = read(key, pack);
            if (pack == 1
                    && range.end == RangeStore.END
                    && range.contents.rows().isEmpty()
                    && lastPack == 0) {
                break;
            }
            if (!store.holds(pack, range.contents)) {
                store.write(pack, range.contents);
                mended++;
            }
            steps.set(key, List.of(PACK), range.strays);
            mended += range.strays.size();
            rows += range.contents.rows().size();
            steps.progress().accept(rows);
            lastPack = pack;
            pack = range.end;
        }
        return new Pass(rows, mended);
    }

    @Override
    public String counted() {
        return PACK;
    }

    @Override
    public List<String> announce(Source now, Transactions catalogues) throws SQLException {
        long nextRow = Math.max(Math.max(lastPack, lastNumber()) + 1, schema.numbered() ? counter() : 1);
        Schema packed = new Schema(
                source.name(),
                now.schema().plain(),
                now.schema().secrets(),
                schema.keyColumn(),
                schema.rowColumn(),
                schema.keyId(),
                null);
        catalogues.direct(side -> new LockWaits(side, waits.table(), () -> {})
                .patiently(() -> Transactions.once(side, inTransaction -> {
                    CellEntry stored = new CellCatalogue(side, source.name(), source.keys())
                            .stored(CellCatalogue.Use.READ)
                            .orElseThrow(() -> Switch.changed(source))
                            .authentic(source.keys());
                    if (!stored.settled(side, side.session().database())
                            .equals(now.subject().entry())) {
                        throw Switch.changed(source);
                    }
                    new Catalogue(side, source.name())
                            .add(packed, new Catalogue.Frontier(schema.keyId(), nextRow, lastPack));
                    return true;
                })));
        return clauses(now);
    }

    private List<String> clauses(Source now) {
        List<String> clauses = new ArrayList<>();
        now.verdicts().guards().forEach(check -> clauses.add("DROP CONSTRAINT " + Sql.quote(check.name())));
        now.verdicts().going().forEach(column -> clauses.add("DROP COLUMN " + Sql.quote(column)));
        if (schema.numbered()) {
            clauses.add("MODIFY COLUMN " + now.rowId());
        } else {
            clauses.addAll(List.of(
                    "DROP PRIMARY KEY",
                    "DROP INDEX " + NUMBER,
                    "CHANGE COLUMN " + NUMBER + " " + Schema.HIDDEN_ROW + " BIGINT NOT NULL FIRST",
                    "ADD PRIMARY KEY (" + Schema.HIDDEN_ROW + ")",
                    "ADD UNIQUE KEY hermes_key (" + now.partsOf("PRIMARY") + ")"));
            // An upsert changes the row that it meets first, by the order of the indexes, so the key must stay ahead.
            for (TableDefinition.Index index : now.rivalsOfKey()) {
                clauses.add("DROP INDEX " + Sql.quote(index.name()));
                clauses.add("ADD UNIQUE KEY " + Sql.quote(index.name())
                        + index.parts().stream().map(Phrase::text).collect(Collectors.joining(", ", " (", ") "))
                        + index.rest());
            }
        }
        clauses.add("CHANGE COLUMN " + PACK + " " + Schema.PACK + " BIGINT NOT NULL AFTER " + schema.rowColumn());
        return clauses;
    }

    /** Gives the number of rows that had none. */
    private long numberRows(Steps steps) throws SQLException {
        RowKey key = source.primaryKey();
        String select = "SELECT " + key.selected() + ", " + NUMBER + " IS NOT NULL FROM " + key.on(waits.table());
        long first = lastNumber();
        long last = first;
        long done = 0;
        for (List<String> after = null; ; ) {
            List<Row> rows = sql.list(
                    select + key.page(after, PAGE_ROWS), List.of(), row -> new Row(key.read(row), row.getBoolean(2)));
            Map<List<String>, List<String>> numbers = new LinkedHashMap<>();
            for (Row row : rows) {
                if (!row.numbered()) {
                    numbers.put(row.key(), List.of(Long.toString(++last)));
                }
            }
            steps.set(key, List.of(NUMBER), numbers);
            done += rows.size();
            steps.progress().accept(done);
            if (rows.size() < PAGE_ROWS || rows.get(PAGE_ROWS - 1).key().equals(after)) {
                return last - first;
            }
            after = rows.get(PAGE_ROWS - 1).key();
        }
    }

    /** Only this read goes by the index of numbers. Its statistics are of NULLs, and MySQL would scan it for a key. */
    private Range read(RowKey key, long pack) throws SQLException {
        Range range = new Range(pack);
        sql.stream(
                "SELECT %s, %s, %s, %s FROM %s FORCE INDEX (%s) WHERE %2$s >= ? AND %2$s < ? ORDER BY %2$s LIMIT %s"
                        .formatted(
                                key.selected(),
                                number,
                                PACK,
                                Sql.quoteAll(source.verdicts().going()),
                                source.quoted(),
                                schema.numbered() ? "PRIMARY" : NUMBER,
                                store.capacity() + 1),
                List.of(pack, range.end),
                result -> range.add(key, result));
        return range;
    }

    private BigDecimal decrypt(Schema.Secret column, byte[] cell) {
        try {
            BigDecimal value = source.keys().decrypt(Cell.of(cell));
            if (value.scale() > column.scale()) {
                throw HermesException.of("a cell has scale %d, not %d", value.scale(), column.scale());
            }
            return value.setScale(column.scale());
        } catch (HermesException e) {
            throw new HermesException(
                    "column " + column.name() + ": " + e.getMessage() + "; hermes verify names the rows", e);
        }
    }

    private long lastNumber() throws SQLException {
        return sql.number("SELECT COALESCE(MAX(" + number + "), 0) FROM " + source.quoted());
    }

    /** The next AUTO_INCREMENT, so that no deleted row's number is given out again. */
    private long counter() throws SQLException {
        Phrase options = TableDefinition.read(sql, waits.table()).options();
        int at = options.find("AUTO_INCREMENT", "=");
        return at < 0 ? 1 : Long.parseLong(options.at(at + 2).text());
    }
}
