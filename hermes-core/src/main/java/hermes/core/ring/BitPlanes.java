package hermes.core.ring;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The packed form of a row, one number at a time. With C = N/64 and w bits a number, it is w planes of C little-endian
 * 64-bit words. Word j of every plane, in plane order, makes one string of bits, which holds numbers j, C + j, 2C + j
 * and so on, low bits first. So C neighbours share one shift, and vectors of any width unpack them.
 */
final class BitPlanes {
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private BitPlanes() {}

    static long get(Prime prime, byte[] bytes, int offset, int index) {
        int columns = prime.degree / Long.SIZE;
        int bit = index / columns * prime.bits;
        int shift = bit % Long.SIZE;
        int at = offset + (bit / Long.SIZE * columns + index % columns) * Long.BYTES;
        long number = (long) WORDS.get(bytes, at) >>> shift;
        if (shift + prime.bits > Long.SIZE) {
            number |= (long) WORDS.get(bytes, at + columns * Long.BYTES) << -shift;
        }
        return number & ((1L << prime.bits) - 1);
    }

    /** Numbers must be put in ascending order of index. */
    static void put(Prime prime, byte[] bytes, int offset, int index, long number) {
        int columns = prime.degree / Long.SIZE;
        int bit = index / columns * prime.bits;
        int shift = bit % Long.SIZE;
        int at = offset + (bit / Long.SIZE * columns + index % columns) * Long.BYTES;
        long earlier = shift == 0 ? 0 : (long) WORDS.get(bytes, at);
        WORDS.set(bytes, at, earlier | number << shift);
        if (shift + prime.bits > Long.SIZE) {
            WORDS.set(bytes, at + columns * Long.BYTES, number >>> -shift);
        }
    }
}
