package hermes.sql.run;

import hermes.client.inventory.Field;
import hermes.client.keys.KeyChain;
import hermes.core.cell.Cell;
import hermes.core.format.CellFormat;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.packs.PackReader;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a plan's feed: it decrypts cells and totals, and parses the other inputs. */
public final class Inputs {
    private final KeyChain keys;
    private final Term[] terms;
    private final Type[] types;
    private final int[] columns;
    private final PackReader.@Nullable Decoder[] decoders;

    /** @param feed the server's rows; null if another plan gives them */
    public Inputs(Map<Term, Integer> inputs, List<Column> fed, @Nullable Cursor feed, Execution execution)
            throws SqlException {
        keys = execution.keys();
        terms = inputs.keySet().toArray(Term[]::new);
        columns = inputs.values().stream().mapToInt(Integer::intValue).toArray();
        types = new Type[terms.length];
        decoders = new PackReader.Decoder[terms.length];
        for (int i = 0; i < terms.length; i++) {
            decoders[i] = feed instanceof PackedFeed packed ? packed.decoder(terms[i]) : null;
            Column column = fed.get(columns[i]);
            if (terms[i] instanceof Term.Cell cell) {
                types[i] =
                        (column.flags() & Columns.NOT_NULL) == 0 ? cell.type().orNull() : cell.type();
            } else {
                // A total's own type does not matter, since it is only ever a part of a sum.
                types[i] = terms[i] instanceof Term.Total
                        ? Type.declared("decimal(65,0)", true, execution.rules())
                        : Type.of(column);
            }
        }
    }

    public Map<Term, Formula> formulas(Formulas formulas) {
        Map<Term, Formula> all = new HashMap<>();
        for (int i = 0; i < terms.length; i++) {
            all.put(terms[i], formulas.input(columns[i], types[i]));
        }
        return all;
    }

    /** The other columns stay as they are. */
    public @Nullable Object[] read(List<@Nullable Bytes> row, int width) throws SqlException {
        @Nullable Object[] values = row.toArray(new Object[Math.max(width, row.size())]);
        for (int i = 0; i < terms.length; i++) {
            Bytes text = row.get(columns[i]);
            if (text == null) {
                continue;
            }
            PackReader.Decoder decoder = decoders[i];
            if (decoder != null) {
                values[columns[i]] = decoder.read(text);
            } else if (terms[i] instanceof Term.Cell cell) {
                values[columns[i]] = value(keys, cell.field(), text);
            } else {
                values[columns[i]] = terms[i] instanceof Term.Total
                        ? keys.decrypt(CellFormat.read(ByteBuffer.wrap(text.toArray())))
                        : types[i].read(text);
            }
        }
        return values;
    }

    static BigDecimal value(KeyChain keys, Field.Encrypted field, Bytes stored) throws SqlException {
        Cell cell = Cell.of(stored.toArray());
        if (cell.scale() > field.scale()) {
            throw Errors.failure("a cell of " + field.name() + " has scale " + cell.scale() + ", not " + field.scale()
                    + "; run hermes verify");
        }
        // A column that has gained decimals keeps its older cells.
        return keys.decrypt(cell).setScale(field.scale());
    }
}
