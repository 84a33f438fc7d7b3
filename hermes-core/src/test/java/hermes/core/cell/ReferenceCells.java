package hermes.core.cell;

import hermes.core.ring.Ring;
import hermes.core.ring.SeededPolynomial;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Cells as docs/format.md defines them, in BigInteger and by the schoolbook. It shares with the product only the
 * expansion of a seeded polynomial, which the ring's own tests hold.
 */
final class ReferenceCells {
    static final List<BigInteger> PRIMES = Stream.of(8796092858369L, 8796092792833L, 17592186028033L, 17592185438209L)
            .map(BigInteger::valueOf)
            .toList();
    static final BigInteger Q = PRIMES.stream().reduce(BigInteger.ONE, BigInteger::multiply);
    private static final int N = 8192;

    private final int[] s = new int[N];
    private final byte[] macKey;

    ReferenceCells(byte[] secretCoefficients) throws GeneralSecurityException {
        byte[] extracted = hmac(new byte[32], secretCoefficients);
        macKey = hmac(extracted, "hermes cell mac 1\u0001".getBytes(StandardCharsets.US_ASCII));
        Cipher counter = Cipher.getInstance("AES/CTR/NoPadding");
        byte[] secretKey = hmac(extracted, "hermes cell secret 1\u0001".getBytes(StandardCharsets.US_ASCII));
        counter.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(secretKey, "AES"), new IvParameterSpec(new byte[16]));
        byte[] stream = counter.doFinal(new byte[8 * N]);
        for (int i = 0; i < N; i++) {
            s[i] = littleEndian(stream, 8 * i, 8)
                            .shiftRight(1)
                            .multiply(BigInteger.valueOf(3))
                            .shiftRight(63)
                            .intValue()
                    - 1;
        }
    }

    /** The phase of a cell, after a check of its MAC. */
    BigInteger phase(byte[] cell) throws GeneralSecurityException {
        if (!Arrays.equals(mac(cell), Arrays.copyOfRange(cell, 40, 48))) {
            throw new AssertionError("the MAC is wrong");
        }
        List<BigInteger> residues = new ArrayList<>();
        int[] spare = new int[4];
        for (int i = 0; i < 4; i++) {
            BigInteger[] parts = littleEndian(cell, 16 + 6 * i, 6)
                    .divideAndRemainder(BigInteger.TWO.pow(PRIMES.get(i).bitLength()));
            spare[i] = parts[0].intValue();
            residues.add(parts[1]);
        }
        int index = spare[1] + 32 * spare[2] + 512 * spare[3];
        return centred(crt(residues).add(maskAt(Arrays.copyOfRange(cell, 4, 16), spare[0], index)));
    }

    /** A cell with noise of the caller's choice. */
    byte[] cell(KeyTag tag, byte[] seed, int index, int scale, BigInteger value, int noise)
            throws GeneralSecurityException {
        BigInteger body = value.shiftLeft(57).add(BigInteger.valueOf(noise)).subtract(maskAt(seed, scale, index));
        ByteBuffer cell = ByteBuffer.allocate(48)
                .put((byte) 0xC1)
                .put(HexFormat.of().parseHex(tag.toString()))
                .put(seed);
        int[] spare = {scale, index % 32, index / 32 % 16, index / 512};
        for (int i = 0; i < 4; i++) {
            long field = body.mod(PRIMES.get(i)).longValue()
                    + ((long) spare[i] << PRIMES.get(i).bitLength());
            IntStream.range(0, 6).forEach(b -> cell.put((byte) (field >> 8 * b)));
        }
        return cell.put(mac(cell.array())).array();
    }

    /** The phase of a part of a total. */
    BigInteger phase(CellTotal.Part part) throws GeneralSecurityException {
        BigInteger phase = crt(part.body().stream().map(BigInteger::valueOf).toList());
        for (Positions positions : part.listed()) {
            for (int i = 0; i < positions.size(); i++) {
                phase = phase.add(
                        maskAt(positions.seed().bytes(), positions.seed().scale(), positions.index(i))
                                .multiply(BigInteger.valueOf(positions.weight(i))));
            }
        }
        return centred(
                part.folded() == null
                        ? phase
                        : phase.add(timesSecret(CellScheme.ring().coefficients(part.folded()), 0)));
    }

    private BigInteger maskAt(byte[] seed, int scale, int index) throws GeneralSecurityException {
        Ring ring = CellScheme.ring();
        byte[] named = ByteBuffer.allocate(13).put(seed).put((byte) scale).array();
        return timesSecret(
                ring.coefficients(new SeededPolynomial(
                        ring, MessageDigest.getInstance("SHA-256").digest(named))),
                index);
    }

    /** One coefficient of a product modulo X^N + 1. */
    private BigInteger timesSecret(double[][] a, int index) {
        List<BigInteger> residues = new ArrayList<>();
        for (double[] row : a) {
            long sum = 0;
            for (int k = 0; k < N; k++) {
                sum += (long) row[k] * (k <= index ? s[index - k] : -s[N + index - k]);
            }
            residues.add(BigInteger.valueOf(sum));
        }
        return crt(residues);
    }

    private byte[] mac(byte[] cell) throws GeneralSecurityException {
        Cipher block = Cipher.getInstance("AES/ECB/NoPadding");
        block.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(macKey, "AES"));
        byte[] state = new byte[16];
        for (int i = 0; i < 48; i++) {
            state[i % 16] ^= i < 40 ? cell[i] : 0;
            state = i % 16 == 15 ? block.doFinal(state) : state;
        }
        return Arrays.copyOf(state, 8);
    }

    private static BigInteger crt(List<BigInteger> residues) {
        BigInteger x = BigInteger.ZERO;
        BigInteger modulus = BigInteger.ONE;
        for (int i = 0; i < 4; i++) {
            BigInteger q = PRIMES.get(i);
            x = x.add(modulus.multiply(
                    residues.get(i).subtract(x).multiply(modulus.modInverse(q)).mod(q)));
            modulus = modulus.multiply(q);
        }
        return x;
    }

    private static BigInteger centred(BigInteger x) {
        BigInteger residue = x.mod(Q);
        return residue.shiftLeft(1).compareTo(Q) > 0 ? residue.subtract(Q) : residue;
    }

    private static BigInteger littleEndian(byte[] bytes, int start, int length) {
        BigInteger number = BigInteger.ZERO;
        for (int i = length - 1; i >= 0; i--) {
            number = number.shiftLeft(8).add(BigInteger.valueOf(bytes[start + i] & 0xFF));
        }
        return number;
    }

    private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(message);
    }
}
