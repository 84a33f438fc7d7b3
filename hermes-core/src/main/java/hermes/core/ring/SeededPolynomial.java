package hermes.core.ring;

/**
 * A uniform polynomial that a public seed stands for. Row i is stream i of the seed, read as a packed row. Each number
 * in it that is not under q is replaced, in order of index, by the first later word of the stream whose low bits are.
 */
public final class SeededPolynomial implements Polynomial {
    private static final ThreadLocal<byte[]> BYTES = ThreadLocal.withInitial(() -> new byte[0]);
    private static final ThreadLocal<RandomStream> STREAM = ThreadLocal.withInitial(RandomStream::new);

    private final Ring ring;
    private final byte[] seed;

    /** The seed has {@link RandomStream#KEY_BYTES} bytes. */
    public SeededPolynomial(Ring ring, byte[] seed) {
        this.ring = ring;
        this.seed = seed.clone();
    }

    public byte[] seed() {
        return seed.clone();
    }

    @Override
    public Ring ring() {
        return ring;
    }

    @Override
    public double[] row(int index, double[] scratch) {
        expand(index, scratch, false);
        return scratch;
    }

    @Override
    public void addRowTo(int index, double[] sum) {
        expand(index, sum, true);
    }

    private void expand(int index, double[] out, boolean add) {
        Prime prime = ring.prime(index);
        if (BYTES.get().length < prime.packedBytes()) {
            BYTES.set(new byte[prime.packedBytes()]);
        }
        byte[] bytes = BYTES.get();
        RandomStream stream = STREAM.get().restart(seed, index);
        stream.fill(bytes, prime.packedBytes());
        if (ring.kernels().unpack(prime, bytes, 0, out, add)) {
            return;
        }
        for (int i = 0; i < out.length; i++) {
            long drawn = BitPlanes.get(prime, bytes, 0, i);
            long accepted = drawn;
            while (accepted >= prime.modulus.value()) {
                accepted = stream.nextLong() & ((1L << prime.bits) - 1);
            }
            out[i] = (double) prime.modulus.reduce((long) out[i] - drawn + accepted);
        }
    }
}
