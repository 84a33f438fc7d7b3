package hermes.core.pack;

import hermes.core.bfv.Context;
import hermes.core.bfv.Multiplier;
import java.lang.ref.WeakReference;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The masks that were made last. A mask costs twice as much to make as to use, and sums of several columns over one
 * filter ask for each at about the same time. They are held weakly, so that the collector need not copy them.
 */
final class Masks {
    private static final int RECENT = 64;

    private final Context context;
    private final Map<BitSet, Entry> recent = new LinkedHashMap<>();

    private final class Entry {
        private WeakReference<Multiplier> made = new WeakReference<>(null);

        synchronized Multiplier get(BitSet slots) {
            Multiplier mask = made.get();
            if (mask == null) {
                mask = new Multiplier(context, context.encoder().mask(slots));
                made = new WeakReference<>(mask);
            }
            return mask;
        }
    }

    Masks(Context context) {
        this.context = context;
    }

    /** The mask that keeps these slots. */
    Multiplier keeping(BitSet slots) {
        return entry(slots).get(slots);
    }

    private synchronized Entry entry(BitSet slots) {
        if (recent.size() > RECENT) {
            Iterator<BitSet> oldest = recent.keySet().iterator();
            oldest.next();
            oldest.remove();
        }
        return recent.computeIfAbsent((BitSet) slots.clone(), unknown -> new Entry());
    }
}
