package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.CiphertextSum;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.Noise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Inserts and deletes. Positions are public, so the shift of later values happens in the slot map, and no edit spends
 * a mask: an insert adds the value to an unused slot and to the auxiliary slot, and a delete only unmaps its slot.
 */
public final class Editor {
    private final PublicKeys keys;
    private final Evaluator evaluator;
    private final int rowSize;

    /** A value to insert, in the clear or encrypted. */
    public sealed interface Operand {
        /** Always encrypted afresh: were it added as it is, the pack before and after would give it away. */
        record Plain(Amount amount) implements Operand {}

        /** Moved into place by rotations; its other slots are zero, so it needs no mask. */
        record Encrypted(Scalar scalar) implements Operand {}
    }

    public Editor(PublicKeys keys) {
        this.keys = keys;
        this.evaluator = keys.evaluator();
        this.rowSize = keys.context().rowSize();
    }

    /** The pack with the operand at {@code index}, from 0 to its count. */
    public Pack insert(Pack pack, Operand operand, long index) {
        if (pack.keys() != null) {
            throw new HermesException("the pack has row keys, so a value needs one; use HERMES_PACK_PUT");
        }
        return summable(insert(pack, operand, checkIndex(pack, index, pack.count()), null));
    }

    public Pack remove(Pack pack, long index) {
        return summable(unmap(pack, checkIndex(pack, index, pack.count() - 1)));
    }

    /** The keyed pack with the operand under {@code key}, in place of any value that was there. */
    public Pack put(Pack pack, long key, Operand operand) {
        int found = pack.requireKeys().indexOf(key);
        Pack rest = found >= 0 ? unmap(pack, found) : pack;
        int index = found >= 0 ? found : -found - 1;
        return summable(insert(
                rest, operand, index, new RowKeys(rest.requireKeys().runs().inserted(index, key))));
    }

    public Pack delete(Pack pack, long key) {
        int index = pack.requireKeys().indexOf(key);
        if (index < 0) {
            throw HermesException.of("the row key %d is not in the pack", key);
        }
        return summable(unmap(pack, index));
    }

    private Pack insert(Pack pack, Operand operand, int index, @Nullable RowKeys rowKeys) {
        keys.id().require(pack);
        List<Pack.Segment> segments = new ArrayList<>(pack.segments());
        int last = segments.size() - 1;
        int slot = last >= 0 && segments.get(last).used() < rowSize - 1
                ? segments.get(last).used()
                : 0;
        CiphertextSum sum = increment(operand, slot, pack.scale());
        if (slot > 0) {
            sum.add(segments.remove(last).ciphertext());
        }
        Runs map = pack.slotMap().inserted(index, (long) segments.size() * rowSize + slot);
        segments.add(new Pack.Segment(slot + 1, sum.finish()));
        return new Pack(pack.keyId(), pack.scale(), pack.weight(), segments, map, rowKeys);
    }

    private CiphertextSum increment(Operand operand, int slot, int scale) {
        if (operand instanceof Operand.Plain plain) {
            return keys.packer().increment(slot, plain.amount().atScale(scale));
        }
        Scalar scalar = ((Operand.Encrypted) operand).scalar();
        keys.id().require(scalar);
        if (scalar.scale() != scale) {
            throw HermesException.of(
                    "the scalar has scale %d and the pack has scale %d; encrypt the value at scale %d",
                    scalar.scale(), scale, scale);
        }
        return new CiphertextSum(keys.context())
                .add(evaluator.rotate(scalar.ciphertext(), -slot))
                .add(evaluator.rotate(scalar.ciphertext(), 1));
    }

    /** Drops an index from the map, and its segment too if no live slot is left there. */
    private Pack unmap(Pack pack, int index) {
        keys.id().require(pack);
        int segment = (int) pack.slotMap().get(index) / rowSize;
        List<Pack.Segment> segments = new ArrayList<>(pack.segments());
        Runs map = pack.slotMap().removed(index);
        if (pack.liveSlots()[segment].cardinality() == 1) {
            segments.remove(segment);
            Runs.Builder renumbered = new Runs.Builder();
            for (int run = 0; run < map.runCount(); run++) {
                renumbered.add(map.first(run) - (map.first(run) / rowSize > segment ? rowSize : 0), map.length(run));
            }
            map = renumbered.build();
        }
        RowKeys rowKeys =
                pack.keys() == null ? null : new RowKeys(pack.keys().runs().removed(index));
        return new Pack(pack.keyId(), pack.scale(), pack.weight(), segments, map, rowKeys);
    }

    /** Dead slots cost noise only when the pack is summed. Refuses now what could not be summed then. */
    static Pack summable(Pack pack) {
        Noise noise = pack.keyId().parameters().context().noise();
        BitSet[] live = pack.liveSlots();
        for (int i = 0; i < live.length; i++) {
            noise.require(Summation.termNoise(noise, pack.segments().get(i), live[i].cardinality()));
        }
        return pack;
    }

    private static int checkIndex(Pack pack, long index, long highest) {
        if (index < 0 || index > highest) {
            throw HermesException.of(
                    "index %d is out of range for a pack of %d value%s",
                    index, pack.count(), pack.count() == 1 ? "" : "s");
        }
        return (int) index;
    }
}
