package hermes.client.cells;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Lease;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.LoadRequest;
import hermes.client.layout.NewColumns;
import hermes.client.layout.NewName;
import hermes.client.layout.RowBatch;
import hermes.client.layout.RowFeed;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a table of cells from a caller's rows, or adds them to one. */
record CellLoad(Sql sql, TableName name, KeyChain keys, LoadRequest request, LoadRequest.FromRows input) {
    private static final int MAX_NAME_LENGTH = 64 - Schema.OWN.length();

    /** Gives the number of rows. */
    long append() throws SQLException {
        return Transactions.once(sql, inTransaction -> {
            CellTable table = CellTable.open(sql, name, keys, CellCatalogue.Use.WRITE);
            new NewColumns(input.columns(), request.key()).requireSame(table.schema());
            return fill(table, table.name(), false);
        });
    }

    /** Gives the number of rows. */
    long create() throws SQLException {
        NewColumns columns = new NewColumns(input.columns(), request.key());
        List<Declared.Secret> encrypted = columns.secrets().stream()
                .map(secret -> Declared.Secret.loaded(secret.name(), secret.scale()))
                .toList();
        String key = request.key() == null ? null : columns.keyColumn();
        CellEntry entry = CellEntry.first(
                sql.session().database(),
                name.onServer(sql),
                keys.first().id(),
                key == null ? CellEntry.Origin.NUMBERED : CellEntry.Origin.LOAD,
                List.of(columns.keyColumn()),
                new Declared(encrypted, List.of(), List.of(), List.of()));
        CellCatalogue catalogue = new CellCatalogue(sql, name, keys);
        String definition = definition(key);
        keys.byId(entry.keyId()).cells();
        return new NewName(sql, name).claim(() -> {
            catalogue.createTable();
            sql.session().creating(() -> sql.execute(definition));
            CellTable table = new CellTable(
                    sql, new CellColumns(entry, ColumnType.of(sql, name.stagingName())).schema(name), keys);
            requireFindable(table.schema());
            long rows = Transactions.once(sql, inTransaction -> {
                long count = fill(table, name.staging().rows(), key == null);
                Catalogue ofPacks = new Catalogue(sql, name);
                if (ofPacks.hasEntry()) {
                    ofPacks.remove();
                }
                CellCatalogue.remove(sql, name);
                catalogue.put(entry);
                return count;
            });
            new OwnerRecord(sql, name, keys).keep(entry);
            // A proxy that had not heard of the table would pass amounts on to it.
            Lease.startingNow().outlast();
            sql.execute("RENAME TABLE " + name.staging().rows() + " TO "
                    + name.live().rows());
            return rows;
        });
    }

    /** Some types sort one way and compare another, or do not equal their own text. */
    private static void requireFindable(Schema schema) {
        if (Set.of("enum", "set", "float").contains(schema.key().dataType())) {
            throw HermesException.of(
                    "the key %s is of type %s, by which a row cannot be found exactly; use a number or text",
                    schema.keyColumn(), schema.key().dataType());
        }
    }

    private String definition(@Nullable String key) {
        List<String> parts =
                new ArrayList<>(key == null ? List.of(Schema.ROW_ID + " BIGINT NOT NULL AUTO_INCREMENT") : List.of());
        for (Column column : input.columns()) {
            if (column instanceof Column.Plain plain) {
                parts.add(Sql.quote(plain.name()) + " " + plain.sqlType());
            } else if (column.name().length() > MAX_NAME_LENGTH) {
                throw HermesException.of(
                        "rename the column \"%s\": the name of a column of cells has at most %d characters",
                        column.name(), MAX_NAME_LENGTH);
            } else if (Stream.of(Schema.PACK, Schema.HIDDEN_ROW)
                    .anyMatch((Schema.OWN + column.name())::equalsIgnoreCase)) {
                throw HermesException.of(
                        "rename the column \"%s\": its cells would have the name of a packed table's own column",
                        column.name());
            } else {
                parts.add(Sql.quote(Schema.OWN + column.name()) + " " + CellCatalogue.CELL_TYPE);
            }
        }
        parts.add("PRIMARY KEY (" + Sql.quote(key == null ? Schema.ROW_ID : key) + ")");
        return "CREATE TABLE " + name.staging().rows() + " (" + String.join(", ", parts)
                + ") ENGINE = InnoDB CHARACTER SET utf8mb4";
    }

    /** @param counted whether to number the rows from 1 here, whatever the server's own increment is */
    private long fill(CellTable table, String target, boolean counted) throws SQLException {
        RowFeed feed = new RowFeed(table.schema(), input);
        List<String> own = new ArrayList<>(table.storedColumns());
        if (counted) {
            own.add(Schema.ROW_ID);
        }
        RowBatch batch = new RowBatch(sql, table.schema(), target, own, feed.plain());
        CellTable.Writer writer = table.writer();
        long[] number = {0};
        long rows = feed.run(request.progress(), (values, amounts) -> {
            List<@Nullable Object> cells = writer.cells(amounts);
            if (counted) {
                cells.add(++number[0]);
            }
            batch.add(cells, values);
        });
        batch.flush();
        return rows;
    }
}
