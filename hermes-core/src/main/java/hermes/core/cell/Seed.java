package hermes.core.cell;

import hermes.core.ring.RandomStream;
import hermes.core.ring.SeededPolynomial;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Twelve random bytes, little-endian, which stand for the uniform polynomial a of one pad. */
public record Seed(long low, int high) {
    public static final int BYTES = 12;

    static Seed random() {
        return of(RandomStream.newKey());
    }

    public static Seed of(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return new Seed(in.getLong(), in.getInt());
    }

    public byte[] bytes() {
        return ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(low)
                .putInt(high)
                .array();
    }

    SeededPolynomial polynomial() {
        try {
            return new SeededPolynomial(
                    CellScheme.ring(), MessageDigest.getInstance("SHA-256").digest(bytes()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
