package hermes.core.bfv;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Encrypts with the public key, doing most of the work ahead of time: it keeps a stock of encryptions of zero, adds
 * the message to one, and has more made on another core when they run out. Each is used once.
 */
public final class AheadEncryptor implements Encryptor {
    private static final int STOCK = 8;

    private final Context context;
    private final PublicKeyEncryptor encryptor;
    private final Executor background;
    private final BlockingQueue<CiphertextSum> ready = new ArrayBlockingQueue<>(STOCK);
    private final AtomicBoolean preparing = new AtomicBoolean();

    public AheadEncryptor(Context context, PublicKey key, Executor background) {
        this.context = context;
        this.encryptor = new PublicKeyEncryptor(context, key);
        this.background = background;
    }

    @Override
    public Ciphertext encrypt(Plaintext plaintext) {
        return startSum(plaintext).finish();
    }

    @Override
    public CiphertextSum startSum(Plaintext plaintext) {
        CiphertextSum zero = ready.poll();
        if (ready.isEmpty() && preparing.compareAndSet(false, true)) {
            background.execute(this::prepare);
        }
        return zero == null ? encryptor.startSum(plaintext) : zero.addMessage(plaintext);
    }

    private void prepare() {
        try {
            Plaintext zero = new Plaintext(new long[context.ring().degree()]);
            for (int wanted = ready.remainingCapacity(); wanted > 0; wanted--) {
                ready.add(encryptor.startSum(zero));
            }
        } finally {
            preparing.set(false);
        }
    }
}
