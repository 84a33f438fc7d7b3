package hermes.core;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Decryptor;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Unpacker;
import java.util.EnumMap;
import java.util.Map;

/** One key set for each parameter set, shared by all tests. */
public record TestKeys(KeyMaterial material, PublicKeys server, Unpacker owner) {
    private static final Map<ParameterSet, TestKeys> KEYS = new EnumMap<>(ParameterSet.class);

    public static synchronized TestKeys of(ParameterSet parameters) {
        return KEYS.computeIfAbsent(parameters, TestKeys::generate);
    }

    public static TestKeys generate(ParameterSet parameters) {
        KeyMaterial material = KeyMaterial.generate(parameters);
        return new TestKeys(material, material.publicKeys(), new Unpacker(material.id(), material.secretKey()));
    }

    public long[] slots(Ciphertext ciphertext) {
        return material.id()
                .parameters()
                .context()
                .encoder()
                .decode(new Decryptor(material.secretKey()).decrypt(ciphertext));
    }
}
