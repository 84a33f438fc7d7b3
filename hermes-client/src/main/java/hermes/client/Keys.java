package hermes.client;

import hermes.HermesException;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.format.Form;
import hermes.core.format.KeyFormat.Identified;
import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyFolder;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.KeyId;
import hermes.core.pack.Pack;
import hermes.core.pack.Packer;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One key set, from a folder that {@code hermes keygen} made. Immutable, and safe to share between threads.
 *
 * <p>With the public key alone it encrypts. With the secret key it also decrypts, and its ciphertexts are half the
 * size. Ciphertexts are given in binary, and taken in binary or as the bytes of their base64.
 */
public final class Keys {
    private final Packer packer;
    private final @Nullable Unpacker unpacker;

    private Keys(Packer packer, @Nullable Unpacker unpacker) {
        this.packer = packer;
        this.unpacker = unpacker;
    }

    /** The public key, and the secret key if the folder has one. */
    public static Keys open(Path folder) {
        return open(folder, () -> {
            throw new HermesException("the secret key is under a passphrase, and none was given");
        });
    }

    /** As {@link #open(Path)}. The passphrase is asked for only if the secret key is under one. */
    public static Keys open(Path folder, Supplier<char[]> passphrase) {
        KeyFolder keys = new KeyFolder(folder);
        if (!Files.exists(keys.secretFile())) {
            return openPublic(folder);
        }
        KeyId id = keys.readPublicKey().id();
        Unpacker unpacker = new Unpacker(id, keys.readSecretKey(id, passphrase));
        return new Keys(unpacker.packer(), unpacker);
    }

    /** The public key alone, which is all that a writer needs. */
    public static Keys openPublic(Path folder) {
        Identified<PublicKey> key = new KeyFolder(folder).readPublicKey();
        return new Keys(
                new Packer(
                        key.id(), new PublicKeyEncryptor(key.id().parameters().context(), key.key())),
                null);
    }

    /** The key id, as HERMES_INFO and HERMES_STATUS show it. */
    public String id() {
        return packer.keyId().toString();
    }

    public boolean canDecrypt() {
        return unpacker != null;
    }

    /** A scalar of scale 0: a term of a sum, or the operand of an insert into a pack of integers. */
    public byte[] encryptScalar(long value) {
        return encryptScalar(BigDecimal.valueOf(value));
    }

    /** A scalar at the number's own scale. To go into a pack, it must have the pack's scale. */
    public byte[] encryptScalar(BigDecimal value) {
        return ValueFormat.write(packer.scalar(Amount.of(value)));
    }

    /** A factor of scale 0, for HERMES_MUL_BFV. */
    public byte[] encryptFactor(long value) {
        return encryptFactor(BigDecimal.valueOf(value));
    }

    /** A factor at the number's own scale. */
    public byte[] encryptFactor(BigDecimal value) {
        return ValueFormat.write(packer.factor(Amount.of(value)));
    }

    /** A pack of integers, in this order. */
    public byte[] encryptPack(long... values) {
        Amounts amounts = new Amounts(0);
        for (long value : values) {
            amounts.add(Amount.of(value, 0));
        }
        return ValueFormat.write(packer.pack(amounts));
    }

    /** A pack of numbers, in this order, none of which may have more decimals than the scale. */
    public byte[] encryptPack(List<BigDecimal> values, int scale) {
        return ValueFormat.write(packer.pack(Amounts.of(values, scale)));
    }

    /** A pack whose values are addressed by row key, as HERMES_PACK_KEYED makes it. */
    public byte[] encryptKeyedPack(Map<Long, BigDecimal> values, int scale) {
        long[] keys = values.keySet().stream().mapToLong(Long::longValue).toArray();
        return ValueFormat.write(packer.packByKey(Amounts.of(values.values(), scale), keys));
    }

    /** The number in a scalar, factor or total, or the sum of a pack. */
    public BigDecimal decrypt(byte[] ciphertext) {
        return unpacker().sum(read(ciphertext));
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
        Value value = read(ciphertext);
        return value instanceof Pack pack
                ? unpacker().values(pack)
                : List.of(unpacker().sum(value));
    }

    /** The pack encrypted anew: deleted values are gone, and its noise budget is full. */
    public byte[] refresh(byte[] pack) {
        return ValueFormat.write(unpacker().refresh(readPack(pack), packer));
    }

    @Override
    public String toString() {
        return "Keys[" + id() + (canDecrypt() ? ", with the secret key]" : "]");
    }

    Packer packer() {
        return packer;
    }

    Unpacker unpacker() {
        if (unpacker == null) {
            throw HermesException.of("this needs the secret key of %s, and only its public key was given", id());
        }
        return unpacker;
    }

    static Value read(byte[] ciphertext) {
        return ValueFormat.read(Form.toBinary(ByteBuffer.wrap(ciphertext)));
    }

    static Pack readPack(byte[] ciphertext) {
        Value value = read(ciphertext);
        if (value instanceof Pack pack) {
            return pack;
        }
        throw HermesException.of("wrong kind of ciphertext: expected a pack, not a %s", value.kind());
    }
}
