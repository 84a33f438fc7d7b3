package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.CiphertextSum;
import hermes.core.bfv.Context;
import hermes.core.bfv.Evaluator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The paper's shift-and-mask, for all pending edits at once. Slots that move by the same distance are masked together
 * and rotated into place; their sum is gathered before its own mask, so that every term is one mask deep.
 */
public final class Compactor {
    /** Each run takes a mask and a few rotations. This many, at N = 8192, keep a compaction to seconds. */
    private static final int MAX_RUNS = 1 << 14;

    private final PublicKeys keys;
    private final Context context;
    private final Evaluator evaluator;

    public Compactor(PublicKeys keys) {
        this.keys = keys;
        this.context = keys.context();
        this.evaluator = keys.evaluator();
    }

    /** The same values, each in the slot of its index, and zeros where deleted values were. */
    public Pack compact(Pack pack) {
        keys.id().require(pack);
        int maxRuns = keys.id().parameters() == ParameterSet.DEFAULT ? MAX_RUNS : MAX_RUNS / 8;
        if (pack.slotMap().runCount() > maxRuns) {
            throw HermesException.of(
                    "the pack is in %d pieces, and at most %d can be compacted; refresh it instead",
                    pack.slotMap().runCount(), maxRuns);
        }
        long[] positions = pack.slotMap().toArray();
        int capacity = keys.id().parameters().capacity();
        List<Pack.Segment> segments = IntStream.range(0, (positions.length + capacity - 1) / capacity)
                .parallel()
                .mapToObj(i ->
                        Arrays.copyOfRange(positions, i * capacity, Math.min(positions.length, (i + 1) * capacity)))
                .map(sources -> segment(pack, sources))
                .toList();
        return Pack.ordered(pack.keyId(), pack.scale(), pack.weight(), segments, pack.keys());
    }

    /** The segment whose slot i has the value at position {@code sources[i]}. */
    private Pack.Segment segment(Pack pack, long[] sources) {
        // For each distance, and each old segment, the slots that move left by that distance.
        SortedMap<Integer, Map<Integer, BitSet>> moves = new TreeMap<>();
        Map<Integer, BitSet> taken = new TreeMap<>();
        for (int i = 0; i < sources.length; i++) {
            int segment = (int) sources[i] / context.rowSize();
            int slot = (int) sources[i] % context.rowSize();
            moves.computeIfAbsent(slot - i, distance -> new TreeMap<>())
                    .computeIfAbsent(segment, s -> new BitSet())
                    .set(slot);
            taken.computeIfAbsent(segment, s -> new BitSet()).set(slot);
        }
        Pack.Segment first = pack.segments().get((int) sources[0] / context.rowSize());
        if (taken.size() == 1 && first.used() == sources.length && moves.size() == 1) {
            return first;
        }
        Ciphertext payload = payload(pack, moves);
        return new Pack.Segment(
                sources.length, evaluator.add(payload, auxiliary(pack, taken)).packed());
    }

    private Ciphertext payload(Pack pack, SortedMap<Integer, Map<Integer, BitSet>> moves) {
        RotationSum payload = new RotationSum(evaluator);
        moves.forEach((distance, slotsBySegment) -> {
            CiphertextSum masked = new CiphertextSum(context);
            slotsBySegment.forEach((segment, slots) -> masked.addProduct(
                    pack.segments().get(segment).ciphertext(), keys.masks().keeping(slots)));
            payload.add(masked.finish(), distance);
        });
        return payload.finish();
    }

    private Ciphertext auxiliary(Pack pack, Map<Integer, BitSet> taken) {
        CiphertextSum sum = new CiphertextSum(context);
        taken.forEach((segment, slots) ->
                sum.add(Gather.sum(evaluator, pack.segments().get(segment), slots)));
        BitSet auxiliary = new BitSet();
        auxiliary.set(context.rowSize() - 1);
        return evaluator.multiply(sum.finish(), context.encoder().mask(auxiliary));
    }
}
