package hermes.core.format;

import hermes.core.bfv.Context;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SwitchingKey;
import hermes.core.pack.KeyId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The binary form of the public key and the evaluation keys. */
public final class KeyFormat {
    /** A key, and the key set that it belongs to. */
    public record Identified<K>(KeyId id, K key) {}

    private KeyFormat() {}

    public static byte[] writePublic(KeyId id, PublicKey key) {
        return Writer.write(Kind.PUBLIC_KEY, id, 0, out -> write(out, key));
    }

    public static Identified<PublicKey> readPublic(ByteBuffer bytes) {
        Reader in = Envelope.open(bytes, "key file").expect(Kind.PUBLIC_KEY);
        PublicKey key = in.finish(readPair(in));
        if (!KeyId.of(in.keyId().parameters(), key).equals(in.keyId())) {
            throw in.damaged("the key does not match its id");
        }
        return new Identified<>(in.keyId(), key);
    }

    public static byte[] writeEvaluation(KeyId id, EvaluationKeys keys) {
        return Writer.write(Kind.EVALUATION_KEY, id, 0, out -> {
            keys.relinearisation().digits().forEach(digit -> write(out, digit));
            out.number(keys.rotations().size());
            keys.rotations().forEach((element, key) -> {
                out.number(element);
                key.digits().forEach(digit -> write(out, digit));
            });
        });
    }

    public static Identified<EvaluationKeys> readEvaluation(ByteBuffer bytes) {
        Reader in = Envelope.open(bytes, "key file").expect(Kind.EVALUATION_KEY);
        int degree = in.context().parameters().degree();
        SwitchingKey relinearisation = readSwitching(in);
        SortedMap<Integer, SwitchingKey> rotations = new TreeMap<>();
        for (int left = in.number(degree); left > 0; left--) {
            rotations.put(in.number(2 * degree), readSwitching(in));
        }
        if (!rotations.keySet().containsAll(EvaluationKeys.elements(in.context()))) {
            throw in.damaged("it lacks a rotation key");
        }
        return in.finish(new Identified<>(in.keyId(), new EvaluationKeys(relinearisation, rotations)));
    }

    private static void write(Writer out, PublicKey key) {
        out.polynomial(key.b()).polynomial(key.a());
    }

    private static PublicKey readPair(Reader in) {
        Context context = in.context();
        return new PublicKey(in.polynomial(context.keyRing()), in.polynomial(context.keyRing()));
    }

    private static SwitchingKey readSwitching(Reader in) {
        List<PublicKey> digits = new ArrayList<>();
        while (digits.size() < in.context().ring().size()) {
            digits.add(readPair(in));
        }
        return new SwitchingKey(digits);
    }
}
