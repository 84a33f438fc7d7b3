package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Parameters;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SwitchingKey;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Ring;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Reads what SEAL saved for one parameter set: raw or as base64, uncompressed or with zlib or zstd. Each method takes a
 * stream that holds one object and nothing more, and leaves it open.
 */
public final class SealReader {
    /** SEAL's default Galois keys are 24 or 26. With a few more, the large set still fits a Hermes key file. */
    private static final int MAX_GALOIS_KEYS = 32;

    private final ParameterSet set;
    private final Context context;

    public SealReader(ParameterSet set) {
        this.set = set;
        this.context = set.context();
    }

    /** The Hermes set that equals SEAL's {@code EncryptionParameters}. */
    public static ParameterSet parameters(InputStream source) {
        return SealInput.read(source, in -> {
            int scheme = in.flag();
            long degree = in.word();
            ParameterSet set = Arrays.stream(ParameterSet.values())
                    .filter(candidate -> scheme == Layout.BFV && degree == 2L * candidate.rowSize())
                    .findAny()
                    .orElseThrow(ParmsId::unknownParameters);
            Parameters parameters = set.context().parameters();
            if (in.word() != parameters.primes().size()) {
                throw ParmsId.unknownParameters();
            }
            for (long prime : parameters.primes()) {
                expectModulus(in, prime);
            }
            expectModulus(in, parameters.plainModulus());
            return set;
        });
    }

    public SecretKey secretKey(InputStream source) {
        Ring ring = context.keyRing();
        double[][] rows = ring.coefficients(SealInput.read(source, in -> {
            in.expectId(set, ring);
            in.expect(Layout.residues(ring), "length");
            in.expect(Layout.UNIT_SCALE, "scale");
            expectArray(in, in.nested(), Layout.residues(ring));
            return in.polynomial(ring, true);
        }));
        byte[] coefficients = new byte[ring.degree()];
        long difference = 0;
        for (int k = 0; k < coefficients.length; k++) {
            coefficients[k] = (byte) rows[0][k];
            for (double[] row : rows) {
                difference |= (long) row[k] ^ coefficients[k];
            }
        }
        SealInput.require(difference == 0, "it is no small polynomial, as a secret key is");
        return SecretKey.of(context, coefficients);
    }

    public PublicKey publicKey(InputStream source) {
        return SealInput.read(source, this::keyPair);
    }

    public SwitchingKey relinearisationKey(InputStream source) {
        return SealInput.read(source, in -> {
            in.expectId(set, context.keyRing());
            in.expect(1, "number of keys");
            return switchingKey(in, in.word());
        });
    }

    /** The keys by Galois element. */
    public SortedMap<Integer, SwitchingKey> galoisKeys(InputStream source) {
        return SealInput.read(source, in -> {
            int places = context.ring().degree();
            in.expectId(set, context.keyRing());
            in.expect(places, "number of keys");
            SortedMap<Integer, SwitchingKey> keys = new TreeMap<>();
            for (int place = 0; place < places; place++) {
                long digits = in.word();
                if (digits == 0) {
                    continue;
                }
                if (keys.size() == MAX_GALOIS_KEYS) {
                    throw HermesException.of(
                            "there are more than %d Galois keys; make SEAL's default ones, with no list of steps",
                            MAX_GALOIS_KEYS);
                }
                keys.put(Layout.galoisElement(place), switchingKey(in, digits));
            }
            return keys;
        });
    }

    /**
     * A ciphertext straight from SEAL's encryptor. SEAL's format has no noise bound, so it gets that of public-key
     * encryption, which also covers symmetric encryption but not the result of any evaluation.
     */
    public Ciphertext freshCiphertext(InputStream source) {
        return SealInput.read(source, in -> {
            Ring ring = context.ring();
            pairHead(in, ring, false);
            return new Ciphertext(
                    in.polynomial(ring, false),
                    in.polynomial(ring, false),
                    context.noise().freshPublic());
        });
    }

    private SwitchingKey switchingKey(SealInput in, long digits) throws IOException {
        SealInput.require(digits == context.ring().size(), "its number of digits is wrong");
        List<PublicKey> key = new ArrayList<>();
        while (key.size() < digits) {
            long size = in.nested();
            key.add(keyPair(in));
            // Only now, so that a seeded key is refused as what it is.
            SealInput.require(size == Layout.pairBytes(context.keyRing()), "the size of a digit is wrong");
        }
        return new SwitchingKey(key);
    }

    private PublicKey keyPair(SealInput in) throws IOException {
        Ring ring = context.keyRing();
        pairHead(in, ring, true);
        return new PublicKey(
                in.polynomial(ring, true).packed(), in.polynomial(ring, true).packed());
    }

    /** All that comes before the two polynomials of a ciphertext or a public key. */
    private void pairHead(SealInput in, Ring ring, boolean transformed) throws IOException {
        in.expectId(set, ring);
        SealInput.require(
                in.flag() == (transformed ? 1 : 0), transformed ? "it is not in NTT form" : "it is in NTT form");
        in.expect(2, "number of polynomials");
        in.expect(ring.degree(), "degree");
        in.expect(ring.size(), "number of primes");
        in.expect(Layout.UNIT_SCALE, "scale");
        in.expect(Layout.UNIT_CORRECTION, "correction factor");
        long size = in.nested();
        if (size == Layout.arrayBytes(Layout.residues(ring))) {
            throw new HermesException("the SEAL object is in the seeded (Serializable) form, which Hermes does not"
                    + " expand; load it in SEAL and save it again, or make it without Serializable");
        }
        expectArray(in, size, 2 * Layout.residues(ring));
    }

    private static void expectArray(SealInput in, long size, long words) throws IOException {
        SealInput.require(size == Layout.arrayBytes(words), "the size of its data is wrong");
        in.expect(words, "length");
    }

    private static void expectModulus(SealInput in, long modulus) throws IOException {
        if (in.nested() != Layout.MODULUS_BYTES || in.word() != modulus) {
            throw ParmsId.unknownParameters();
        }
    }
}
