package hermes.bench;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Decryptor;
import hermes.core.bfv.Encryptor;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.KeyGenerator;
import hermes.core.bfv.Parameters;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.ring.Kernels;

/** BFV with new keys, for experiments below the level of packs. */
record Scheme(Context context, Encryptor encryptor, Evaluator evaluator, Decryptor decryptor) {
    static Scheme of(Parameters parameters, Kernels kernels) {
        Context context = new Context(parameters, kernels);
        KeyGenerator keys = new KeyGenerator(context);
        return new Scheme(
                context,
                new PublicKeyEncryptor(context, keys.newPublicKey()),
                new Evaluator(context, keys.newEvaluationKeys()),
                new Decryptor(keys.secretKey()));
    }

    Ciphertext encrypt(long[] slots) {
        return encryptor.encrypt(context.encoder().encode(slots));
    }

    long[] decrypt(Ciphertext ciphertext) {
        return context.encoder().decode(decryptor.decrypt(ciphertext));
    }
}
