package hermes.bench;

import static hermes.bench.Stopwatch.expecting;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.CiphertextSum;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Kernels;
import java.io.IOException;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;

/** What it costs to add the 4,095 values of one segment to a sum, in memory: Hermes, and the paper's baselines. */
record Baselines(Effort effort, Report report) {
    private static final int VALUES = ParameterSet.DEFAULT.capacity();
    private static final long SUM = (long) VALUES * (VALUES + 1) / 2;
    private static final int REPEATS = 256;

    void run() throws IOException, SQLException {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT.context().parameters(), Kernels.best());
        long[] slots = new long[2 * (VALUES + 1)];
        IntStream.range(0, VALUES).forEach(i -> slots[i] = i + 1L);
        Ciphertext bare = scheme.encrypt(slots);
        slots[VALUES] = SUM;
        Ciphertext withSum = scheme.encrypt(slots);
        List<Sample> times = Stopwatch.race(
                effort.warmUps(200),
                effort.runs(101),
                List.of(
                        expecting(
                                SUM * REPEATS,
                                () -> addRepeatedly(scheme, withSum),
                                sum -> scheme.decrypt(sum)[VALUES]),
                        expecting(SUM, () -> rotateAndSum(scheme, bare), sum -> scheme.decrypt(sum)[VALUES])));
        report.begin("baselines", "Summing the 4,095 values of a segment, in memory", "microseconds");
        Sample addition = times.get(0).times(1e3 / REPEATS);
        double auxiliary = report.add("Hermes: the auxiliary slot, one addition", addition);
        double rotations =
                report.add("Packed, with rotate-and-sum", times.get(1).times(1e3));
        report.add("One ciphertext a value (extrapolated from the addition)", addition.times(VALUES));
        report.add("2048-bit Paillier, on java.math.BigInteger", paillier().times(1e3));
        report.atLeast("The auxiliary slot, times faster than rotate-and-sum", rotations / auxiliary, 738);
    }

    private static Ciphertext addRepeatedly(Scheme scheme, Ciphertext term) {
        CiphertextSum sum = new CiphertextSum(scheme.context());
        for (int i = 0; i < REPEATS; i++) {
            sum.add(term);
        }
        return sum.finish();
    }

    private static Ciphertext rotateAndSum(Scheme scheme, Ciphertext ciphertext) {
        Ciphertext sum = ciphertext;
        for (int steps = 1; steps <= VALUES; steps *= 2) {
            sum = scheme.evaluator().add(sum, scheme.evaluator().rotate(sum, steps));
        }
        return sum;
    }

    /** Textbook Paillier with g = n + 1. A few real ciphertexts are used again and again: making them is slow. */
    private Sample paillier() throws IOException, SQLException {
        SecureRandom random = new SecureRandom();
        BigInteger p = BigInteger.probablePrime(1024, random);
        BigInteger q = BigInteger.probablePrime(1024, random);
        BigInteger n = p.multiply(q);
        BigInteger square = n.pow(2);
        BigInteger order = p.subtract(BigInteger.ONE).multiply(q.subtract(BigInteger.ONE));
        List<BigInteger> sevens = IntStream.range(0, 16)
                .mapToObj(i -> n.multiply(BigInteger.valueOf(7))
                        .add(BigInteger.ONE)
                        .multiply(new BigInteger(2040, random).modPow(n, square))
                        .mod(square))
                .toList();
        return Stopwatch.time(
                effort.warmUps(3),
                effort.runs(11),
                expecting(
                        BigInteger.valueOf(7L * VALUES),
                        () -> IntStream.range(0, VALUES)
                                .mapToObj(i -> sevens.get(i % sevens.size()))
                                .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).mod(square)),
                        sum -> sum.modPow(order, square)
                                .divide(n)
                                .multiply(order.modInverse(n))
                                .mod(n)));
    }
}
