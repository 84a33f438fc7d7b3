package hermes.core.cell;

import hermes.core.bfv.SecretKey;
import hermes.core.pack.KeyId;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Modulus;
import hermes.core.ring.Polynomial;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * The secrets of cells, which follow from a key set's secret key. It never prints them. Safe to share between threads.
 */
public final class CellKey {
    private static final int BLOCK = 16;

    private final Ring ring = CellScheme.ring();
    private final KeyTag tag;
    private final DensePolynomial s;
    private final SecretKeySpec macKey;
    private final byte[] catalogueKey;

    @SuppressWarnings("ThreadLocalUsage") // There are few keys, and setting a cipher up costs far more than a MAC.
    private final ThreadLocal<Cipher> ciphers = ThreadLocal.withInitial(this::newCipher);

    public CellKey(KeyId id, SecretKey secret) {
        Hkdf hkdf = new Hkdf(secret.reveal());
        double[] ternary = ring.newRow();
        new Sampler(RandomStream.of(hkdf.key("hermes cell secret 1"), 0)).ternary(ternary);
        this.tag = KeyTag.of(id);
        this.s = ring.fromCoefficients(ternary);
        this.macKey = new SecretKeySpec(hkdf.key("hermes cell mac 1"), "AES");
        this.catalogueKey = hkdf.key("hermes catalogue 1");
    }

    public KeyTag tag() {
        return tag;
    }

    /** The HMAC-SHA256 of a table's catalogue entry. */
    public byte[] macOfEntry(byte[] entry) {
        return Hkdf.hmac(catalogueKey, entry);
    }

    /** The coefficients of as, for the seed's a: a row of centred residues for each prime. */
    double[][] mask(Seed seed) {
        Polynomial a = seed.polynomial();
        double[][] rows = ring.newRows();
        for (int i = 0; i < rows.length; i++) {
            ring.kernels().multiply(ring.prime(i), a.row(i, rows[i]), s.row(i), rows[i]);
            ring.kernels().inverse(ring.prime(i), rows[i], rows[i]);
        }
        return rows;
    }

    /** The constant coefficient of cs, modulo one prime. It is the mean of the product's values in NTT form. */
    long constantOfProduct(Polynomial c, int prime) {
        double[] row = ring.newRow();
        ring.kernels().multiply(ring.prime(prime), c.row(prime, row), s.row(prime), row);
        long sum = 0;
        for (double value : row) {
            sum += (long) value;
        }
        Modulus q = ring.prime(prime).modulus();
        // N divides q - 1, so its inverse is -(q - 1)/N.
        return q.multiply(q.reduce(sum), -(q.value() - 1) / CellScheme.DEGREE);
    }

    /** The CBC-MAC of a cell's first bytes. That is sound only since every message has the same length. */
    long mac(byte[] cell, int start) {
        byte[] message = new byte[Cell.BYTES];
        System.arraycopy(cell, start, message, 0, Cell.MAC);
        try {
            return ByteBuffer.wrap(ciphers.get().doFinal(message))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getLong(Cell.BYTES - BLOCK);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a cell is a whole number of blocks", e);
        }
    }

    @Override
    public String toString() {
        return "CellKey[" + tag + "]";
    }

    private Cipher newCipher() {
        try {
            Cipher cipher = Cipher.getInstance("AES/CBC/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, macKey, new IvParameterSpec(new byte[BLOCK]));
            return cipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has AES", e);
        }
    }
}
