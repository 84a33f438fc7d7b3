package hermes.core.ring;

/** Draws the small polynomials of the scheme, one 64-bit word a coefficient, with no branch or index on a secret. */
public final class Sampler {
    /** No noise coefficient is larger in size. */
    public static final int NOISE_BOUND = 21;

    private static final int BLOCK = 1024;
    private static final long COINS = (1L << NOISE_BOUND) - 1;

    private final RandomStream stream;
    private final byte[] words = new byte[BLOCK * Long.BYTES];

    public Sampler(RandomStream stream) {
        this.stream = stream;
    }

    /** Fills a row with -1, 0 and 1, uniform to within 2^-63. */
    public void ternary(double[] out) {
        for (int start = 0; start < out.length; start += BLOCK) {
            stream.fill(words, words.length);
            for (int i = 0; i < BLOCK; i++) {
                out[start + i] = (double) (Math.multiplyHigh(word(i) >>> 1, 6) - 1);
            }
        }
    }

    /** Fills a row with SEAL's centred binomial noise: 21 coins less 21 coins, of standard deviation 3.24. */
    public void noise(double[] out) {
        for (int start = 0; start < out.length; start += BLOCK) {
            stream.fill(words, words.length);
            for (int i = 0; i < BLOCK; i++) {
                long word = word(i);
                out[start + i] = Long.bitCount(word & COINS) - Long.bitCount((word >>> NOISE_BOUND) & COINS);
            }
        }
    }

    private long word(int index) {
        return (long) BitPlanes.WORDS.get(words, index * Long.BYTES);
    }
}
