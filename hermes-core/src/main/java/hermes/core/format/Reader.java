package hermes.core.format;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.pack.KeyId;
import hermes.core.pack.Runs;
import hermes.core.ring.PackedPolynomial;
import hermes.core.ring.Polynomial;
import hermes.core.ring.RandomStream;
import hermes.core.ring.Ring;
import hermes.core.ring.SeededPolynomial;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the body of an envelope as {@link Writer} wrote it. Polynomials are views of the input, not copies. */
final class Reader {
    final Kind kind;
    final int scale;
    private final ByteBuffer in;
    private final String noun;
    private final @Nullable KeyId keyId;

    Reader(ByteBuffer in, String noun, Kind kind, @Nullable KeyId keyId, int scale) {
        this.in = in;
        this.noun = noun;
        this.kind = kind;
        this.keyId = keyId;
        this.scale = scale;
    }

    Reader expect(Kind expected) {
        if (kind != expected) {
            throw HermesException.of("wrong kind of input: expected the kind \"%s\", not \"%s\"", expected, kind);
        }
        return this;
    }

    KeyId keyId() {
        if (keyId == null) {
            throw damaged("it names no key");
        }
        return keyId;
    }

    Context context() {
        return keyId().parameters().context();
    }

    /** A number from 0 to {@code max}. */
    int number(int max) {
        return (int) number((long) max);
    }

    long number(long max) {
        long number = varint();
        if (number < 0 || number > max) {
            throw damaged("a number in it is out of range");
        }
        return number;
    }

    /** A number from {@code -max} to {@code max}, which is under 2^62. */
    long signed(long max) {
        return unzigzag(number(2 * max));
    }

    byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        need(length).get(bytes);
        return bytes;
    }

    Runs runs(int maxSize) {
        Runs.Builder runs = new Runs.Builder();
        int room = maxSize;
        long next = 0;
        for (int left = number(maxSize); left > 0; left--) {
            long first = next + unzigzag(varint());
            int length = number(room);
            next = first + length;
            if (length == 0 || next - 1 < first) {
                throw damaged("a run in it is empty or out of range");
            }
            runs.add(first, length);
            room -= length;
        }
        return runs.build();
    }

    Polynomial polynomial(Ring ring) {
        return number(1) == Writer.SEEDED
                ? new SeededPolynomial(ring, bytes(RandomStream.KEY_BYTES))
                : PackedPolynomial.take(ring, need(ring.packedBytes()));
    }

    Ciphertext ciphertext() {
        double noise = need(Double.BYTES).getDouble();
        if (!(noise >= context().noise().freshSecret() && context().noise().allows(noise))) {
            throw damaged("its noise bound is out of range");
        }
        return new Ciphertext(polynomial(context().ring()), polynomial(context().ring()), noise);
    }

    /** Gives back what was read, if the body has nothing more. */
    <T> T finish(T result) {
        if (in.hasRemaining()) {
            throw damaged("it has bytes after its end");
        }
        return result;
    }

    HermesException damaged(String how) {
        return HermesException.of("the %s is damaged: %s", noun, how);
    }

    private static long unzigzag(long zigzag) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private long varint() {
        long number = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = need(1).get();
            number |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return number;
            }
        }
        throw damaged("a number in it is too long");
    }

    private ByteBuffer need(int bytes) {
        if (in.remaining() < bytes) {
            throw damaged("it ends before its contents do");
        }
        return in;
    }
}
