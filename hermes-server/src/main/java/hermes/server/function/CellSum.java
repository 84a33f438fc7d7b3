package hermes.server.function;

import hermes.core.cell.Cell;
import hermes.core.cell.CellSummation;
import hermes.core.cell.CellValue;
import hermes.core.format.CellFormat;
import hermes.core.format.Form;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** HERMES_CELL_SUM over one group. It needs no key, not even a public one. */
final class CellSum implements Call {
    private final Ciphertexts ciphertexts;
    private final CellSummation summation = new CellSummation();
    private @Nullable Form form;

    CellSum(Ciphertexts ciphertexts) {
        this.ciphertexts = ciphertexts;
    }

    @Override
    public void add(Row row) {
        if (row.isNull(0) || (row.has(1) && row.isNull(1))) {
            return;
        }
        ByteBuffer stored = ciphertexts.stored(row, 0);
        if (stored.remaining() != Cell.BYTES) {
            // Each place of a large weight takes all of a total's positions anew.
            row.allowance().requireWorker();
        }
        CellValue term = CellFormat.read(stored);
        BigDecimal weight = row.has(1) ? row.decimal(1, "weight") : BigDecimal.ONE;
        row.allowance().spendOnFolding(summation.seedsDue());
        summation.add(term, weight);
        if (form == null) {
            form = CellFormat.form(stored);
        }
    }

    @Override
    public Result result(Allowance allowance) {
        if (form == null) {
            return Result.NULL;
        }
        allowance.spendOnFolding(summation.seedsInTotal());
        allowance.spendOnBytes(2 * summation.footprint());
        return new Result.Bytes(form.fromBinary(CellFormat.write(summation.total())));
    }

    @Override
    public long footprint() {
        return summation.footprint();
    }
}
