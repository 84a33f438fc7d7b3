package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import hermes.core.ring.SeededPolynomial;

/** Encrypts m as (round(Qm/t) + e - as, a). The uniform a is a seed, which halves the stored size. */
public final class SecretKeyEncryptor implements Encryptor {
    private final SecretKey key;

    public SecretKeyEncryptor(SecretKey key) {
        this.key = key;
    }

    @Override
    public Ciphertext encrypt(Plaintext plaintext) {
        Context context = key.context;
        Ring ring = context.ring();
        double[] noise = ring.newRow();
        new Sampler(RandomStream.secret()).noise(noise);
        SeededPolynomial a = new SeededPolynomial(ring, RandomStream.newKey());
        Lifter.Lifted message = context.lifter.message(plaintext);
        double[] scratch = ring.newRow();
        double[][] c0 = ring.newRows();
        for (int i = 0; i < c0.length; i++) {
            message.residues(i, c0[i]);
            ring.kernels().add(ring.prime(i), c0[i], noise, c0[i]);
            key.hide(i, c0[i], a, c0[i], scratch);
        }
        return new Ciphertext(new DensePolynomial(ring, c0), a, context.noise().freshSecret());
    }

    @Override
    public CiphertextSum startSum(Plaintext plaintext) {
        return new CiphertextSum(key.context).add(encrypt(plaintext));
    }
}
