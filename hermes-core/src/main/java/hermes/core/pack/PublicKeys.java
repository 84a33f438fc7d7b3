package hermes.core.pack;

import hermes.core.bfv.AheadEncryptor;
import hermes.core.bfv.Context;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.PublicKey;
import java.util.concurrent.ForkJoinPool;

/** All that a keyless server has of a key set, and all that edits and sums are given. Safe to share. */
public final class PublicKeys {
    private final KeyId id;
    private final Packer packer;
    private final Evaluator evaluator;
    private final Masks masks;

    public PublicKeys(KeyId id, PublicKey publicKey, EvaluationKeys evaluationKeys) {
        Context context = id.parameters().context();
        this.id = id;
        this.packer = new Packer(id, new AheadEncryptor(context, publicKey, ForkJoinPool.commonPool()));
        this.evaluator = new Evaluator(context, evaluationKeys);
        this.masks = new Masks(context);
    }

    public KeyId id() {
        return id;
    }

    /** A packer that encrypts with the public key. */
    public Packer packer() {
        return packer;
    }

    Masks masks() {
        return masks;
    }

    Evaluator evaluator() {
        return evaluator;
    }

    Context context() {
        return evaluator.context();
    }
}
