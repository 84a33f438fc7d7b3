package hermes.server.function;

import hermes.core.format.Form;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.Packer;
import hermes.core.pack.PlainSum;
import java.util.Arrays;

/** The functions that encrypt numbers, always with the public key. */
final class Encryptions {
    private final Packer packer;

    Encryptions(Keyring keyring) {
        this.packer = keyring.first().packer();
    }

    Result scalar(Row row) {
        return row.isNull(0) ? Result.NULL : Result.of(packer.scalar(row.amountAndScale(0)), Form.TEXT);
    }

    Result factor(Row row) {
        return row.isNull(0) ? Result.NULL : Result.of(packer.factor(row.amountAndScale(0)), Form.TEXT);
    }

    Call pack() {
        return new Packing(false);
    }

    Call keyedPack() {
        return new Packing(true);
    }

    Call groupSum() {
        PlainSum sum = new PlainSum();
        return new Call() {
            @Override
            public void add(Row row) {
                if (!row.isNull(0)) {
                    sum.add(row.amountAndScale(0));
                }
            }

            @Override
            public Result result(Allowance allowance) {
                allowance.requireWorker();
                return sum.isEmpty() ? Result.NULL : Result.of(packer.total(sum), Form.TEXT);
            }

            @Override
            public long footprint() {
                return 0;
            }
        };
    }

    private final class Packing implements Call {
        /** An amount, its key, and the room that growing arrays keep spare. */
        private static final int BYTES_PER_VALUE = 34;

        private final boolean keyed;
        private final Amounts amounts = new Amounts(0);
        private final int limit = packer.keyId().parameters().maxValues();
        private long[] keys = new long[16];

        Packing(boolean keyed) {
            this.keyed = keyed;
        }

        @Override
        public void add(Row row) {
            int value = keyed ? 1 : 0;
            if (row.isNull(value)) {
                return;
            }
            Amount amount = row.amountAndScale(value);
            int size = amounts.size();
            if (size == limit) {
                packer.requireRoom(size + 1);
            }
            if (amount.scale() > amounts.scale()) {
                // All the values so far rise to the new scale.
                row.allowance().spendOnBigDecimals(size);
            }
            if (keyed) {
                keys = size < keys.length ? keys : Arrays.copyOf(keys, 2 * size);
                keys[size] = row.integer(0, "row key");
            }
            amounts.add(amount);
        }

        @Override
        public Result result(Allowance allowance) {
            allowance.requireWorker();
            if (amounts.size() == 0) {
                return Result.NULL;
            }
            return keyed
                    ? Result.of(packer.packByKey(amounts, keys), Form.BINARY)
                    : Result.of(packer.pack(amounts), Form.TEXT);
        }

        @Override
        public long footprint() {
            return (long) amounts.size() * BYTES_PER_VALUE;
        }
    }
}
