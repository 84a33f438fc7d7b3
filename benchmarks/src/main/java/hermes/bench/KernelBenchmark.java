package hermes.bench;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Plaintext;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Kernels;
import hermes.core.ring.Prime;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** JMH benchmarks at the default parameters, on one thread. The operations are those of seal.js. */
@State(Scope.Thread)
public class KernelBenchmark {
    private static final int DEGREE = 8192;

    @Param({"vector", "scalar"})
    public String kernelName;

    private Kernels kernels;
    private Scheme scheme;
    private Prime prime;
    private final long[] slots =
            IntStream.range(0, DEGREE).mapToLong(i -> i * 1000L).toArray();
    private final double[] coefficients = Arrays.stream(slots).asDoubleStream().toArray();
    private final double[] values = new double[DEGREE];
    private Plaintext plaintext;
    private Ciphertext first;
    private Ciphertext second;

    @Setup
    public void prepare() {
        kernels = kernelName.equals("scalar") ? Kernels.scalar() : Kernels.best();
        Stopwatch.require(kernelName, kernels.name());
        scheme = Scheme.of(ParameterSet.DEFAULT.context().parameters(), kernels);
        prime = scheme.context().ring().prime(2);
        plaintext = scheme.context().encoder().encode(slots);
        first = encrypt();
        second = encrypt();
    }

    @Benchmark
    public double[] ntt() {
        kernels.forward(prime, coefficients, values);
        return values;
    }

    @Benchmark
    public Ciphertext encrypt() {
        return scheme.encrypt(slots);
    }

    @Benchmark
    public long[] decrypt() {
        return scheme.decrypt(first);
    }

    @Benchmark
    public Ciphertext plainProduct() {
        return scheme.evaluator().multiply(first, plaintext);
    }

    @Benchmark
    public Ciphertext rotation() {
        return scheme.evaluator().rotate(first, 1);
    }

    @Benchmark
    public Ciphertext product() {
        return scheme.evaluator().multiply(first, second);
    }

    /** Checks the code as the JIT has left it. */
    @TearDown
    public void check() {
        double[] back = new double[DEGREE];
        Kernels.scalar().inverse(prime, ntt(), back);
        require(Arrays.stream(back).mapToLong(x -> (long) x).toArray(), i -> slots[i]);
        require(decrypt(), i -> slots[i]);
        require(scheme.decrypt(encrypt()), i -> slots[i]);
        require(scheme.decrypt(plainProduct()), i -> slots[i] * slots[i]);
        require(scheme.decrypt(rotation()), i -> slots[(i & DEGREE / 2) + (i + 1) % (DEGREE / 2)]);
        require(scheme.decrypt(product()), i -> slots[i] * slots[i]);
    }

    private static void require(long[] actual, IntToLongFunction expected) {
        Stopwatch.require(
                IntStream.range(0, DEGREE).mapToLong(expected).boxed().toList(),
                Arrays.stream(actual).boxed().toList());
    }
}
