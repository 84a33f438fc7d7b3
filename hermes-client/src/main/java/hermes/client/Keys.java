package hermes.client;

import hermes.HermesException;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One key set, from a folder that {@code hermes keygen} made. Safe to share between threads.
 *
 * <p>With the public key alone it encrypts. With the secret key it also decrypts, and its ciphertexts are half the
 * size. Ciphertexts are given in binary, and taken in binary or as the bytes of their base64.
 *
 * <p>After one intact ciphertext has failed to decrypt, it decrypts no more: a server that saw many such outcomes could
 * work out the key. Do not open the keys again until you know the cause.
 */
public final class Keys {
    private final KeySet set;

    private Keys(KeySet set) {
        this.set = set;
    }

    /** The public key, and the secret key if the folder has one. */
    public static Keys open(Path folder) {
        return open(folder, () -> {
            throw new HermesException("the secret key is under a passphrase, and none was given");
        });
    }

    /** As {@link #open(Path)}. The passphrase is asked for only if the secret key is under one. */
    public static Keys open(Path folder, Supplier<char[]> passphrase) {
        return new Keys(KeySet.open(folder, passphrase));
    }

    /** The public key alone, which is all that a writer needs. */
    public static Keys openPublic(Path folder) {
        return new Keys(KeySet.openPublic(folder));
    }

    /** The key id, as HERMES_INFO and HERMES_STATUS show it. */
    public String id() {
        return set.id();
    }

    public boolean canDecrypt() {
        return set.canDecrypt();
    }

    /** A scalar of scale 0: a term of a sum, or the operand of an insert into a pack of integers. */
    public byte[] encryptScalar(long value) {
        return encryptScalar(BigDecimal.valueOf(value));
    }

    /** A scalar at the number's own scale. To go into a pack, it must have the pack's scale. */
    public byte[] encryptScalar(BigDecimal value) {
        return ValueFormat.write(set.packer().scalar(Amount.of(value)));
    }

    /** A factor of scale 0, for HERMES_MUL_BFV. */
    public byte[] encryptFactor(long value) {
        return encryptFactor(BigDecimal.valueOf(value));
    }

    /** A factor at the number's own scale. */
    public byte[] encryptFactor(BigDecimal value) {
        return ValueFormat.write(set.packer().factor(Amount.of(value)));
    }

    /** A pack of integers, in this order. */
    public byte[] encryptPack(long... values) {
        Amounts amounts = new Amounts(0);
        for (long value : values) {
            amounts.add(Amount.of(value, 0));
        }
        return ValueFormat.write(set.packer().pack(amounts));
    }

    /** A pack of numbers, in this order, none of which may have more decimals than the scale. */
    public byte[] encryptPack(List<BigDecimal> values, int scale) {
        return ValueFormat.write(set.packer().pack(Amounts.of(values, scale)));
    }

    /** A pack whose values are addressed by row key, as HERMES_PACK_KEYED makes it. */
    public byte[] encryptKeyedPack(Map<Long, BigDecimal> values, int scale) {
        long[] keys = values.keySet().stream().mapToLong(Long::longValue).toArray();
        return ValueFormat.write(set.packer().packByKey(Amounts.of(values.values(), scale), keys));
    }

    /** The number in a scalar, factor, cell or total, or the sum of a pack. */
    public BigDecimal decrypt(byte[] ciphertext) {
        return new KeyChain(List.of(set)).decrypt(ciphertext);
    }

    /** As {@link #decrypt}, for a whole number that fits a long. */
    public long decryptLong(byte[] ciphertext) {
        try {
            return decrypt(ciphertext).longValueExact();
        } catch (ArithmeticException e) {
            throw new HermesException("the result is no long: it has decimals or is too large; use decrypt");
        }
    }

    /** A pack's values in order, or the one number of any other ciphertext. */
    public List<BigDecimal> decryptValues(byte[] ciphertext) {
        return new KeyChain(List.of(set)).decryptValues(ciphertext);
    }

    /** The pack encrypted anew: deleted values are gone, and its noise budget is full. */
    public byte[] refresh(byte[] pack) {
        return ValueFormat.write(set.unpacker().refresh(Ciphertexts.readPack(pack), set.packer()));
    }

    @Override
    public String toString() {
        return "Keys[" + id() + (canDecrypt() ? ", with the secret key]" : "]");
    }

    KeySet set() {
        return set;
    }
}
