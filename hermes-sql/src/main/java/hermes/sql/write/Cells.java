package hermes.sql.write;

import hermes.HermesException;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.core.pack.Amount;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Makes a table's cells. */
final class Cells {
    private final Writing writing;
    private final Relation.Table table;
    private String keyId;

    Cells(Writing writing, Relation.Table table) {
        this.writing = writing;
        this.table = table;
        this.keyId = table.keyId();
    }

    /** Makes text that holds new cells. */
    interface Text<T> {
        T make() throws SqlException, IOException;
    }

    /**
     * For a table on which the statement holds no lock yet. Encrypting may take so long that a rekey begins, and that
     * waits only for statements which the server has.
     */
    <T> T underLatestKey(Text<T> text) throws SqlException, IOException {
        while (true) {
            T made = text.make();
            if (keyId.isEmpty()
                    || !(writing.execution().shared().find(table.database(), table.name())
                            instanceof Relation.Table now)
                    || now.keyId().equals(keyId)) {
                return made;
            }
            keyId = now.keyId();
        }
    }

    /** A new cell, as SQL. */
    String literal(Term.Cell column, @Nullable BigDecimal value) throws SqlException {
        return value == null ? "NULL" : Quoting.hex(encrypt(column, value));
    }

    /** A pack holds the same numbers as a cell. */
    static void requireFit(Field.Encrypted field, @Nullable BigDecimal value) throws SqlException {
        if (value != null) {
            amount(field, value);
        }
    }

    private static Amount amount(Field.Encrypted field, BigDecimal value) throws SqlException {
        try {
            return Amount.of(value, field.scale());
        } catch (HermesException e) {
            throw Errors.of(
                    1264,
                    "22003",
                    "Out of range value for column '" + field.name()
                            + "': the digits of an encrypted value must fit 64 bits");
        }
    }

    byte[] encrypt(Term.Cell column, BigDecimal value) throws SqlException {
        Field.Encrypted field = column.field();
        Amount amount = amount(field, value);
        return writing.keys()
                .byId(keyId)
                .cells()
                .encrypt(Quoting.name(table.database(), table.name()), field.name(), amount)
                .bytes();
    }
}
