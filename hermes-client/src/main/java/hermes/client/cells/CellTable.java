package hermes.client.cells;

import hermes.HermesException;
import hermes.client.Group;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Sql;
import hermes.client.keys.CellKeys;
import hermes.client.keys.KeyChain;
import hermes.core.cell.Cell;
import hermes.core.cell.CellValue;
import hermes.core.format.CellFormat;
import hermes.core.pack.Amount;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table of cells whose entry has been checked: it turns its values into cells and back. For one call. */
record CellTable(Sql sql, Schema schema, KeyChain keys) {
    static CellTable open(Sql sql, TableName name, KeyChain keys, CellCatalogue.Use use) throws SQLException {
        return new CellTable(sql, new CellCatalogue(sql, name, keys).open(use).schema(), keys);
    }

    String name() {
        return schema.table().live().rows();
    }

    String key() {
        return Sql.quote(schema.key().name());
    }

    List<String> storedColumns() {
        return schema.secrets().stream().map(Schema.Secret::stored).toList();
    }

    Writer writer() {
        return new Writer(keys.byId(schema.keyId()).cells(), schema);
    }

    /** Makes the cells of one table, under its current key. */
    record Writer(CellKeys keys, Schema schema) {
        /** The cell of a new value, which the server can no longer hold to the column's declaration. */
        byte @Nullable [] cell(Schema.Secret column, @Nullable Amount amount) {
            for (Declared.Check check : schema.declared().checks()) {
                if (check.uses().contains(column.name())) {
                    throw HermesException.of(
                            "only the proxy can enforce the check %s on %s; write that column through it",
                            check.name(), column.name());
                }
            }
            schema.declared().column(column.name()).require(amount == null ? null : amount.toBigDecimal());
            return amount == null ? null : encrypt(column, amount);
        }

        byte[] encrypt(Schema.Secret column, Amount amount) {
            return keys.encrypt(schema.table().name(), column.name(), amount).bytes();
        }

        /** What a new row has in a column that it was not given. */
        @Nullable
        Amount absent(Schema.Secret column) {
            return column.amount(schema.declared().column(column.name()).defaultValue());
        }

        /** @param amounts of all the encrypted columns, in order */
        List<@Nullable Object> cells(List<@Nullable Amount> amounts) {
            List<@Nullable Object> cells = new ArrayList<>();
            schema.secrets().forEach(column -> cells.add(cell(column, amounts.get(cells.size()))));
            return cells;
        }
    }

    @Nullable
    BigDecimal value(Schema.Secret column, byte @Nullable [] cell) {
        return cell == null ? null : decrypt(column, Cell.of(cell));
    }

    Group.Sum sum(Schema.Secret column, byte @Nullable [] total) {
        if (total == null) {
            return new Group.Sum(null, 0);
        }
        CellValue value = CellFormat.read(ByteBuffer.wrap(total));
        return new Group.Sum(decrypt(column, value), value.count());
    }

    BigDecimal decrypt(Schema.Secret column, CellValue value) {
        if (value.scale() > column.scale()) {
            throw new DamageException(
                    schema.table(),
                    "a cell of " + column.name() + " has scale " + value.scale() + ", not " + column.scale());
        }
        // A column that has gained decimals keeps its older cells.
        return keys.decrypt(value).setScale(column.scale());
    }
}
