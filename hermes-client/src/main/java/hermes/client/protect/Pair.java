package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.CellKeys;
import hermes.client.keys.KeyChain;
import hermes.core.cell.Cell;
import hermes.core.pack.Amount;
import java.math.BigDecimal;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The plain column and the column of cells of one that is moving. One is in use, and the other is being filled. */
final class Pair {
    private final String table;
    private final Declared.Secret column;
    private final boolean encrypting;
    private final KeyChain keys;
    private final CellKeys current;
    private final String plain;
    private final String cells;

    /** What one row has in the two. */
    static final class Values {
        private final @Nullable BigDecimal number;
        private final byte @Nullable [] cell;

        Values(@Nullable String number, byte @Nullable [] cell) {
            this.number = number == null ? null : new BigDecimal(number);
            this.cell = cell;
        }
    }

    /** A value of the column in use has no form in the other, so that trying again cannot help. */
    static final class UnfitValueException extends HermesException {
        UnfitValueException(String message, Throwable cause) {
            super(message, cause);
        }
    }

    Pair(CellEntry entry, Declared.Secret column, boolean encrypting, KeyChain keys) {
        this.table = entry.table();
        this.column = column;
        this.encrypting = encrypting;
        this.keys = keys;
        this.current = keys.byId(entry.keyId()).cells();
        this.plain = Sql.quote(encrypting ? column.name() : entry.plainCopy(column.name()));
        this.cells = Sql.quote(Schema.stored(column.name()));
    }

    /** The number comes as text, since a driver may take a TINYINT(1) for a truth value. */
    String selected() {
        return ", CAST(" + plain + " AS CHAR), " + cells;
    }

    String target() {
        return encrypting ? cells : plain;
    }

    boolean agree(Values values) {
        if (values.number == null || values.cell == null) {
            return values.number == null && values.cell == null;
        }
        if (!encrypting) {
            return decrypt(values.cell).compareTo(values.number) == 0;
        }
        try {
            return current.decryptor().read(Cell.of(values.cell)).equals(Amount.of(values.number, column.scale()));
        } catch (HermesException unreadable) {
            return false;
        }
    }

    /** What belongs in the column that is being filled. */
    String literal(Values values) {
        if (!encrypting) {
            return values.cell == null ? "NULL" : decrypt(values.cell).toPlainString();
        }
        if (values.number == null) {
            return "NULL";
        }
        try {
            Cell cell = current.encrypt(table, column.name(), Amount.of(values.number, column.scale()));
            return "X'" + HexFormat.of().formatHex(cell.bytes()) + "'";
        } catch (HermesException e) {
            throw new UnfitValueException("column " + column.name() + ": " + e.getMessage(), e);
        }
    }

    private BigDecimal decrypt(byte[] bytes) {
        try {
            BigDecimal number = keys.decrypt(Cell.of(bytes));
            if (number.scale() > column.scale()) {
                throw HermesException.of("a cell has scale %d, not %d", number.scale(), column.scale());
            }
            BigDecimal scaled = number.setScale(column.scale());
            column.require(scaled);
            return scaled;
        } catch (HermesException e) {
            throw new UnfitValueException(
                    "column " + column.name() + ": " + e.getMessage() + "; hermes verify names the rows", e);
        }
    }
}
