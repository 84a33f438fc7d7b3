package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import java.util.List;

/** One amount in slot 0, and zeros elsewhere: the operand of an insert. */
public record Scalar(KeyId keyId, int scale, Ciphertext ciphertext) implements Value {
    public Scalar {
        Amount.requireScale(scale);
    }

    @Override
    public long count() {
        return 1;
    }

    @Override
    public List<Ciphertext> ciphertexts() {
        return List.of(ciphertext);
    }
}
