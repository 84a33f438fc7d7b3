package hermes.core.keys;

import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.KeyGenerator;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import org.jspecify.annotations.Nullable;

/** A key set in memory. The secret key is missing where it was made elsewhere, by SEAL, and stayed there. */
public record KeyMaterial(KeyId id, @Nullable SecretKey secretKey, PublicKey publicKey, EvaluationKeys evaluationKeys) {
    public static KeyMaterial generate(ParameterSet parameters) {
        KeyGenerator generator = new KeyGenerator(parameters.context());
        PublicKey publicKey = generator.newPublicKey();
        return new KeyMaterial(
                KeyId.of(parameters, publicKey), generator.secretKey(), publicKey, generator.newEvaluationKeys());
    }

    public PublicKeys publicKeys() {
        return new PublicKeys(id, publicKey, evaluationKeys);
    }
}
