package hermes.core.pack;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** An exact running sum of amounts in the clear, kept in pieces that each fit one part of a total. */
public final class PlainSum {
    private final List<Piece> pieces = new ArrayList<>();

    /** A sum of {@code weight} amounts of one scale, as sums of their high and low 32 bits. */
    static final class Piece {
        final int scale;
        long weight;
        private long high;
        private long low;

        private Piece(int scale) {
            this.scale = scale;
        }

        BigInteger sum() {
            return BigInteger.valueOf(high).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(low));
        }
    }

    public void add(Amount amount) {
        Piece piece = pieceFor(amount.scale());
        piece.high += amount.negative() ? amount.bits() >> Integer.SIZE : amount.bits() >>> Integer.SIZE;
        piece.low += amount.bits() & 0xffffffffL;
        piece.weight++;
    }

    public boolean isEmpty() {
        return pieces.isEmpty();
    }

    List<Piece> pieces() {
        return pieces;
    }

    private Piece pieceFor(int scale) {
        for (int i = pieces.size() - 1; i >= 0; i--) {
            if (pieces.get(i).scale == scale && pieces.get(i).weight < Slots.MAX_WEIGHT) {
                return pieces.get(i);
            }
        }
        Piece piece = new Piece(scale);
        pieces.add(piece);
        return piece;
    }
}
