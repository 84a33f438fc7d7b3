package hermes.core.cell;

import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Modulus;
import hermes.core.ring.Polynomial;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One part of a total while it is being added up. The caller keeps its weight within the bound. */
final class PartSum {
    private final Ring ring = CellScheme.ring();
    private final Modulus[] moduli = ring.primes().stream().map(Prime::modulus).toArray(Modulus[]::new);
    private final CellTotal.Shape shape;
    private final long[] body = new long[CellScheme.PRIMES];
    private final Map<Seed, Positions> listed = new HashMap<>();
    private @Nullable Positions last;
    private double @Nullable [][] folded;
    private long weight;
    private long entries;
    private long listBytes;

    PartSum(CellTotal.Shape shape) {
        this.shape = shape;
    }

    /** The same part, with no list. */
    static CellTotal.Part folded(CellTotal.Part part) {
        PartSum sum = new PartSum(part.shape());
        sum.add(part, 1);
        // With a polynomial it counts as long.
        sum.polynomial();
        return sum.part();
    }

    CellTotal.Shape shape() {
        return shape;
    }

    boolean hasRoom(long more) {
        return more <= CellScheme.MAX_WEIGHT - weight;
    }

    /** Whether the part is too long for a list, so that all its seeds will be folded. */
    boolean isLong() {
        return folded != null || entries > CellTotal.MAX_LISTED;
    }

    Collection<Positions> listed() {
        return listed.values();
    }

    long listBytes() {
        return listBytes;
    }

    long footprint() {
        return listBytes + (folded == null ? 0 : (long) CellScheme.PRIMES * CellScheme.DEGREE * Double.BYTES);
    }

    /** Adds a cell times a factor under 2^42 in size, and gives the list that it went into. */
    Positions add(Cell cell, long factor) {
        for (int i = 0; i < body.length; i++) {
            addToBody(i, moduli[i].centre(cell.residue(i)), factor);
        }
        weight += Math.abs(factor);
        return list(cell.seed(), cell.index(), factor);
    }

    /** Adds a part times a factor under 2^42 in size. */
    void add(CellTotal.Part part, long factor) {
        for (int i = 0; i < body.length; i++) {
            addToBody(i, part.body().get(i), factor);
        }
        weight += part.weight() * Math.abs(factor);
        for (Positions positions : part.listed()) {
            for (int i = 0; i < positions.size(); i++) {
                list(positions.seed(), positions.index(i), positions.weight(i) * factor);
            }
        }
        Polynomial other = part.folded();
        if (other != null) {
            double[][] sum = polynomial();
            double[] scratch = ring.newRow();
            for (int i = 0; i < sum.length; i++) {
                ring.kernels().combine(ring.prime(i), 1, sum[i], factor, other.row(i, scratch), sum[i]);
            }
        }
    }

    /** Moves a seed's cells from the list into the polynomial. The constant coefficient of a X^-j s is (as)[j]. */
    void fold(Positions positions) {
        long[] coefficients = new long[CellScheme.DEGREE];
        for (int i = 0; i < positions.size(); i++) {
            int index = positions.index(i);
            // X^-j is -X^(N - j).
            coefficients[-index & (CellScheme.DEGREE - 1)] += index == 0 ? positions.weight(i) : -positions.weight(i);
        }
        boolean fitsKernels = weight < 1L << Prime.MAX_BITS;
        Polynomial a = positions.seed().polynomial();
        double[][] sum = polynomial();
        double[] row = ring.newRow();
        double[] scratch = ring.newRow();
        for (int i = 0; i < sum.length; i++) {
            for (int j = 0; j < row.length; j++) {
                row[j] = (double) (fitsKernels ? coefficients[j] : moduli[i].reduce(coefficients[j]));
            }
            ring.kernels().forward(ring.prime(i), row, row);
            ring.kernels().multiplyAdd(ring.prime(i), a.row(i, scratch), row, sum[i]);
        }
        listed.remove(positions.seed());
        entries -= positions.size();
        listBytes -= positions.footprint();
        last = null;
    }

    /** The part so far, which later terms leave as it is. */
    CellTotal.Part part() {
        if (isLong()) {
            List.copyOf(listed.values()).forEach(this::fold);
        }
        return new CellTotal.Part(
                shape,
                weight,
                Arrays.stream(body).boxed().toList(),
                listed.values().stream().map(Positions::copy).toList(),
                folded == null ? null : new DensePolynomial(ring, folded).packed());
    }

    private void addToBody(int prime, long residue, long factor) {
        Modulus q = moduli[prime];
        body[prime] = q.centre(body[prime] + (factor == 1 ? residue : q.multiply(residue, q.centre(factor))));
    }

    private Positions list(Seed seed, int index, long factor) {
        Positions positions = last != null && last.seed().equals(seed) ? last : listed.get(seed);
        if (positions == null) {
            positions = new Positions(seed);
            listed.put(seed, positions);
        } else {
            listBytes -= positions.footprint();
        }
        positions.add(index, factor);
        listBytes += positions.footprint();
        entries++;
        last = positions;
        return positions;
    }

    private double[][] polynomial() {
        if (folded == null) {
            folded = ring.newRows();
        }
        return folded;
    }
}
