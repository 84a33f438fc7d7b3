package hermes.core.ring;

import hermes.HermesException;
import java.nio.ByteBuffer;

/** A view of packed rows in someone else's bytes. A residue that is out of range is found when its row is read. */
public final class PackedPolynomial implements Polynomial {
    private final Ring ring;
    private final byte[] bytes;
    private final int offset;

    private PackedPolynomial(Ring ring, byte[] bytes, int offset) {
        this.ring = ring;
        this.bytes = bytes;
        this.offset = offset;
    }

    /** Takes the next {@link Ring#packedBytes} bytes of a buffer that has an array, without copying them. */
    public static PackedPolynomial take(Ring ring, ByteBuffer in) {
        int start = in.position();
        in.position(start + ring.packedBytes());
        return new PackedPolynomial(ring, in.array(), in.arrayOffset() + start);
    }

    @Override
    public Ring ring() {
        return ring;
    }

    @Override
    public double[] row(int index, double[] scratch) {
        unpack(index, scratch, false);
        return scratch;
    }

    @Override
    public void addRowTo(int index, double[] sum) {
        unpack(index, sum, true);
    }

    @Override
    public void packInto(ByteBuffer out) {
        out.put(bytes, offset, ring.packedBytes());
    }

    private void unpack(int index, double[] out, boolean add) {
        if (!ring.kernels().unpack(ring.prime(index), bytes, offset + ring.packedOffset(index), out, add)) {
            throw new HermesException("the ciphertext or key is damaged: it holds a residue that is out of range");
        }
    }
}
