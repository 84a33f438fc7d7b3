package hermes.core.bfv;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
import hermes.core.ring.Prime;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts as SEAL does: (bu + e0, au + e1) in the key ring, divided by the special prime P, plus round(Qm/t). The
 * noise and the message are folded into the remainder that the division takes off, so each row needs one transform.
 */
public final class PublicKeyEncryptor implements Encryptor {
    private final Context context;
    private final DensePolynomial b;
    private final DensePolynomial a;

    public PublicKeyEncryptor(Context context, PublicKey key) {
        this.context = context;
        this.b = key.b().dense();
        this.a = key.a().dense();
    }

    @Override
    public Ciphertext encrypt(Plaintext plaintext) {
        return startSum(plaintext).finish();
    }

    @Override
    public CiphertextSum startSum(Plaintext plaintext) {
        Sampler sampler = new Sampler(RandomStream.secret());
        double[] ternary = context.ring().newRow();
        sampler.ternary(ternary);
        DensePolynomial u = context.keyRing().fromCoefficients(ternary);
        return new CiphertextSum(
                context,
                component(b, u, sampler, context.lifter.message(plaintext)),
                component(a, u, sampler, null),
                context.noise().freshPublic());
    }

    /** round((key * u + e) / P) + message. */
    private double[][] component(
            DensePolynomial key, DensePolynomial u, Sampler sampler, Lifter.@Nullable Lifted message) {
        Ring ring = context.ring();
        Kernels kernels = ring.kernels();
        int last = ring.size();
        Prime special = context.keyRing().prime(last);
        double[] scratch = ring.newRow();
        sampler.noise(scratch);
        double[] remainder = ring.newRow();
        kernels.multiply(special, key.row(last), u.row(last), remainder);
        kernels.inverse(special, remainder, remainder);
        kernels.add(special, remainder, scratch, remainder);
        // Over the integers, not modulo P: key * u less this is a multiple of P, and holds e.
        for (int k = 0; k < remainder.length; k++) {
            remainder[k] -= scratch[k];
        }
        double[][] rows = ring.newRows();
        for (int i = 0; i < rows.length; i++) {
            kernels.multiply(ring.prime(i), key.row(i), u.row(i), rows[i]);
            if (message != null) {
                message.residues(i, scratch);
                kernels.combine(ring.prime(i), 1, remainder, -context.modulusSwitch.special(i), scratch, scratch);
            }
            context.modulusSwitch.divide(i, rows[i], message == null ? remainder : scratch, scratch);
        }
        return rows;
    }
}
