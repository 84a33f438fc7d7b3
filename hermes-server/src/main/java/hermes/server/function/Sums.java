package hermes.server.function;

import hermes.HermesException;
import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Arithmetic;
import hermes.core.pack.Factor;
import hermes.core.pack.Pack;
import hermes.core.pack.RowKeys;
import hermes.core.pack.Summation;
import hermes.core.pack.Total;
import hermes.server.function.Ciphertexts.Argument;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The functions that add and multiply ciphertexts, and the key sets that filter a sum. */
final class Sums {
    private final Ciphertexts ciphertexts;

    Sums(Ciphertexts ciphertexts) {
        this.ciphertexts = ciphertexts;
    }

    Result add(Row row) {
        if (row.isNull(0) || row.isNull(1)) {
            return Result.NULL;
        }
        Argument a = ciphertexts.read(row, 0);
        return a.answer(new Arithmetic(ciphertexts.keys(a))
                .add(a.value(), ciphertexts.read(row, 1).value()));
    }

    Result multiply(Row row) {
        if (row.isNull(0) || row.isNull(1)) {
            return Result.NULL;
        }
        Argument a = ciphertexts.read(row, 0);
        Factor b = ciphertexts.read(row, 1).as(Factor.class);
        return a.answer(new Arithmetic(ciphertexts.keys(a)).multiply(a.as(Factor.class), b));
    }

    /** Makes a sum's result of its total. */
    interface Finish {
        Result apply(Total total, Form form, Allowance allowance);
    }

    /** Sums the first argument, filtered by the second if there is one. */
    Call sum() {
        return sum((total, form, allowance) -> Result.of(total, form));
    }

    Call sum(Finish finish) {
        return new Summing(finish);
    }

    Call keySet() {
        return new KeyCollection();
    }

    private final class Summing implements Call {
        private final Finish finish;
        private @Nullable Summation summation;
        private Form form = Form.BINARY;
        private boolean filtered;
        /** A key set over many packs comes with each of them, and is parsed once. */
        private ByteBuffer lastKeySet = ByteBuffer.allocate(0);

        private @Nullable RowKeys lastKeys;

        Summing(Finish finish) {
            this.finish = finish;
        }

        @Override
        public void add(Row row) {
            filtered = row.has(1);
            if (row.isNull(0) || (filtered && row.isNull(1))) {
                return;
            }
            Argument term = ciphertexts.read(row, 0);
            if (summation == null) {
                summation = new Summation(ciphertexts.keys(term));
                form = term.form();
            }
            if (filtered) {
                Pack pack = term.as(Pack.class);
                row.allowance().spendOnChoosingSlots(pack, pack.segments().size());
                summation.addWhere(pack, keys(ciphertexts.stored(row, 1), row.allowance()));
            } else {
                if (term.value() instanceof Pack pack) {
                    row.allowance()
                            .spendOnChoosingSlots(
                                    pack,
                                    Math.min(pack.deadSlots(), pack.segments().size()));
                }
                summation.add(term.value());
            }
        }

        private RowKeys keys(ByteBuffer keySet, Allowance allowance) {
            if (lastKeys == null || !keySet.equals(lastKeySet)) {
                allowance.spendOnKeySet(keySet.remaining());
                lastKeys = ValueFormat.readKeySet(Form.toBinary(keySet));
                lastKeySet = ByteBuffer.allocate(keySet.remaining()).put(keySet).flip();
            }
            return lastKeys;
        }

        @Override
        public Result result(Allowance allowance) {
            if (summation == null || (filtered && summation.count() == 0)) {
                return Result.NULL;
            }
            // The parts are copied, and then written.
            allowance.spendOnBytes(2 * summation.footprint());
            return finish.apply(summation.total(), form, allowance);
        }

        @Override
        public long footprint() {
            // A run of keys takes at least two bytes when stored, and twelve in memory.
            return (summation == null ? 0 : summation.footprint()) + 7L * lastKeySet.capacity();
        }
    }

    private static final class KeyCollection implements Call {
        private long[] keys = new long[1024];
        private int count;

        @Override
        public void add(Row row) {
            if (row.isNull(0)) {
                return;
            }
            if (count == RowKeys.MAX_SIZE) {
                throw HermesException.of("a key set takes at most %d rows; make one for each pack", RowKeys.MAX_SIZE);
            }
            if (count == keys.length) {
                row.allowance().spendOnBytes(2 * footprint());
                keys = Arrays.copyOf(keys, 2 * count);
            }
            keys[count] = row.integer(0, "row key");
            count++;
        }

        @Override
        public Result result(Allowance allowance) {
            allowance.spendOnSorting(count);
            return count == 0 ? Result.NULL : new Result.Bytes(ValueFormat.writeKeySet(RowKeys.of(keys, count)));
        }

        @Override
        public long footprint() {
            return (long) keys.length * Long.BYTES;
        }
    }
}
