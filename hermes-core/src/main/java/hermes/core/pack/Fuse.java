package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.UndecryptableException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Lets one decryption fail, and refuses all after it. A server can make any check a question about the key or a value.
 * Behind a fuse, n decryptions have only n + 1 outcomes instead of 2^n. Safe to share between threads.
 */
public final class Fuse {
    private final AtomicBoolean blown = new AtomicBoolean();

    /** Any refusal by {@code decryption} blows the fuse, so checks of public facts belong before it. */
    public <T> T guard(Supplier<T> decryption) {
        requireWhole();
        T result;
        try {
            result = decryption.get();
        } catch (HermesException refusal) {
            throw blown.getAndSet(true) ? stopped() : refusal;
        }
        // Again, or each thread that was already decrypting would show one more outcome.
        requireWhole();
        return result;
    }

    private void requireWhole() {
        if (blown.get()) {
            throw stopped();
        }
    }

    private static UndecryptableException stopped() {
        return new UndecryptableException("these keys have stopped decrypting: an earlier ciphertext does not decrypt,"
                + " or was too large to refresh, and more outcomes could give away values and the key; find the cause"
                + " before you open the keys again (docs/security.md)");
    }
}
