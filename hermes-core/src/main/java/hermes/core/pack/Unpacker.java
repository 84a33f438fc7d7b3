package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Decryptor;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SecretKeyEncryptor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The key holder's side: decrypts values, checking all that can be checked. Safe to share between threads. */
public final class Unpacker {
    private final KeyId keyId;
    private final Context context;
    private final Decryptor decryptor;
    private final Packer packer;
    private final @Nullable Fuse fuse;

    /** Answers however often it has failed: for input of one's own, or where all who ask may have the key. */
    public Unpacker(KeyId keyId, SecretKey key) {
        this(keyId, key, null);
    }

    private Unpacker(KeyId keyId, SecretKey key, @Nullable Fuse fuse) {
        this.keyId = keyId;
        this.context = keyId.parameters().context();
        this.decryptor = new Decryptor(key);
        this.packer = new Packer(keyId, new SecretKeyEncryptor(key));
        this.fuse = fuse;
    }

    /** For values from a server. After one refusal that rests on the secret key it decrypts nothing more. */
    public static Unpacker withFuse(KeyId keyId, SecretKey key) {
        return new Unpacker(keyId, key, new Fuse());
    }

    /** A packer that encrypts with the secret key, into seeded ciphertexts. */
    public Packer packer() {
        return packer;
    }

    /** The number in a scalar, factor or total, or the sum of a pack. */
    public BigDecimal sum(Value value) {
        return guarded(value, () -> readSum(value));
    }

    /** A pack's values, in order. */
    public List<BigDecimal> values(Pack pack) {
        return guarded(pack, () -> readValues(pack));
    }

    /**
     * A pack's values, each of which can be encrypted again at the pack's scale. Whether they can depends on them, so
     * it is decided here, behind the fuse.
     */
    public List<BigDecimal> refreshableValues(Pack pack) {
        return guarded(pack, () -> {
            List<BigDecimal> values = readValues(pack);
            try {
                values.forEach(value -> Amount.of(value, pack.scale()));
            } catch (HermesException tooLarge) {
                // Only packs that were added value by value can honestly outgrow an amount.
                throw pack.weight() > 1 ? tooLarge : Ciphertext.undecryptable();
            }
            return values;
        });
    }

    /** The pack encrypted anew by {@code target}: no dead slots, and a full noise budget. */
    public Pack refresh(Pack pack, Packer target) {
        return target.pack(Amounts.of(refreshableValues(pack), pack.scale()), pack.keys());
    }

    private <T> T guarded(Value value, Supplier<T> decryption) {
        keyId.require(value);
        return fuse == null ? decryption.get() : fuse.guard(decryption);
    }

    private BigDecimal readSum(Value value) {
        BigDecimal zero = BigDecimal.valueOf(0, value.scale());
        if (value instanceof Pack pack) {
            return readValues(pack).stream().reduce(zero, BigDecimal::add);
        }
        if (value instanceof Total total) {
            return total.parts().stream().map(this::read).reduce(zero, BigDecimal::add);
        }
        if (value instanceof Factor factor) {
            return new BigDecimal(residues(factor.ciphertext(), factor.degree(), factor.weight()), factor.scale());
        }
        Slots slots = slots(((Scalar) value).ciphertext());
        check(slots.isZero(1, context.rowSize()));
        return new BigDecimal(slots.get(0, 1), value.scale());
    }

    private List<BigDecimal> readValues(Pack pack) {
        List<Slots> segments =
                pack.segments().parallelStream().map(this::checkedSlots).toList();
        List<BigDecimal> values = new ArrayList<>(pack.slotMap().size());
        for (long position : pack.slotMap().toArray()) {
            Slots slots = segments.get((int) position / context.rowSize());
            values.add(new BigDecimal(slots.get((int) position % context.rowSize(), pack.weight()), pack.scale()));
        }
        return values;
    }

    private Slots checkedSlots(Pack.Segment segment) {
        Slots slots = slots(segment.ciphertext());
        check(slots.auxiliaryHoldsSum() && slots.isZero(segment.used(), slots.auxiliary()));
        return slots;
    }

    private BigDecimal read(Total.Part part) {
        Total.Shape shape = part.shape();
        if (shape.reading() == Total.Reading.FACTOR) {
            return new BigDecimal(residues(part.ciphertext(), shape.degree(), part.weight()), shape.scale());
        }
        Slots slots = slots(part.ciphertext());
        if (shape.reading() == Total.Reading.PAYLOAD) {
            slots.sumIntoAuxiliary();
        }
        return new BigDecimal(slots.get(slots.auxiliary(), part.weight()), shape.scale());
    }

    private BigInteger residues(Ciphertext ciphertext, int degree, long weight) {
        return Residues.decode(context, decrypt(ciphertext), degree, weight);
    }

    private Slots slots(Ciphertext ciphertext) {
        return new Slots(context, decrypt(ciphertext));
    }

    private long[] decrypt(Ciphertext ciphertext) {
        return context.encoder().decode(decryptor.decrypt(ciphertext));
    }

    private static void check(boolean holds) {
        if (!holds) {
            throw Ciphertext.undecryptable();
        }
    }
}
