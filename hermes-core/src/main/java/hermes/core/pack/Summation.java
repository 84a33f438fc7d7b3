package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.CiphertextSum;
import hermes.core.bfv.Context;
import hermes.core.bfv.Noise;
import hermes.core.pack.Total.Part;
import hermes.core.pack.Total.Reading;
import hermes.core.pack.Total.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A running total. A segment that is wholly chosen is one addition, read in its auxiliary slot. One with dead or
 * filtered slots is masked first and read across its payload. A new part opens whenever range or noise would run out.
 *
 * <p>It keeps no reference to its terms. For one thread; after a failure it must be dropped.
 */
public final class Summation {
    private final PublicKeys keys;
    private final Context context;
    private final Map<Shape, OpenPart> open = new LinkedHashMap<>();
    private final List<Part> closed = new ArrayList<>();
    private int scale;
    private long count;
    private boolean hasFactors;
    private boolean hasAmounts;

    private static final class OpenPart {
        final CiphertextSum sum;
        long weight;

        OpenPart(Context context) {
            sum = new CiphertextSum(context);
        }
    }

    public Summation(PublicKeys keys) {
        this.keys = keys;
        this.context = keys.context();
    }

    /** A bound on the noise of the term that sums {@code chosen} slots of a segment. */
    static double termNoise(Noise noise, Pack.Segment segment, int chosen) {
        double own = segment.ciphertext().noise();
        return chosen == segment.used()
                ? own
                : Math.min(noise.anyPlainProduct(own), Gather.noise(noise, segment, chosen));
    }

    public Summation add(Value value) {
        admit(value);
        count += value.count();
        if (value instanceof Pack pack) {
            addSlots(pack, pack.liveSlots());
        } else if (value instanceof Scalar scalar) {
            add(new Shape(Reading.PAYLOAD, scalar.scale(), 1), 1, scalar.ciphertext());
        } else if (value instanceof Factor factor) {
            add(new Shape(Reading.FACTOR, factor.scale(), factor.degree()), factor.weight(), factor.ciphertext());
        } else {
            ((Total) value).parts().forEach(part -> add(part.shape(), part.weight(), part.ciphertext()));
        }
        return this;
    }

    /** Adds the values of a keyed pack whose keys are among {@code chosen}. */
    public Summation addWhere(Pack pack, RowKeys chosen) {
        admit(pack);
        BitSet indexes = pack.requireKeys().indexesOf(chosen);
        BitSet[] slots = new BitSet[pack.segments().size()];
        Arrays.setAll(slots, segment -> new BitSet(context.rowSize()));
        Runs map = pack.slotMap();
        for (int run = 0; run < map.runCount(); run++) {
            BitSet segment = slots[(int) map.first(run) / context.rowSize()];
            int shift = (int) map.first(run) % context.rowSize() - map.offset(run);
            int end = map.offset(run + 1);
            for (int i = indexes.nextSetBit(map.offset(run)); i >= 0 && i < end; i = indexes.nextSetBit(i + 1)) {
                segment.set(i + shift);
            }
        }
        count += indexes.cardinality();
        addSlots(pack, slots);
        return this;
    }

    /** The number of values so far. */
    public long count() {
        return count;
    }

    /** The bytes of memory that the parts take. */
    public long footprint() {
        return (open.size() + closed.size())
                * 2L
                * context.ring().size()
                * context.ring().degree()
                * Double.BYTES;
    }

    /** The total so far. */
    public Total total() {
        List<Part> parts = new ArrayList<>(closed);
        open.forEach((shape, part) -> parts.add(new Part(shape, part.weight, part.sum.snapshot())));
        return new Total(keys.id(), scale, count, parts);
    }

    private void admit(Value value) {
        keys.id().require(value);
        hasFactors |= value instanceof Factor;
        hasAmounts |= value instanceof Pack || value instanceof Scalar;
        if (hasFactors && hasAmounts) {
            throw new HermesException("wrong kind of ciphertext: factors cannot be summed with packs or scalars");
        }
        scale = Math.max(scale, value.scale());
    }

    private void addSlots(Pack pack, BitSet[] slots) {
        for (int i = 0; i < slots.length; i++) {
            Pack.Segment segment = pack.segments().get(i);
            int chosen = slots[i].cardinality();
            if (chosen == 0) {
                continue;
            }
            long weight = chosen * pack.weight();
            double masked = context.noise().anyPlainProduct(segment.ciphertext().noise());
            if (chosen == segment.used()) {
                add(new Shape(Reading.AUXILIARY, pack.scale(), 1), weight, segment.ciphertext());
            } else if (context.noise().allows(masked)) {
                partFor(new Shape(Reading.PAYLOAD, pack.scale(), 1), weight, masked)
                        .addProduct(segment.ciphertext(), keys.masks().keeping(slots[i]));
            } else {
                Ciphertext gathered = Gather.sum(keys.evaluator(), segment, slots[i]);
                add(new Shape(Reading.AUXILIARY, pack.scale(), 1), weight, gathered);
            }
        }
    }

    private void add(Shape shape, long weight, Ciphertext term) {
        partFor(shape, weight, term.noise()).add(term);
    }

    /** The sum of a part that has room for a term, whose weight is counted at once. */
    private CiphertextSum partFor(Shape shape, long weight, double noise) {
        OpenPart part = open.get(shape);
        if (part == null || part.weight + weight > shape.maxWeight() || !part.sum.hasRoomFor(noise)) {
            if (part != null) {
                closed.add(new Part(shape, part.weight, part.sum.finish()));
            }
            part = new OpenPart(context);
            open.put(shape, part);
            Total.requireRoom(keys.id(), open.size() + closed.size());
        }
        part.weight += weight;
        return part.sum;
    }
}
