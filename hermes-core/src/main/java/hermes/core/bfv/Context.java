package hermes.core.bfv;

import hermes.core.ring.Kernels;
import hermes.core.ring.Modulus;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import hermes.core.ring.WidePrime;
import org.jspecify.annotations.Nullable;

/** All that follows from a parameter set: its rings, its encoder and its noise bounds. Safe to share. */
public final class Context {
    private final Parameters parameters;
    private final Ring keyRing;
    private final Ring ring;
    private final Modulus plainModulus;
    private final Encoder encoder;
    private final Noise noise;
    final WidePrime plainPrime;
    final Lifter lifter;
    final ModulusSwitch modulusSwitch;
    private @Nullable TensorProduct tensorProduct;

    public Context(Parameters parameters, Kernels kernels) {
        this.parameters = parameters;
        this.keyRing = new Ring(
                parameters.primes().stream()
                        .map(q -> new Prime(q, parameters.degree()))
                        .toList(),
                kernels);
        this.ring = keyRing.prefix(keyRing.size() - 1);
        this.plainModulus = new Modulus(parameters.plainModulus());
        this.plainPrime = new WidePrime(plainModulus, parameters.degree());
        this.encoder = new Encoder(plainPrime, parameters.degree(), kernels);
        this.noise = new Noise(parameters);
        this.lifter = new Lifter(ring, plainModulus);
        this.modulusSwitch = new ModulusSwitch(keyRing);
    }

    public Parameters parameters() {
        return parameters;
    }

    /** The ring of ciphertexts, modulo Q. */
    public Ring ring() {
        return ring;
    }

    /** The ring of keys, modulo Q times the special prime P. */
    public Ring keyRing() {
        return keyRing;
    }

    public Modulus plainModulus() {
        return plainModulus;
    }

    public Encoder encoder() {
        return encoder;
    }

    public Noise noise() {
        return noise;
    }

    /** The number of slots in each of the two rows. */
    public int rowSize() {
        return parameters.degree() / 2;
    }

    /** Made on first use: it needs further primes, and most processes never multiply ciphertexts. */
    synchronized TensorProduct tensorProduct() {
        if (tensorProduct == null) {
            tensorProduct = new TensorProduct(parameters, ring);
        }
        return tensorProduct;
    }
}
