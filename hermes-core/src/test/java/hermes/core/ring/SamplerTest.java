package hermes.core.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Chi-squared tests on fixed streams. Each limit is passed by chance less than once in ten thousand streams. */
class SamplerTest {
    private static final int DRAWS = 1 << 20;
    private final Sampler sampler = new Sampler(RandomStream.of(new byte[32], 1));

    @Test
    void theStreamIsAes256InCounterMode() {
        byte[] bytes = new byte[16];
        RandomStream.of(new byte[32], 0).fill(bytes, bytes.length);
        assertThat(HexFormat.of().formatHex(bytes)).isEqualTo("dc95c078a2408989ad48a21492842087");
    }

    @Test
    void secretStreamsDiffer() {
        assertThat(RandomStream.secret().nextLong())
                .isNotEqualTo(RandomStream.secret().nextLong());
    }

    @Test
    void ternaryPairsAreUniform() {
        double[] row = new double[DRAWS];
        sampler.ternary(row);
        long[] counts = new long[9];
        for (int i = 0; i < DRAWS; i += 2) {
            counts[(int) (3 * (row[i] + 1) + row[i + 1] + 1)]++;
        }
        assertThat(chiSquared(counts, uniform(9))).isLessThan(32);
    }

    @Test
    void noiseIsCentredBinomialOfFortyTwoCoins() {
        double[] row = new double[DRAWS];
        sampler.noise(row);
        long[] counts = new long[25];
        Arrays.stream(row).forEach(e -> counts[bin((int) e)]++);
        double[] expected = new double[counts.length];
        double probability = 0x1p-42;
        for (int heads = 0; heads <= 42; heads++) {
            expected[bin(heads - 21)] += probability;
            probability *= (42.0 - heads) / (heads + 1);
        }
        assertThat(chiSquared(counts, expected)).isLessThan(59);
        assertThat(Arrays.stream(row).map(Math::abs).average().orElseThrow()).isBetween(2.56, 2.58);
    }

    @Test
    void aSeededPolynomialIsUniformEvenWhereAQuarterOfTheDrawsIsRejected() {
        Ring ring = new Ring(List.of(new Prime(12289, 1024)), Kernels.best());
        long[] counts = new long[16];
        for (int seed = 0; seed < 100; seed++) {
            byte[] key = new byte[32];
            key[0] = (byte) seed;
            SeededPolynomial polynomial = new SeededPolynomial(ring, key);
            double[] row = polynomial.row(0, ring.newRow());
            Arrays.stream(row).forEach(x -> counts[(int) (x + 6144) * 16 / 12289]++);

            double[] doubled = row.clone();
            polynomial.addRowTo(0, doubled);
            ring.kernels().add(ring.prime(0), row, row, row);
            assertThat(doubled).containsExactly(row, within(0.0));
        }
        assertThat(chiSquared(counts, uniform(16))).isLessThan(45);
    }

    private static int bin(int noise) {
        return Math.max(-12, Math.min(12, noise)) + 12;
    }

    private static double[] uniform(int bins) {
        double[] probabilities = new double[bins];
        Arrays.fill(probabilities, 1.0 / bins);
        return probabilities;
    }

    private static double chiSquared(long[] counts, double[] probabilities) {
        double total = Arrays.stream(counts).sum();
        double statistic = 0;
        for (int i = 0; i < counts.length; i++) {
            statistic += Math.pow(counts[i] - total * probabilities[i], 2) / (total * probabilities[i]);
        }
        return statistic;
    }
}
