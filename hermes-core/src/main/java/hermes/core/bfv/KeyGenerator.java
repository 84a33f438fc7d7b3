package hermes.core.bfv;

import hermes.core.ring.Automorphism;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import hermes.core.ring.SeededPolynomial;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Draws a secret key, and makes the public keys that go with it. For one thread. */
public final class KeyGenerator {
    private final Context context;
    private final Ring keyRing;
    private final Sampler sampler = new Sampler(RandomStream.secret());
    private final SecretKey secretKey;

    public KeyGenerator(Context context) {
        this.context = context;
        this.keyRing = context.keyRing();
        this.secretKey = SecretKey.sample(context, sampler);
    }

    public SecretKey secretKey() {
        return secretKey;
    }

    public PublicKey newPublicKey() {
        SeededPolynomial a = new SeededPolynomial(keyRing, RandomStream.newKey());
        return new PublicKey(new DensePolynomial(keyRing, encryptZero(a)), a);
    }

    public EvaluationKeys newEvaluationKeys() {
        double[][] square = keyRing.newRows();
        for (int i = 0; i < square.length; i++) {
            keyRing.kernels().multiply(keyRing.prime(i), secretKey.s.row(i), secretKey.s.row(i), square[i]);
        }
        SortedMap<Integer, SwitchingKey> rotations = new TreeMap<>();
        for (int element : EvaluationKeys.elements(context)) {
            rotations.put(element, switchFrom(new Automorphism(keyRing.degree(), element).apply(secretKey.s)));
        }
        return new EvaluationKeys(switchFrom(new DensePolynomial(keyRing, square)), rotations);
    }

    private SwitchingKey switchFrom(DensePolynomial otherSecret) {
        List<PublicKey> digits = new ArrayList<>();
        for (int i = 0; i < context.ring().size(); i++) {
            SeededPolynomial a = new SeededPolynomial(keyRing, RandomStream.newKey());
            double[][] b = encryptZero(a);
            long special = context.modulusSwitch.special(i);
            keyRing.kernels().combine(keyRing.prime(i), 1, b[i], special, otherSecret.row(i), b[i]);
            digits.add(new PublicKey(new DensePolynomial(keyRing, b).packed(), a));
        }
        return new SwitchingKey(digits);
    }

    private double[][] encryptZero(SeededPolynomial a) {
        double[] noise = keyRing.newRow();
        sampler.noise(noise);
        double[] scratch = keyRing.newRow();
        double[][] b = keyRing.newRows();
        for (int i = 0; i < b.length; i++) {
            secretKey.hide(i, noise, a, b[i], scratch);
        }
        return b;
    }
}
