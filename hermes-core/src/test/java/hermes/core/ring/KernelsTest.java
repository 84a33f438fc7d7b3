package hermes.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The build runs this once for each vector width: 8, 4 and 2 lanes, as far as the processor has them. */
class KernelsTest {
    private static final Kernels VECTOR = Kernels.best();
    private static final Kernels SCALAR = Kernels.scalar();

    static Stream<Prime> primes() {
        return Stream.of(
                new Prime(8796092858369L, 8192),
                new Prime(17592186028033L, 8192),
                new Prime(562949952798721L, 16384),
                new Prime(1125899906826241L, 4096),
                new Prime(12289, 1024));
    }

    @Test
    void theVectorKernelsAreInUse() {
        assertThat(VECTOR.name()).isEqualTo("vector");
    }

    @ParameterizedTest
    @MethodSource("primes")
    void vectorAndScalarAgreeOnRandomAndExtremeResidues(Prime prime) {
        long half = prime.modulus.value() / 2;
        List<double[]> rows = rows(prime, half);
        for (double[] a : rows) {
            agree(a, (k, out) -> k.forward(prime, a, out));
            agree(a, (k, out) -> k.inverse(prime, out, out));
            for (double[] b : List.of(rows.get(1), rows.get(2), rows.get(5))) {
                agree(a, (k, out) -> k.add(prime, a, b, out));
                agree(a, (k, out) -> k.subtract(prime, a, b, out));
                agree(a, (k, out) -> k.multiply(prime, a, b, out));
                agree(a, (k, out) -> k.multiplyAdd(prime, a, b, out));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("primes")
    void vectorAndScalarAgreeOnTheLargestUnreducedInputs(Prime prime) {
        long half = prime.modulus.value() / 2;
        for (double[] a : rows(prime, (1L << 50) - 1)) {
            agree(a, (k, out) -> k.forward(prime, out, out));
            agree(a, (k, out) -> k.combine(prime, half, a, half - 1, a, out));
        }
    }

    @ParameterizedTest
    @MethodSource("primes")
    void packedRowsAreTheSameBytesAndComeBack(Prime prime) {
        for (double[] row : rows(prime, prime.modulus.value() / 2)) {
            byte[] bytes = new byte[prime.packedBytes() + 3];
            Arrays.fill(bytes, (byte) -1);
            byte[] reference = bytes.clone();
            VECTOR.pack(prime, row, bytes, 3);
            SCALAR.pack(prime, row, reference, 3);
            assertThat(bytes).isEqualTo(reference);
            double[] back = new double[row.length];
            Arrays.fill(back, 7);
            assertThat(VECTOR.unpack(prime, bytes, 3, back, false)).isTrue();
            assertThat(bits(back)).isEqualTo(bits(row));
            agree(row, (k, out) -> k.unpack(prime, bytes, 3, out, true));
        }
    }

    @ParameterizedTest
    @MethodSource("primes")
    void aPackedNumberThatIsNoResidueIsNoticed(Prime prime) {
        for (int index : new int[] {0, 77, prime.degree - 1}) {
            byte[] bytes = new byte[prime.packedBytes()];
            for (int i = 0; i < prime.degree; i++) {
                BitPlanes.put(prime, bytes, 0, i, prime.modulus.value() - (i == index ? 0 : 1));
            }
            assertThat(VECTOR.unpack(prime, bytes, 0, new double[prime.degree], false))
                    .isFalse();
            assertThat(SCALAR.unpack(prime, bytes, 0, new double[prime.degree], false))
                    .isFalse();
        }
    }

    @ParameterizedTest
    @MethodSource("primes")
    void aProductThroughTheTransformIsTheNegacyclicProduct(Prime prime) {
        List<double[]> rows = rows(prime, prime.modulus.value() / 2);
        double[] a = rows.get(0);
        double[] b = rows.get(1);
        double[] product = new double[a.length];
        double[] other = new double[a.length];
        VECTOR.forward(prime, a, product);
        VECTOR.forward(prime, b, other);
        VECTOR.multiply(prime, product, other, product);
        VECTOR.inverse(prime, product, product);
        for (int k : new int[] {0, 1, 500, a.length - 1}) {
            BigInteger expected = BigInteger.ZERO;
            for (int i = 0; i < a.length; i++) {
                long partner = i <= k ? (long) b[k - i] : -(long) b[a.length + k - i];
                expected = expected.add(BigInteger.valueOf((long) a[i]).multiply(BigInteger.valueOf(partner)));
            }
            assertThat((long) product[k]).isEqualTo(prime.modulus.reduce(expected));
        }
    }

    @ParameterizedTest
    @CsvSource({"1152921504606830593, 8192", "1152921504606748673, 16384", "65537, 1024"})
    void theWideKernelsAgreeUpToTheirLimits(long modulus, int degree) {
        WidePrime prime = new WidePrime(new Modulus(modulus), degree);
        Random random = new Random(modulus);
        long largest = 2 * modulus;
        for (LongSupplier numbers : List.<LongSupplier>of(
                () -> random.nextLong(-largest, largest + 1),
                () -> random.nextBoolean() ? largest : -largest,
                () -> largest - 1,
                () -> 1 - largest,
                () -> random.nextInt(2))) {
            long[] start = LongStream.generate(numbers).limit(degree).toArray();
            agree(start, (k, out) -> k.forward(prime, out));
            agree(start, (k, out) -> k.inverse(prime, out));
            long[] centred = Arrays.stream(start).map(prime.modulus::reduce).toArray();
            double[] a = random.longs(degree, -1L << 50, 1L << 50)
                    .map(x -> x % 3 == 0 ? Long.signum(x) * ((1L << 50) - 1) : x)
                    .asDoubleStream()
                    .toArray();
            for (long w : new long[] {modulus / 2, -(modulus / 2), centred[0]}) {
                agree(centred, (k, out) -> k.multiplyAdd(prime, a, w, out));
            }
        }
    }

    private static void agree(long[] start, BiConsumer<Kernels, long[]> operation) {
        long[] vector = start.clone();
        long[] scalar = start.clone();
        operation.accept(VECTOR, vector);
        operation.accept(SCALAR, scalar);
        assertThat(vector).isEqualTo(scalar);
    }

    private static void agree(double[] start, BiConsumer<Kernels, double[]> operation) {
        double[] vector = start.clone();
        double[] scalar = start.clone();
        operation.accept(VECTOR, vector);
        operation.accept(SCALAR, scalar);
        assertThat(bits(vector)).isEqualTo(bits(scalar));
    }

    /** Adding zero makes -0.0 positive. */
    private static long[] bits(double[] row) {
        return Arrays.stream(row)
                .mapToLong(x -> Double.doubleToLongBits(x + 0.0))
                .toArray();
    }

    /** Two random rows, and rows of the extremes that make sums grow fastest. */
    private static List<double[]> rows(Prime prime, long largest) {
        Random random = new Random(prime.modulus.value());
        List<double[]> rows = new ArrayList<>();
        for (int kind = 0; kind < 7; kind++) {
            double[] row = new double[prime.degree];
            for (int i = 0; i < row.length; i++) {
                row[i] = switch (kind) {
                    case 0, 1 -> random.nextLong(-largest, largest + 1);
                    case 2 -> largest;
                    case 3 -> -largest;
                    case 4 -> i % 2 == 0 ? largest : -largest;
                    case 5 -> random.nextBoolean() ? largest : -largest;
                    default -> random.nextInt(3) - 1;
                };
            }
            rows.add(row);
        }
        return rows;
    }
}
