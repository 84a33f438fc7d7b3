package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordered list of amounts in segments. A slot that was used but is not in the slot map is <em>dead</em>: it still
 * holds a deleted value. Every segment has a live slot.
 *
 * @param weight each value is a sum of at most this many amounts: 1, unless packs were added value by value
 * @param slotMap for each index, its segment times n plus its slot
 * @param keys the row key of each index, for a keyed pack
 */
public record Pack(
        KeyId keyId,
        int scale,
        long weight,
        List<Segment> segments,
        Runs slotMap,
        @Nullable RowKeys keys) implements Value {
    /** A ciphertext with values in its first {@code used} slots, zeros after them, and their sum in the last. */
    public record Segment(int used, Ciphertext ciphertext) {}

    public Pack {
        Amount.requireScale(scale);
        segments = List.copyOf(segments);
        ParameterSet parameters = keyId.parameters();
        requireRoom(parameters, segments.size());
        long maxWeight = Slots.MAX_WEIGHT / parameters.capacity();
        if (weight < 1 || weight > maxWeight) {
            throw HermesException.of(
                    "the result might not be exact: at most %d packs can be added value by value;"
                            + " a refresh starts the count again, while each value fits 64 bits",
                    maxWeight);
        }
        int live = 0;
        for (BitSet slots : liveSlots(parameters, segments, slotMap)) {
            live += slots.cardinality();
            requireSound(!slots.isEmpty());
        }
        requireSound(live == slotMap.size() && (keys == null || keys.size() == live));
    }

    static void requireRoom(ParameterSet parameters, int segments) {
        if (segments > parameters.maxCiphertexts()) {
            throw HermesException.of(
                    "the pack is full: it holds at most %d values, deleted ones included until it is compacted or"
                            + " refreshed; spread the values over more packs",
                    parameters.maxValues());
        }
    }

    /** The slot map of {@code count} values that fill their segments in order. */
    static Runs orderedMap(ParameterSet parameters, int count) {
        Runs.Builder map = new Runs.Builder();
        for (int done = 0, segment = 0; done < count; done += parameters.capacity(), segment++) {
            map.add((long) segment * parameters.rowSize(), Math.min(parameters.capacity(), count - done));
        }
        return map.build();
    }

    /** A pack whose segments hold its values in order, and no others. */
    public static Pack ordered(KeyId keyId, int scale, long weight, List<Segment> segments, @Nullable RowKeys keys) {
        int count = segments.stream().mapToInt(Segment::used).sum();
        return new Pack(keyId, scale, weight, segments, orderedMap(keyId.parameters(), count), keys);
    }

    @Override
    public long count() {
        return slotMap.size();
    }

    public int deadSlots() {
        return segments.stream().mapToInt(Segment::used).sum() - slotMap.size();
    }

    @Override
    public List<Ciphertext> ciphertexts() {
        return segments.stream().map(Segment::ciphertext).toList();
    }

    /** The row keys, or an error for a pack that has none. */
    public RowKeys requireKeys() {
        if (keys == null) {
            throw new HermesException("the pack has no row keys; HERMES_PACK_KEYED makes one that has");
        }
        return keys;
    }

    /** For each segment, the slots that are in the map. */
    BitSet[] liveSlots() {
        return liveSlots(keyId.parameters(), segments, slotMap);
    }

    private static BitSet[] liveSlots(ParameterSet parameters, List<Segment> segments, Runs slotMap) {
        BitSet[] live = new BitSet[segments.size()];
        for (int i = 0; i < live.length; i++) {
            requireSound(segments.get(i).used() <= parameters.capacity());
            live[i] = new BitSet(parameters.rowSize());
        }
        for (int run = 0; run < slotMap.runCount(); run++) {
            long first = slotMap.first(run);
            requireSound(first >= 0 && first / parameters.rowSize() < live.length);
            int segment = (int) (first / parameters.rowSize());
            int slot = (int) (first % parameters.rowSize());
            requireSound(slotMap.length(run) <= segments.get(segment).used() - slot);
            live[segment].set(slot, slot + slotMap.length(run));
        }
        return live;
    }

    private static void requireSound(boolean sound) {
        if (!sound) {
            throw new HermesException("the pack is damaged: its slot map does not fit its segments");
        }
    }
}
