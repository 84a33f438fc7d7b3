package hermes.core.bfv;

import hermes.HermesException;
import hermes.core.ring.Sampler;
import java.util.List;

/**
 * Worst-case noise bounds. The noise of a ciphertext is the real polynomial v with c0 + c1 s = Qm/t + v modulo Q; a
 * bound is on the size of its largest coefficient, and decryption is right while that is under Q/(2t).
 *
 * <p>Every bound is public and follows from the triangle inequality. One fact is not certain: that the sizes of the N
 * noise coefficients in a switching key add up to at most 4N. Their mean is 2.57, so by McDiarmid's inequality on the
 * 42N coin flips this fails with probability under 2^(-N/8), which is 2^-1024 at N = 8192.
 */
public final class Noise {
    /** Covers the rounding of the doubles in which bounds are computed. */
    private static final double ROUNDING = 1 + 0x1p-40;

    private final double degree;
    private final double plainModulus;
    private final double limit;
    private final double freshPublic;
    private final double keySwitch;

    Noise(Parameters parameters) {
        degree = parameters.degree();
        plainModulus = (double) parameters.plainModulus();
        List<Long> primes = parameters.primes();
        double special = primes.get(primes.size() - 1).doubleValue();
        double modulus = 1;
        double digits = 0;
        for (Long prime : primes.subList(0, primes.size() - 1)) {
            modulus *= prime.doubleValue();
            digits += prime.doubleValue() / 2;
        }
        // Half of what decryption tolerates, so that garbage, whose noise is uniform, is never within a bound.
        limit = modulus / plainModulus / 4;
        double division = (1 + degree) / 2;
        freshPublic = ROUNDING * (Sampler.NOISE_BOUND * (2 * degree + 1) / special + division + 0.5);
        keySwitch = ROUNDING * (digits * 4 * degree / special + division);
    }

    /** After encryption with the secret key: the sampled noise, and the rounding of Qm/t. */
    public double freshSecret() {
        return Sampler.NOISE_BOUND + 0.5;
    }

    /** After encryption with the public key, by Hermes or by SEAL: nearly all is the rounding in the division by P. */
    public double freshPublic() {
        return freshPublic;
    }

    public double sum(double a, double b) {
        return ROUNDING * (a + b);
    }

    /** After a product with any plaintext at all. */
    public double anyPlainProduct(double noise) {
        return plainProduct(noise, degree * plainModulus / 2);
    }

    double plainProduct(double noise, double norm) {
        return ROUNDING * noise * norm;
    }

    /** After {@code count} key switches. A rotation takes at most log2(N)/2 + 1 of them. */
    public double switched(double noise, double count) {
        return sum(noise, count * keySwitch);
    }

    /**
     * After a ciphertext product. Over the integers each phase is QM/t + v with |M| &lt;= t(N + 2)/2, so the product,
     * scaled by t/Q, has the noise M1 v2 + M2 v1 + v1 v2 t/Q, and that of rounding three polynomials.
     */
    double product(double a, double b) {
        double cross = degree * plainModulus * (degree + 2) / 2 * (a + b);
        double square = degree * a * (b / (4 * limit));
        return switched(ROUNDING * (cross + square + (1 + degree + degree * degree) / 2), 1);
    }

    public boolean allows(double noise) {
        return noise <= limit;
    }

    /** The whole bits by which noise under this bound may still grow. */
    public int budget(double noise) {
        return Math.getExponent(limit / Math.max(noise, 1));
    }

    /** Gives the bound back if it is within the limit. */
    public double require(double noise) {
        if (!allows(noise)) {
            throw HermesException.of(
                    "the noise budget is spent: the result would need %d bits more; encrypt the value anew"
                            + " (HERMES_PACK_REFRESH, or hermes refresh) or use the large parameter set",
                    -budget(noise));
        }
        return noise;
    }
}
