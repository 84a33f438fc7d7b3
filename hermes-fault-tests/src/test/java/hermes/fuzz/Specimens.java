package hermes.fuzz;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SwitchingKey;
import hermes.core.pack.Factor;
import hermes.core.pack.KeyId;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.RowKeys;
import hermes.core.pack.Runs;
import hermes.core.pack.Scalar;
import hermes.core.pack.Total;
import hermes.core.pack.Total.Part;
import hermes.core.pack.Total.Reading;
import hermes.core.pack.Total.Shape;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Polynomial;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.SeededPolynomial;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** A real key set whose secret and noise are zero, and encryptions of zero under it: the same in every JVM. */
public final class Specimens {
    static final ParameterSet SET = ParameterSet.DEFAULT;
    static final Context CONTEXT = SET.context();
    static final SecretKey SECRET_KEY = SecretKey.of(CONTEXT, new byte[2 * SET.rowSize()]);
    static final PublicKey PUBLIC_KEY = new PublicKey(zero(CONTEXT.keyRing()), seeded(CONTEXT.keyRing()));
    static final KeyId ID = KeyId.of(SET, PUBLIC_KEY);

    public static final PublicKeys SERVER = new PublicKeys(ID, PUBLIC_KEY, evaluationKeys(PUBLIC_KEY));
    public static final Unpacker OWNER = new Unpacker(ID, SECRET_KEY);
    public static final RowKeys CHOSEN = RowKeys.of(new long[] {Long.MIN_VALUE, -1, 1, 2, 3, Long.MAX_VALUE}, 6);

    private static final Ciphertext ZERO = new Ciphertext(
            zero(CONTEXT.ring()), seeded(CONTEXT.ring()), CONTEXT.noise().freshPublic());

    public static final Scalar SCALAR = new Scalar(ID, 2, ZERO);
    public static final Factor FACTOR = new Factor(ID, 2, 1, 1, ZERO);
    public static final Pack PACK = Pack.ordered(ID, 2, 1, List.of(new Pack.Segment(3, ZERO)), null);
    /** Of two segments, out of order, with dead slots. */
    public static final Pack KEYED = new Pack(
            ID,
            2,
            1,
            List.of(new Pack.Segment(5, ZERO), new Pack.Segment(2, ZERO)),
            new Runs.Builder().add(3, 1).add(SET.rowSize(), 2).add(0, 2).build(),
            RowKeys.of(new long[] {-7, 1, 2, 9, Long.MAX_VALUE}, 5));

    static final Total TOTAL = new Total(
            ID,
            2,
            7,
            List.of(
                    new Part(new Shape(Reading.AUXILIARY, 2, 1), 5, ZERO),
                    new Part(new Shape(Reading.PAYLOAD, 0, 1), 1, ZERO),
                    new Part(new Shape(Reading.FACTOR, 1, 2), 1, ZERO)));
    static final List<Value> VALUES = List.of(SCALAR, FACTOR, PACK, KEYED, TOTAL);

    private Specimens() {}

    static Polynomial zero(Ring ring) {
        return new DensePolynomial(ring, ring.newRows());
    }

    static Polynomial seeded(Ring ring) {
        return new SeededPolynomial(ring, new byte[RandomStream.KEY_BYTES]);
    }

    static SwitchingKey switchingKey(PublicKey digit) {
        return new SwitchingKey(Collections.nCopies(CONTEXT.ring().size(), digit));
    }

    static EvaluationKeys evaluationKeys(PublicKey digit) {
        SwitchingKey key = switchingKey(digit);
        SortedMap<Integer, SwitchingKey> rotations = new TreeMap<>();
        EvaluationKeys.elements(CONTEXT).forEach(element -> rotations.put(element, key));
        return new EvaluationKeys(key, rotations);
    }
}
