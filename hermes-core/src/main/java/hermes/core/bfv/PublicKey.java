package hermes.core.bfv;

import hermes.core.ring.Polynomial;

/** An encryption of zero in the key ring: b = e - as. A switching key is a list of these, with a payload in b. */
public record PublicKey(Polynomial b, Polynomial a) {
    PublicKey dense() {
        return new PublicKey(b.dense(), a.dense());
    }
}
