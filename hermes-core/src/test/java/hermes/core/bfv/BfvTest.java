package hermes.core.bfv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.core.TestKeys;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Kernels;
import hermes.core.ring.Ring;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BfvTest {
    /** A ciphertext beside the slots that it should hold. */
    private record Tracked(Ciphertext ciphertext, long[] slots) {}

    private record Scheme(Context context, SecretKey secret, PublicKey publicKey, Evaluator evaluator) {
        static Scheme of(ParameterSet parameters) {
            KeyMaterial keys = TestKeys.of(parameters).material();
            Context context = parameters.context();
            return new Scheme(
                    context, keys.secretKey(), keys.publicKey(), new Evaluator(context, keys.evaluationKeys()));
        }

        long[] randomSlots(Random random) {
            long half = context.plainModulus().value() / 2;
            return random.longs(2L * context.rowSize(), -half, half + 1).toArray();
        }

        Tracked fresh(Random random) {
            long[] slots = randomSlots(random);
            Encryptor encryptor =
                    random.nextBoolean() ? new SecretKeyEncryptor(secret) : new PublicKeyEncryptor(context, publicKey);
            return new Tracked(encryptor.encrypt(context.encoder().encode(slots)), slots);
        }

        long[] slotwise(long[] a, long[] b, BinaryOperator<BigInteger> operation) {
            return IntStream.range(0, a.length)
                    .mapToObj(i -> operation.apply(BigInteger.valueOf(a[i]), BigInteger.valueOf(b[i])))
                    .mapToLong(context.plainModulus()::reduce)
                    .toArray();
        }

        Tracked step(int operation, Tracked x, Random random) {
            Tracked y = random.nextInt(3) == 0 ? x : fresh(random);
            int n = context.rowSize();
            int steps = random.nextInt(-n, n);
            return switch (operation) {
                case 0 ->
                    new Tracked(evaluator.add(x.ciphertext, y.ciphertext), slotwise(x.slots, y.slots, BigInteger::add));
                case 1 ->
                    new Tracked(
                            evaluator.subtract(x.ciphertext, y.ciphertext),
                            slotwise(x.slots, y.slots, BigInteger::subtract));
                case 2 ->
                    new Tracked(
                            evaluator.rotate(x.ciphertext, steps),
                            IntStream.range(0, 2 * n)
                                    .mapToLong(i -> x.slots[i / n * n + Math.floorMod(i + steps, n)])
                                    .toArray());
                case 3 ->
                    new Tracked(
                            evaluator.multiply(x.ciphertext, context.encoder().encode(y.slots)),
                            slotwise(x.slots, y.slots, BigInteger::multiply));
                default ->
                    new Tracked(
                            evaluator.multiply(x.ciphertext, y.ciphertext),
                            slotwise(x.slots, y.slots, BigInteger::multiply));
            };
        }

        void check(Tracked x) {
            Decryptor decryptor = new Decryptor(secret);
            assertThat(decryptor.measureNoise(x.ciphertext)).isLessThanOrEqualTo(x.ciphertext.noise());
            assertThat(context.encoder().decode(decryptor.decrypt(x.ciphertext)))
                    .isEqualTo(x.slots);
        }
    }

    @ParameterizedTest
    @EnumSource(ParameterSet.class)
    void everyOperationActsSlotBySlot(ParameterSet parameters) {
        Scheme scheme = Scheme.of(parameters);
        Random random = new Random(1);
        for (int operation = 0; operation < 5; operation++) {
            scheme.check(scheme.step(operation, scheme.fresh(random), random));
        }
    }

    @Property(seed = "2", tries = 24)
    void inAnyCircuitTheNoiseStaysWithinItsBoundOrTheStepIsRefused(@ForAll ParameterSet parameters, @ForAll long seed) {
        Scheme scheme = Scheme.of(parameters);
        Random random = new Random(seed);
        Tracked x = scheme.fresh(random);
        for (int i = 0; i < 10; i++) {
            try {
                x = scheme.step(random.nextInt(5), x, random);
            } catch (HermesException refusal) {
                assertThat(refusal).hasMessageContaining("noise budget is spent");
            }
            scheme.check(x);
        }
    }

    @Test
    void doublingIsRightUntilItIsRefused() {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT);
        Tracked x = scheme.fresh(new Random(3));
        while (scheme.context.noise().budget(x.ciphertext.noise()) > 0) {
            x = new Tracked(
                    scheme.evaluator.add(x.ciphertext, x.ciphertext),
                    scheme.slotwise(x.slots, x.slots, BigInteger::add));
        }
        scheme.check(x);
        Ciphertext last = x.ciphertext;
        assertThatThrownBy(() -> scheme.evaluator.add(last, last)).hasMessageContaining("noise budget is spent");
    }

    @Test
    void freshNoiseIsNotTooSmallToHideAnything() {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT);
        Plaintext zero = scheme.context.encoder().encode(new long[8192]);
        Decryptor decryptor = new Decryptor(scheme.secret);
        assertThat(decryptor.measureNoise(new SecretKeyEncryptor(scheme.secret).encrypt(zero)))
                .isBetween(9.0, 21.0);
        Encryptor encryptor = new PublicKeyEncryptor(scheme.context, scheme.publicKey);
        assertThat(decryptor.measureNoise(encryptor.encrypt(zero))).isBetween(50.0, 200.0);
        assertThat(encryptor.encrypt(zero).c1().dense().row(0))
                .isNotEqualTo(encryptor.encrypt(zero).c1().dense().row(0));
    }

    @Test
    void anEncryptionOfZeroThatWasMadeAheadIsUsedOnce() {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT);
        Queue<Runnable> background = new ArrayDeque<>();
        Encryptor encryptor = new AheadEncryptor(scheme.context, scheme.publicKey, background::add);
        long[] slots = scheme.randomSlots(new Random(6));
        Set<Double> seen = new HashSet<>();
        for (int i = 1; i <= 30; i++) {
            Ciphertext c = encryptor.encrypt(scheme.context.encoder().encode(slots));
            scheme.check(new Tracked(c, slots));
            assertThat(seen.add(c.c1().dense().row(0)[0])).isTrue();
            if (i % 10 == 0) {
                background.remove().run();
            }
        }
    }

    @Test
    void anotherKeyOrAnUnderstatedBoundFailsWithOneError() {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT);
        Ciphertext c = scheme.fresh(new Random(4)).ciphertext;
        String message = Ciphertext.undecryptable().getMessage();
        assertThatThrownBy(() -> new Decryptor(new KeyGenerator(scheme.context).secretKey()).decrypt(c))
                .hasMessage(message);
        assertThatThrownBy(() -> new Decryptor(scheme.secret).decrypt(new Ciphertext(c.c0(), c.c1(), 2)))
                .hasMessage(message);
        assertThat(scheme.secret).hasToString("SecretKey[redacted]");
    }

    /** About half of these stay under the highest bound that a ciphertext may have. */
    @Test
    void aFaultInOneCoefficientIsRefused() {
        Scheme scheme = Scheme.of(ParameterSet.DEFAULT);
        Random random = new Random(8);
        Ciphertext c = scheme.fresh(random).ciphertext;
        Ring ring = scheme.context.ring();
        Decryptor decryptor = new Decryptor(scheme.secret);
        for (int trial = 0; trial < 40; trial++) {
            double[][] rows = ring.newRows();
            int hit = random.nextInt(ring.size());
            rows[hit][random.nextInt(ring.degree())] = random.nextInt(1, Integer.MAX_VALUE);
            ring.kernels().forward(ring.prime(hit), rows[hit], rows[hit]);
            for (int i = 0; i < rows.length; i++) {
                c.c0().addRowTo(i, rows[i]);
            }
            Ciphertext faulty = new Ciphertext(new DensePolynomial(ring, rows), c.c1(), c.noise());
            assertThatThrownBy(() -> decryptor.decrypt(faulty)).isInstanceOf(UndecryptableException.class);
        }
    }

    @Test
    void anotherValidSetWorksOnTheScalarKernels() {
        Context context = new Context(
                new Parameters(4096, List.of(68719403009L, 68719230977L, 137438822401L), 65537), Kernels.scalar());
        KeyGenerator keys = new KeyGenerator(context);
        Scheme scheme = new Scheme(
                context, keys.secretKey(), keys.newPublicKey(), new Evaluator(context, keys.newEvaluationKeys()));
        Random random = new Random(5);
        for (int operation = 0; operation < 4; operation++) {
            scheme.check(scheme.step(operation, scheme.fresh(random), random));
        }
    }

    @Test
    void insecureOrMalformedParametersAreRefused() {
        List<Long> primes = ParameterSet.LARGE.context().parameters().primes();
        assertThatThrownBy(() -> new Parameters(8192, primes.subList(0, 5), 65537))
                .hasMessageContaining("128-bit");
        assertThatThrownBy(() -> new Parameters(5000, primes, 65537)).hasMessageContaining("degree");
        assertThatThrownBy(() -> new Parameters(16384, primes, 65536)).hasMessageContaining("no prime");
        assertThatThrownBy(() -> new Parameters(16384, Arrays.asList(primes.get(0), primes.get(0)), 65537))
                .hasMessageContaining("all different");
    }
}
