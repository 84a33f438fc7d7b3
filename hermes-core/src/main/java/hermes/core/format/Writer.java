package hermes.core.format;

import hermes.core.bfv.Ciphertext;
import hermes.core.pack.KeyId;
import hermes.core.pack.Runs;
import hermes.core.ring.Polynomial;
import hermes.core.ring.SeededPolynomial;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes an envelope into one array of the exact size, by going through the body twice: to measure, then to write. */
final class Writer {
    static final int PACKED = 0;
    static final int SEEDED = 1;

    private final @Nullable ByteBuffer out;
    private int size = Envelope.HEADER_BYTES + Envelope.CHECKSUM_BYTES;

    private Writer(@Nullable ByteBuffer out) {
        this.out = out;
    }

    static byte[] write(Kind kind, @Nullable KeyId keyId, int scale, Consumer<Writer> body) {
        Writer measure = new Writer(null);
        body.accept(measure);
        ByteBuffer out = ByteBuffer.allocate(measure.size).order(ByteOrder.LITTLE_ENDIAN);
        Envelope.writeHeader(out, kind, keyId, scale);
        body.accept(new Writer(out));
        return out.putInt(Envelope.checksum(out)).array();
    }

    /** Seven bits a byte, low bits first, as in protobuf. */
    Writer number(long number) {
        long rest = number;
        do {
            size++;
            if (out != null) {
                out.put((byte) ((rest & 0x7f) | (rest >>> 7 == 0 ? 0 : 0x80)));
            }
            rest >>>= 7;
        } while (rest != 0);
        return this;
    }

    /** Zigzag-coded, as in protobuf. */
    Writer signed(long number) {
        return number((number << 1) ^ (number >> 63));
    }

    Writer bytes(byte[] bytes) {
        size += bytes.length;
        if (out != null) {
            out.put(bytes);
        }
        return this;
    }

    /** The number of runs, then for each its distance from the end of the run before, zigzag-coded, and its length. */
    Writer runs(Runs runs) {
        number(runs.runCount());
        long next = 0;
        for (int run = 0; run < runs.runCount(); run++) {
            signed(runs.first(run) - next).number(runs.length(run));
            next = runs.last(run) + 1;
        }
        return this;
    }

    Writer polynomial(Polynomial polynomial) {
        if (polynomial instanceof SeededPolynomial seeded) {
            return number(SEEDED).bytes(seeded.seed());
        }
        number(PACKED);
        size += polynomial.ring().packedBytes();
        if (out != null) {
            polynomial.packInto(out);
        }
        return this;
    }

    Writer ciphertext(Ciphertext ciphertext) {
        size += Double.BYTES;
        if (out != null) {
            out.putDouble(ciphertext.noise());
        }
        return polynomial(ciphertext.c0()).polynomial(ciphertext.c1());
    }
}
