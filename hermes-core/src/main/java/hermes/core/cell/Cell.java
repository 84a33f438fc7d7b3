package hermes.core.cell;

import hermes.HermesException;
import hermes.core.pack.Amount;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * One encrypted value, as its 48 stored bytes: a mark, the key tag, the seed, four fields and the MAC. A field has 48
 * bits: a residue of the body, and above it a few bits of the scale or the index.
 */
public final class Cell implements CellValue {
    public static final int BYTES = 48;

    /** Version 1. UTF-8 never has this byte, so no text is taken for a cell. */
    public static final byte MARK = (byte) 0xC1;

    /** The MAC covers all before it. */
    static final int MAC = 40;

    private static final int SEED = 4;
    private static final int FIELDS = 16;
    private static final int FIELD_BYTES = 6;
    private static final int[] RESIDUE_BITS = {43, 43, 44, 44};
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes;
    private final int start;

    /** Gives the MAC of the cell that starts there. */
    interface Mac {
        long of(byte[] bytes, int start);
    }

    private Cell(byte[] bytes, int start) {
        this.bytes = bytes;
        this.start = start;
    }

    /** Whether these bytes have a cell's length and mark. */
    public static boolean recognises(byte[] bytes, int start, int length) {
        return length == BYTES && bytes[start] == MARK;
    }

    /** A view of the bytes, which must stay unchanged while it is in use. Only the key holder can check the MAC. */
    public static Cell at(byte[] bytes, int start, int length) {
        if (!recognises(bytes, start, length)) {
            throw length > 0 && bytes[start] == MARK
                    ? HermesException.of("the cell is cut short or damaged: it has %d bytes, not %d", length, BYTES)
                    : new HermesException("this is no Hermes cell, or it is newer or damaged");
        }
        Cell cell = new Cell(bytes, start);
        if (cell.scale() > Amount.MAX_SCALE) {
            throw new HermesException("the cell is damaged: its scale is out of range");
        }
        return cell;
    }

    public static Cell of(byte[] bytes) {
        return at(bytes, 0, bytes.length);
    }

    /** @param body each residue in [0, q) */
    static Cell write(KeyTag key, Mac mac, Seed seed, int index, long[] body) {
        byte[] bytes = new byte[BYTES];
        INTS.set(bytes, 0, key.bits() << Byte.SIZE | Byte.toUnsignedInt(MARK));
        System.arraycopy(seed.bytes(), 0, bytes, SEED, Seed.BYTES);
        long[] spare = {seed.scale(), index & 31, index >> 5 & 15, index >> 9};
        for (int i = 0; i < body.length; i++) {
            // The two bytes beyond a field belong to what is written next.
            LONGS.set(bytes, FIELDS + FIELD_BYTES * i, body[i] | spare[i] << RESIDUE_BITS[i]);
        }
        LONGS.set(bytes, MAC, mac.of(bytes, 0));
        return new Cell(bytes, 0);
    }

    public byte[] bytes() {
        return Arrays.copyOfRange(bytes, start, start + BYTES);
    }

    public KeyTag key() {
        return new KeyTag((int) INTS.get(bytes, start) >>> Byte.SIZE);
    }

    public Seed seed() {
        return new Seed(
                (long) LONGS.get(bytes, start + SEED), (int) INTS.get(bytes, start + SEED + Long.BYTES), scale());
    }

    /** Which of its seed's coefficients it is. */
    public int index() {
        return spare(1) | spare(2) << 5 | spare(3) << 9;
    }

    @Override
    public int scale() {
        return spare(0);
    }

    @Override
    public long count() {
        return 1;
    }

    /** Under 2^44; under its prime unless the cell is damaged. */
    long residue(int prime) {
        return field(prime) & ((1L << RESIDUE_BITS[prime]) - 1);
    }

    /** One comparison of whole words, so its time does not tell how much of a forged MAC is right. */
    boolean isAuthentic(Mac mac) {
        return mac.of(bytes, start) == (long) LONGS.get(bytes, start + MAC);
    }

    private int spare(int index) {
        return (int) (field(index) >>> RESIDUE_BITS[index]);
    }

    private long field(int index) {
        return (long) LONGS.get(bytes, start + FIELDS + FIELD_BYTES * index) & ((1L << (Byte.SIZE * FIELD_BYTES)) - 1);
    }
}
