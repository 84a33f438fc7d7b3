package hermes.core.cell;

import hermes.core.ring.RandomStream;
import hermes.core.ring.SeededPolynomial;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;

/**
 * What stands for the uniform polynomial a of one pad: twelve random bytes, little-endian, and the scale of its cells.
 * The server cannot check a MAC, so a damaged scale would otherwise move a cell's decimal point in a sum unseen.
 *
 * <p>Seeds are ordered, so that a hash map stays quick on those that were made to collide.
 */
public record Seed(long low, int high, int scale) implements Comparable<Seed> {
    public static final int BYTES = 12;

    private static final Comparator<Seed> ORDER =
            Comparator.comparingLong(Seed::low).thenComparingInt(Seed::high).thenComparingInt(Seed::scale);

    static Seed random(int scale) {
        return of(RandomStream.newKey(), scale);
    }

    public static Seed of(byte[] bytes, int scale) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return new Seed(in.getLong(), in.getInt(), scale);
    }

    /** The random bytes. */
    public byte[] bytes() {
        return ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(low)
                .putInt(high)
                .array();
    }

    @Override
    public int compareTo(Seed other) {
        return ORDER.compare(this, other);
    }

    SeededPolynomial polynomial() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(bytes());
            digest.update((byte) scale);
            return new SeededPolynomial(CellScheme.ring(), digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
