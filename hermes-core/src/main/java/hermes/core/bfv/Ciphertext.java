package hermes.core.bfv;

import hermes.core.ring.Polynomial;
import hermes.core.ring.SeededPolynomial;

/**
 * A BFV ciphertext.
 *
 * @param noise a public bound, as {@link Noise} defines it
 */
public record Ciphertext(Polynomial c0, Polynomial c1, double noise) {
    /** The one error for every check in and after decryption: which one failed, and by how much, tells of the key. */
    public static UndecryptableException undecryptable() {
        return new UndecryptableException(
                "the ciphertext does not decrypt: it was altered, or made wrongly or under another secret key;"
                        + " do not retry or tell the server's side, since each outcome can give away values and the"
                        + " key; distrust the server, and restore and rekey on one that you trust (docs/security.md)");
    }

    /** The same ciphertext, ready for repeated use. */
    public Ciphertext dense() {
        return new Ciphertext(c0.dense(), c1.dense(), noise);
    }

    /** The same ciphertext in the least memory. */
    public Ciphertext packed() {
        return new Ciphertext(c0.packed(), c1 instanceof SeededPolynomial ? c1 : c1.packed(), noise);
    }
}
