package hermes.client.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.layout.Change;
import hermes.client.layout.RowBatch;
import hermes.core.pack.Amount;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Inserts rows: a few into the last pack, by edits on the server, or many into new packs that are made here. */
record Inserts(Sql sql, Schema schema, KeyChain keys) {
    /** From so many rows on, a new pack costs far less than an edit for each. Refresh joins packs that are sparse. */
    private static final int NEW_PACK_ROWS = 64;

    /** Locks the place for new rows, and checks that no row or range lies beyond it. */
    static Catalogue.Frontier lockFrontier(Sql sql, Schema schema, KeyChain keys) throws SQLException {
        Catalogue catalogue = new Catalogue(sql, schema.table());
        Catalogue.Frontier frontier = catalogue.lockFrontier();
        if (sql.session().joins() && !frontier.equals(catalogue.frontier())) {
            new OneMoment(sql, schema).noteMixed();
        }
        new Packs(sql, schema).requireLast(frontier);
        new Rows(sql, schema, keys).requireIssued(frontier);
        return frontier;
    }

    /** Gives the keys of the new rows. */
    List<Object> insert(List<? extends Map<String, ? extends @Nullable Object>> rows) throws SQLException {
        List<Change> changes = new ArrayList<>();
        rows.forEach(row -> changes.add(Change.of(schema, row)));
        Catalogue catalogue = new Catalogue(sql, schema.table());
        Catalogue.Frontier frontier = lockFrontier(sql, schema, keys);
        Packs packs = new Packs(sql, schema);
        Appender appender = new Appender(packs, keys.byId(frontier.keyId()).packer(), frontier);
        long firstRow = frontier.nextRow();
        boolean fits = frontier.lastPack() > 0 && firstRow + rows.size() - frontier.lastPack() <= appender.capacity();
        boolean intoLast = fits && rows.size() < NEW_PACK_ROWS;

        List<Object> rowKeys = new ArrayList<>();
        RowBatch batch = null;
        List<ColumnType> batchColumns = List.of();
        for (Change change : changes) {
            long row = firstRow + rowKeys.size();
            List<ColumnType> columns = List.copyOf(change.plain().keySet());
            if (batch == null || !columns.equals(batchColumns)) {
                flush(batch);
                batch = new RowBatch(
                        sql, schema, schema.table().live().rows(), List.of(schema.rowColumn(), Schema.PACK), columns);
                batchColumns = columns;
            }
            long pack = intoLast ? frontier.lastPack() : appender.add(change.amounts(schema));
            batch.add(List.of(row, pack), new ArrayList<>(change.plain().values()));
            rowKeys.add(
                    schema.numbered()
                            ? BigDecimal.valueOf(row)
                            : schema.requireKey(change.plain().get(schema.key())));
        }
        flush(batch);
        if (intoLast) {
            editLast(packs, frontier, changes);
        }
        catalogue.moveFrontier(
                intoLast
                        ? new Catalogue.Frontier(frontier.keyId(), firstRow + rows.size(), frontier.lastPack())
                        : appender.finish());
        return rowKeys;
    }

    private void editLast(Packs packs, Catalogue.Frontier frontier, List<Change> changes) throws SQLException {
        KeySet packKeys = keys.byId(packs.lock(frontier.lastPack()).keyId());
        for (Schema.Secret secret : schema.secrets()) {
            List<Packs.Edit> edits = new ArrayList<>();
            for (int i = 0; i < changes.size(); i++) {
                Amount amount = changes.get(i).secret().get(secret);
                if (amount != null) {
                    edits.add(new Packs.Edit(frontier.nextRow() + i, amount));
                }
            }
            // A NULL stores nothing, so it would show any value that a deleted row of the same number has left.
            if (edits.size() < changes.size()
                    && Arrays.stream(packs.read(secret, frontier.lastPack(), true)
                                    .requireKeys()
                                    .runs()
                                    .toArray())
                            .anyMatch(row -> row >= frontier.nextRow())) {
                throw packs.behind();
            }
            packs.edit(frontier.lastPack(), secret, packKeys.packer(), edits, changes.size());
        }
    }

    private static void flush(@Nullable RowBatch batch) throws SQLException {
        if (batch != null) {
            batch.flush();
        }
    }
}
