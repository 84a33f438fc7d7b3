package hermes.sql.run.packs;

import hermes.client.inventory.Field;
import hermes.client.keys.KeyChain;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Total;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.PackTables;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A sum, and the number of values in it. */
record Summed(BigDecimal sum, long count) {
    /** Where a stored value's header has its length. */
    private static final int LENGTH_AT = 8;

    /** Decrypts the server's totals. Before them stand the number of rows and the outcomes of two checks. */
    static Summed ofTotals(KeyChain keys, Field.Encrypted field, Bytes text) throws SqlException {
        PackTables tables = PackTables.of(field);
        Digits digits = new Digits(text);
        long rows = digits.next();
        if (digits.next() != 1) {
            throw Damage.changed(tables);
        } else if (!digits.hasMore() || digits.next() != 0) {
            throw Damage.of(tables, "packs are missing, or rows name the wrong one");
        }
        BigDecimal sum = BigDecimal.valueOf(0, field.scale());
        long count = 0;
        ByteBuffer rest = digits.rest();
        for (int keysLeft = 2; rest.hasRemaining(); keysLeft--) {
            int length = firstLength(rest);
            if (keysLeft == 0
                    || !(ValueFormat.read(rest.slice(0, length)) instanceof Total total)
                    || (total.count() > 0 && total.scale() != field.scale())
                    || total.count() > rows - count) {
                throw Damage.of(tables, "the packs of " + field.name() + " do not fit its scale or its rows");
            }
            sum = total.count() == 0 ? sum : sum.add(keys.unpackerOf(total).sum(total));
            count += total.count();
            rest = rest.slice(length, rest.remaining() - length);
        }
        return new Summed(sum, count);
    }

    /** A length that cannot be right is left for the value's reader to report. */
    private static int firstLength(ByteBuffer values) {
        int all = values.remaining();
        int stated = all < LENGTH_AT + Integer.BYTES
                ? all
                : values.order(ByteOrder.LITTLE_ENDIAN).getInt(LENGTH_AT);
        return stated > 0 && stated < all ? stated : all;
    }
}
