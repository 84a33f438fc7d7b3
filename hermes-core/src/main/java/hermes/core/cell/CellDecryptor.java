package hermes.core.cell;

import hermes.HermesException;
import hermes.core.pack.Amount;
import hermes.core.pack.Fuse;
import hermes.core.ring.Modulus;
import hermes.core.ring.Polynomial;
import hermes.core.ring.Ring;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads cells and their totals under one key. A cell is authenticated before the secret s is used on it. A total cannot
 * be, so after one that does not decrypt, no total is read again. Safe to share between threads.
 */
public final class CellDecryptor {
    /** Each takes 256 KiB, and serves 8,192 cells. */
    private static final int CACHED_SEEDS = 256;

    private final Ring ring = CellScheme.ring();
    private final CellKey key;
    private final Phase phase = new Phase(ring);
    private final Fuse fuse = new Fuse();
    private final Map<Seed, double[][]> masks = new LinkedHashMap<>(16, 0.75f, true);

    public CellDecryptor(CellKey key) {
        this.key = key;
    }

    /** The number in a cell or a sum of cells, which may be under several keys. */
    public static BigDecimal sum(CellValue value, Function<KeyTag, CellDecryptor> owners) {
        BigDecimal sum = BigDecimal.valueOf(0, value.scale());
        if (value instanceof CellTotal total) {
            for (CellTotal.Part part : total.parts()) {
                sum = sum.add(owners.apply(part.shape().key()).read(part));
            }
        } else if (value instanceof CellList list) {
            for (CellList.Term term : list.terms()) {
                sum = sum.add(sum(term.cell(), owners).multiply(term.weight()));
            }
        } else {
            Cell cell = (Cell) value;
            sum = owners.apply(cell.key()).read(cell).toBigDecimal();
        }
        return sum;
    }

    public Amount read(Cell cell) {
        requireOwn(cell.key());
        if (!cell.isAuthentic(key::mac)) {
            throw new HermesException("the cell is damaged or forged: its MAC does not match");
        }
        double[][] mask = mask(cell.seed());
        int index = cell.index();
        return phase.amount(
                cell.residue(0) + (long) mask[0][index],
                cell.residue(1) + (long) mask[1][index],
                cell.residue(2) + (long) mask[2][index],
                cell.scale());
    }

    private BigDecimal read(CellTotal.Part part) {
        CellTotal.Shape shape = part.shape();
        requireOwn(shape.key());
        // Unpacking checks the residues, which is no secret and must not blow the fuse.
        Polynomial folded = part.folded() == null ? null : part.folded().dense();
        return new BigDecimal(
                fuse.guard(() -> phase.sum(residues(part, folded), part.weight()))
                        .shiftLeft(shape.shift()),
                shape.scale());
    }

    private long[] residues(CellTotal.Part part, @Nullable Polynomial folded) {
        long[] sum = part.body().stream().mapToLong(Long::longValue).toArray();
        for (Positions positions : part.listed()) {
            double[][] mask = mask(positions.seed());
            for (int i = 0; i < sum.length; i++) {
                Modulus q = ring.prime(i).modulus();
                for (int entry = 0; entry < positions.size(); entry++) {
                    sum[i] = q.centre(sum[i]
                            + q.multiply((long) mask[i][positions.index(entry)], q.reduce(positions.weight(entry))));
                }
            }
        }
        for (int i = 0; folded != null && i < sum.length; i++) {
            sum[i] += key.constantOfProduct(folded, i);
        }
        return sum;
    }

    private double[][] mask(Seed seed) {
        synchronized (masks) {
            double[][] known = masks.get(seed);
            if (known != null) {
                return known;
            }
        }
        double[][] mask = key.mask(seed);
        synchronized (masks) {
            masks.put(seed, mask);
            if (masks.size() > CACHED_SEEDS) {
                masks.remove(masks.keySet().iterator().next());
            }
        }
        return mask;
    }

    private void requireOwn(KeyTag tag) {
        if (!tag.equals(key.tag())) {
            throw HermesException.of("the cell is under another key: %s, not %s", tag, key.tag());
        }
    }
}
