package hermes.core.ring;

import java.nio.ByteBuffer;

/**
 * An immutable polynomial in NTT form. It stays in the form that it came in (computed, packed or seeded), so that a sum
 * adds stored bytes directly and an edit copies the segments that it does not touch.
 */
public sealed interface Polynomial permits DensePolynomial, PackedPolynomial, SeededPolynomial {
    Ring ring();

    /** Row {@code index}, either in {@code scratch} or in the polynomial's own array, which must not be changed. */
    double[] row(int index, double[] scratch);

    /** Adds row {@code index} to {@code sum}. */
    void addRowTo(int index, double[] sum);

    /** Writes the packed rows to a buffer that has an array. */
    default void packInto(ByteBuffer out) {
        Ring ring = ring();
        double[] scratch = ring.newRow();
        for (int i = 0; i < ring.size(); i++) {
            int start = out.position();
            out.position(start + ring.prime(i).packedBytes());
            ring.kernels().pack(ring.prime(i), row(i, scratch), out.array(), out.arrayOffset() + start);
        }
    }

    /** A packed copy: a third smaller than doubles. */
    default PackedPolynomial packed() {
        ByteBuffer bytes = ByteBuffer.allocate(ring().packedBytes());
        packInto(bytes);
        return PackedPolynomial.take(ring(), bytes.flip());
    }

    /** The form that is quickest to compute on. */
    default DensePolynomial dense() {
        double[][] rows = ring().newRows();
        for (int i = 0; i < rows.length; i++) {
            rows[i] = row(i, rows[i]);
        }
        return new DensePolynomial(ring(), rows);
    }
}
