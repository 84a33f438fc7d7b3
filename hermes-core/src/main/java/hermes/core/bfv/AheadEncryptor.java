package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Ring;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Encrypts with the public key, doing most of the work ahead of time: it keeps a stock of encryptions of zero, adds
 * the message to one, and has more made on another core when they run out. Each is used once.
 */
public final class AheadEncryptor implements Encryptor {
    private static final int STOCK = 4;

    private final Context context;
    private final PublicKeyEncryptor encryptor;
    private final Executor background;
    private final BlockingQueue<Ciphertext> ready = new ArrayBlockingQueue<>(STOCK);
    private final AtomicBoolean preparing = new AtomicBoolean();

    public AheadEncryptor(Context context, PublicKey key, Executor background) {
        this.context = context;
        this.encryptor = new PublicKeyEncryptor(context, key);
        this.background = background;
    }

    @Override
    public Ciphertext encrypt(Plaintext plaintext) {
        Ciphertext zero = ready.poll();
        if (ready.isEmpty() && preparing.compareAndSet(false, true)) {
            background.execute(this::prepare);
        }
        if (zero == null) {
            return encryptor.encrypt(plaintext);
        }
        Ring ring = context.ring();
        Lifter.Lifted message = context.lifter.message(plaintext);
        double[][] c0 = ring.newRows();
        for (int i = 0; i < c0.length; i++) {
            message.residues(i, c0[i]);
            ring.kernels().forward(ring.prime(i), c0[i], c0[i]);
            zero.c0().addRowTo(i, c0[i]);
        }
        return new Ciphertext(new DensePolynomial(ring, c0), zero.c1(), zero.noise());
    }

    private void prepare() {
        try {
            Plaintext zero = new Plaintext(new long[context.ring().degree()]);
            for (int wanted = ready.remainingCapacity(); wanted > 0; wanted--) {
                ready.add(encryptor.encrypt(zero));
            }
        } finally {
            preparing.set(false);
        }
    }
}
