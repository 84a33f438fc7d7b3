package hermes.core.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ModulusTest {
    @Provide
    Arbitrary<Long> primes() {
        return Arbitraries.of(12289L, 65537L, 8796092858369L, 1152921504606830593L);
    }

    @Property(seed = "1", tries = 3000)
    void productsAreThoseOfBigInteger(@ForAll("primes") long prime, @ForAll long a, @ForAll long b) {
        Modulus q = new Modulus(prime);
        BigInteger big = BigInteger.valueOf(prime);
        long expected =
                BigInteger.valueOf(a).multiply(BigInteger.valueOf(b)).mod(big).longValue();
        long centred = expected > prime / 2 ? expected - prime : expected;

        assertThat(q.multiply(q.reduce(a), q.reduce(b))).isEqualTo(centred);
        assertThat(q.multiply(a, q.constant(q.reduce(b)))).isEqualTo(centred);
        assertThat(q.lift(centred)).isEqualTo(expected);
    }
}
