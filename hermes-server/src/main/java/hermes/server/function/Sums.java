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
import java.util.function.BiFunction;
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

    /** Sums the first argument, filtered by the second if there is one, and hands the total to {@code finish}. */
    Call sum(BiFunction<Total, Form, Result> finish) {
        return new Summing(finish);
    }

    Call keySet() {
        return new KeyCollection();
    }

    private final class Summing implements Call {
        private final BiFunction<Total, Form, Result> finish;
        private @Nullable Summation summation;
        private Form form = Form.BINARY;
        private boolean filtered;
        /** A key set over many packs comes with each of them, and is parsed once. */
        private ByteBuffer lastKeySet = ByteBuffer.allocate(0);

        private @Nullable RowKeys lastKeys;

        Summing(BiFunction<Total, Form, Result> finish) {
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
                summation.addWhere(term.as(Pack.class), keys(ciphertexts.stored(row, 1)));
            } else {
                summation.add(term.value());
            }
        }

        private RowKeys keys(ByteBuffer keySet) {
            if (lastKeys == null || !keySet.equals(lastKeySet)) {
                lastKeys = ValueFormat.readKeySet(Form.toBinary(keySet));
                lastKeySet = ByteBuffer.allocate(keySet.remaining()).put(keySet).flip();
            }
            return lastKeys;
        }

        @Override
        public Result result() {
            return summation == null || (filtered && summation.count() == 0)
                    ? Result.NULL
                    : finish.apply(summation.total(), form);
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
                keys = Arrays.copyOf(keys, 2 * count);
            }
            keys[count++] = row.integer(0, "row key");
        }

        @Override
        public Result result() {
            return count == 0 ? Result.NULL : new Result.Bytes(ValueFormat.writeKeySet(RowKeys.of(keys, count)));
        }

        @Override
        public long footprint() {
            return (long) keys.length * Long.BYTES;
        }
    }
}
