package hermes.core.pack;

import hermes.core.bfv.AheadEncryptor;
import hermes.core.bfv.Context;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.Plaintext;
import hermes.core.bfv.PublicKey;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;

/** All that a keyless server has of a key set, and all that edits and sums are given. Safe to share. */
public final class PublicKeys {
    private static final int RECENT_MASKS = 48;

    private final Map<BitSet, Plaintext> recentMasks = new ConcurrentHashMap<>(16 * RECENT_MASKS);
    private final KeyId id;
    private final Packer packer;
    private final Evaluator evaluator;

    public PublicKeys(KeyId id, PublicKey publicKey, EvaluationKeys evaluationKeys) {
        Context context = id.parameters().context();
        this.id = id;
        this.packer = new Packer(id, new AheadEncryptor(context, publicKey, ForkJoinPool.commonPool()));
        this.evaluator = new Evaluator(context, evaluationKeys);
    }

    public KeyId id() {
        return id;
    }

    /** A packer that encrypts with the public key. */
    public Packer packer() {
        return packer;
    }

    /** The mask for these slots. Sums of several columns over one filter ask for each at about the same time. */
    Plaintext mask(BitSet slots) {
        if (recentMasks.size() >= RECENT_MASKS) {
            recentMasks.clear();
        }
        return recentMasks.computeIfAbsent(slots, kept -> Slots.mask(context(), kept));
    }

    Evaluator evaluator() {
        return evaluator;
    }

    Context context() {
        return evaluator.context();
    }
}
