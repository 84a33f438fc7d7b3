package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Decryptor;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SecretKeyEncryptor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** The key holder's side: decrypts values, checking all that can be checked. Safe to share between threads. */
public final class Unpacker {
    private final KeyId keyId;
    private final Context context;
    private final Decryptor decryptor;
    private final Packer packer;

    public Unpacker(KeyId keyId, SecretKey key) {
        this.keyId = keyId;
        this.context = keyId.parameters().context();
        this.decryptor = new Decryptor(key);
        this.packer = new Packer(keyId, new SecretKeyEncryptor(key));
    }

    /** A packer that encrypts with the secret key, into seeded ciphertexts. */
    public Packer packer() {
        return packer;
    }

    /** The number in a scalar, factor or total, or the sum of a pack. */
    public BigDecimal sum(Value value) {
        keyId.require(value);
        BigDecimal zero = BigDecimal.valueOf(0, value.scale());
        if (value instanceof Pack pack) {
            return values(pack).stream().reduce(zero, BigDecimal::add);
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

    /** A pack's values, in order. */
    public List<BigDecimal> values(Pack pack) {
        keyId.require(pack);
        List<Slots> segments =
                pack.segments().parallelStream().map(this::checkedSlots).toList();
        List<BigDecimal> values = new ArrayList<>(pack.slotMap().size());
        for (long position : pack.slotMap().toArray()) {
            Slots slots = segments.get((int) position / context.rowSize());
            values.add(new BigDecimal(slots.get((int) position % context.rowSize(), pack.weight()), pack.scale()));
        }
        return values;
    }

    /** The pack encrypted anew by {@code target}: no dead slots, and a full noise budget. */
    public Pack refresh(Pack pack, Packer target) {
        return target.pack(Amounts.of(values(pack), pack.scale()), pack.keys());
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
