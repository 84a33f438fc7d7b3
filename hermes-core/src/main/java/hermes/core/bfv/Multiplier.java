package hermes.core.bfv;

/** A public plaintext in the ciphertext ring and in NTT form, ready for any number of products. Safe to share. */
public final class Multiplier {
    final double[][] rows;
    final double norm;

    public Multiplier(Context context, Plaintext plaintext) {
        this.rows = context.lifter.multiplier(plaintext);
        this.norm = plaintext.norm();
    }
}
