package hermes.core.bfv;

import hermes.HermesException;
import hermes.core.ring.Prime;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A valid BFV parameter set, at 128 bits of security by the table of 2018. docs/security.md has the later figures.
 *
 * @param degree the ring degree N, which is also the number of slots
 * @param primes the primes of the ciphertext modulus, then one that serves only key switching
 * @param plainModulus the prime t
 */
public record Parameters(int degree, List<Long> primes, long plainModulus) {
    /** The most bits of modulus for ternary secrets at 128 bits, from the Homomorphic Encryption Standard. */
    private static final Map<Integer, Integer> SECURE_BITS =
            Map.of(1024, 27, 2048, 54, 4096, 109, 8192, 218, 16384, 438, 32768, 881);

    private static final int MAX_PLAIN_BITS = 60;

    public Parameters {
        primes = List.copyOf(primes);
        Integer secureBits = SECURE_BITS.get(degree);
        if (secureBits == null) {
            throw HermesException.of("the degree %d is no power of two from 1024 to 32768", degree);
        }
        Set<Long> distinct = new HashSet<>(primes);
        distinct.add(plainModulus);
        if (primes.size() < 2 || distinct.size() != primes.size() + 1) {
            throw new HermesException("BFV needs two or more primes and a plaintext modulus, all different");
        }
        requireNttPrime(plainModulus, MAX_PLAIN_BITS, degree);
        BigInteger modulus = BigInteger.ONE;
        for (long prime : primes) {
            requireNttPrime(prime, Prime.MAX_BITS, degree);
            modulus = modulus.multiply(BigInteger.valueOf(prime));
        }
        if (modulus.bitLength() > secureBits) {
            throw HermesException.of(
                    "a modulus of %d bits is below 128-bit security at degree %d, which allows %d bits",
                    modulus.bitLength(), degree, secureBits);
        }
    }

    private static void requireNttPrime(long value, int maxBits, int degree) {
        if (value >>> maxBits != 0
                || value % (2L * degree) != 1
                || !BigInteger.valueOf(value).isProbablePrime(80)) {
            throw HermesException.of(
                    "%d is no prime of at most %d bits that is 1 modulo %d", value, maxBits, 2 * degree);
        }
    }
}
