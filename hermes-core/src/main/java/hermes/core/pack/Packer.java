package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.CiphertextSum;
import hermes.core.bfv.Context;
import hermes.core.bfv.Encryptor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Encrypts amounts into values. Safe to share between threads. */
public final class Packer {
    private final KeyId keyId;
    private final Context context;
    private final Encryptor encryptor;

    public Packer(KeyId keyId, Encryptor encryptor) {
        this.keyId = keyId;
        this.context = keyId.parameters().context();
        this.encryptor = encryptor;
    }

    public KeyId keyId() {
        return keyId;
    }

    public Scalar scalar(Amount amount) {
        return new Scalar(
                keyId,
                amount.scale(),
                encryptor.encrypt(new Slots(context).put(0, amount).encode()));
    }

    public Factor factor(Amount amount) {
        return new Factor(keyId, amount.scale(), 1, 1, encryptor.encrypt(Residues.encode(context, amount.unscaled())));
    }

    public Total total(PlainSum sum) {
        List<Total.Part> parts = new ArrayList<>();
        int scale = 0;
        long count = 0;
        for (PlainSum.Piece piece : sum.pieces()) {
            Slots slots = new Slots(context);
            Ciphertext ciphertext =
                    encryptor.encrypt(slots.put(slots.auxiliary(), piece.sum()).encode());
            parts.add(
                    new Total.Part(new Total.Shape(Total.Reading.AUXILIARY, piece.scale, 1), piece.weight, ciphertext));
            scale = Math.max(scale, piece.scale);
            count += piece.weight;
        }
        return new Total(keyId, scale, count, parts);
    }

    public Pack pack(Amounts amounts) {
        return pack(amounts, index -> index, null);
    }

    /** A keyed pack of amounts that are in the order of their keys. */
    public Pack pack(Amounts amounts, @Nullable RowKeys keys) {
        return pack(amounts, index -> index, keys);
    }

    /** A keyed pack of amounts in any order: amount i has the key {@code keys[i]}. */
    public Pack packByKey(Amounts amounts, long[] keys) {
        RowKeys sorted = RowKeys.of(keys.clone(), amounts.size());
        int[] sourcePlusOne = new int[amounts.size()];
        for (int i = 0; i < amounts.size(); i++) {
            int index = sorted.indexOf(keys[i]);
            if (sourcePlusOne[index] != 0) {
                throw HermesException.of("the row key %d occurs more than once", keys[i]);
            }
            sourcePlusOne[index] = i + 1;
        }
        return pack(amounts, index -> sourcePlusOne[index] - 1, sorted);
    }

    /** Refuses a pack of more values than the limit. */
    public void requireRoom(int count) {
        Pack.requireRoom(keyId.parameters(), segmentsFor(count));
    }

    /** What an insert adds to a segment: the amount in one slot and in the auxiliary slot. */
    CiphertextSum increment(int slot, Amount amount) {
        Slots slots = new Slots(context);
        return encryptor.startSum(
                slots.put(slot, amount).put(slots.auxiliary(), amount).encode());
    }

    private int segmentsFor(int count) {
        int capacity = keyId.parameters().capacity();
        return count / capacity + Integer.signum(count % capacity);
    }

    private Pack pack(Amounts amounts, IntUnaryOperator source, @Nullable RowKeys keys) {
        requireRoom(amounts.size());
        int capacity = keyId.parameters().capacity();
        int count = segmentsFor(amounts.size());
        List<Pack.Segment> segments = IntStream.range(0, count)
                .parallel()
                .mapToObj(segment -> {
                    int used = Math.min(capacity, amounts.size() - segment * capacity);
                    Slots slots = new Slots(context);
                    for (int slot = 0; slot < used; slot++) {
                        slots.put(slot, amounts.get(source.applyAsInt(segment * capacity + slot)));
                    }
                    Ciphertext ciphertext =
                            encryptor.encrypt(slots.sumIntoAuxiliary().encode());
                    return new Pack.Segment(used, count > 1 ? ciphertext.packed() : ciphertext);
                })
                .toList();
        return Pack.ordered(keyId, amounts.scale(), 1, segments, keys);
    }
}
