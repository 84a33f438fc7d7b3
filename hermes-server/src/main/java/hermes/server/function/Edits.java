package hermes.server.function;

import hermes.HermesException;
import hermes.core.pack.Compactor;
import hermes.core.pack.Editor;
import hermes.core.pack.Editor.Operand;
import hermes.core.pack.Pack;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Scalar;
import hermes.server.function.Ciphertexts.Argument;
import java.util.function.BiFunction;

/** The functions that give an edited pack. A NULL operand is an error: a NULL result would erase the pack. */
final class Edits {
    private final Ciphertexts ciphertexts;

    Edits(Ciphertexts ciphertexts) {
        this.ciphertexts = ciphertexts;
    }

    Result add(Row row) {
        return edit(row, (keys, pack) -> new Editor(keys).insert(pack, operand(row, 1, pack), row.integer(2, "index")));
    }

    Result remove(Row row) {
        return edit(row, (keys, pack) -> {
            long index = row.integer(1, "index");
            long count = row.has(2) ? row.integer(2, "count") : pack.count();
            if (count != pack.count()) {
                throw HermesException.of("the count is given as %d, but the pack has %d values", count, pack.count());
            }
            return new Editor(keys).remove(pack, index);
        });
    }

    Result put(Row row) {
        return edit(row, (keys, pack) -> new Editor(keys).put(pack, row.integer(1, "row key"), operand(row, 2, pack)));
    }

    Result delete(Row row) {
        return edit(row, (keys, pack) -> new Editor(keys).delete(pack, row.integer(1, "row key")));
    }

    Result compact(Row row) {
        return edit(row, (keys, pack) -> new Compactor(keys).compact(pack));
    }

    private Result edit(Row row, BiFunction<PublicKeys, Pack, Pack> edit) {
        if (row.isNull(0)) {
            return Result.NULL;
        }
        Argument pack = ciphertexts.read(row, 0);
        return pack.answer(edit.apply(ciphertexts.keys(pack), pack.as(Pack.class)));
    }

    private Operand operand(Row row, int index, Pack pack) {
        row.requireValue(index, "value");
        if (Ciphertexts.isCiphertext(row, index)) {
            // Rotations move it into place.
            row.allowance().requireWorker();
            return new Operand.Encrypted(ciphertexts.read(row, index).as(Scalar.class));
        }
        row.allowance().spendOnEncryption(pack.keyId().parameters());
        return new Operand.Plain(row.amount(index, pack.scale()));
    }
}
