package hermes.core.cell;

import hermes.HermesException;
import hermes.core.pack.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Adds up cells and their totals, each times a public weight, exactly and with no key. For one thread.
 *
 * <p>A weight is cut into digits, and each place has its own part, so no weight is too large. Positions are listed
 * until a part is long. Folding costs the same for a seed of one cell as for a full one, so it waits until a seed is
 * full, or memory is short.
 */
public final class CellSummation {
    /** Half of a part's room: it takes 2^25 of the largest digits. */
    private static final int DIGIT_BITS = 26;

    /** So many decimal digits are one digit here, and need no BigInteger. */
    private static final int SMALL_PRECISION = 7;

    /** The digits for a total. They are few, so that the places of different totals coincide. */
    private static final int[] TOTAL_DIGIT_BITS = {DIGIT_BITS, 13, 6, 3};

    /** The most of a list that is copied for the places of one weight. More is folded first, once. */
    private static final long MAX_COPIED_BYTES = 1 << 20;

    private static final long MAX_LIST_BYTES = 16 << 20;

    /** Those of MySQL's decimal arithmetic, and MariaDB's most decimals. */
    private static final int MAX_WEIGHT_DIGITS = 81;

    private static final int MAX_WEIGHT_SCALE = 38;

    private final List<PartSum> parts = new ArrayList<>();
    private final List<Due> due = new ArrayList<>();
    private long count;
    private int scale;
    private boolean halfAdded;

    private record Due(PartSum part, Positions positions) {}

    /** Takes one digit of a weight, and the bits by which it is shifted. */
    private interface DigitSink {
        void accept(long digit, int shift);
    }

    static void requireWeight(BigDecimal weight) {
        if (weight.scale() > MAX_WEIGHT_SCALE
                || Decimals.digits(weight, Math.max(0, weight.scale())) > MAX_WEIGHT_DIGITS) {
            throw HermesException.of(
                    "a weight has at most %d digits, of which %d are decimals", MAX_WEIGHT_DIGITS, MAX_WEIGHT_SCALE);
        }
    }

    public void add(CellValue value, BigDecimal weight) {
        requireWeight(weight);
        BigDecimal whole = weight.setScale(Math.max(0, weight.scale()));
        requireWhole();
        foldDue();
        halfAdded = true;
        if (value instanceof CellTotal total) {
            note(total.count(), total.scale() + whole.scale());
            total.parts().forEach(part -> addPart(part, whole));
        } else if (value instanceof CellList list) {
            list.terms()
                    .forEach(term -> addCell(
                            term.cell(),
                            term.weight()
                                    .setScale(Math.max(0, term.weight().scale()))
                                    .multiply(whole)));
        } else {
            addCell((Cell) value, whole);
        }
        planFolding();
        halfAdded = false;
    }

    /** How many seeds the next term or total will fold first. Each costs about as much as an encryption. */
    public int seedsDue() {
        return due.size();
    }

    /** How many seeds {@link #total} would fold, at most. */
    public int seedsInTotal() {
        return due.isEmpty()
                ? parts.stream()
                        .filter(PartSum::isLong)
                        .mapToInt(part -> part.listed().size())
                        .sum()
                : parts.stream().mapToInt(part -> part.listed().size()).sum();
    }

    public long count() {
        return count;
    }

    /** The bytes of memory that it holds. */
    public long footprint() {
        return parts.stream().mapToLong(PartSum::footprint).sum();
    }

    /** The total so far. More terms may follow. */
    public CellTotal total() {
        requireWhole();
        foldDue();
        return new CellTotal(scale, count, parts.stream().map(PartSum::part).toList());
    }

    private void requireWhole() {
        if (halfAdded) {
            throw new IllegalStateException("a term was refused when a part of it had been added");
        }
    }

    private void addCell(Cell cell, BigDecimal weight) {
        int productScale = note(1, cell.scale() + weight.scale());
        if (weight.precision() <= SMALL_PRECISION) {
            addDigit(
                    cell, productScale, weight.scaleByPowerOfTen(weight.scale()).longValue(), 0);
        } else {
            cut(weight.unscaledValue(), DIGIT_BITS, (digit, shift) -> addDigit(cell, productScale, digit, shift));
        }
    }

    private void addDigit(Cell cell, int productScale, long digit, int shift) {
        if (digit != 0) {
            PartSum part = part(new CellTotal.Shape(cell.key(), productScale, shift), Math.abs(digit));
            Positions positions = part.add(cell, digit);
            if (positions.size() == CellScheme.DEGREE && part.isLong()) {
                due.add(new Due(part, positions));
            }
        }
    }

    /**
     * The heavier the part, the shorter its digits: each takes at most half of its spare bits, so that many such fit.
     */
    private void addPart(CellTotal.Part given, BigDecimal weight) {
        int spare = CellScheme.WEIGHT_BITS - (Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, given.weight() - 1)));
        int bits = Arrays.stream(TOTAL_DIGIT_BITS)
                .filter(width -> 2 * width <= spare)
                .findFirst()
                .orElse(1);
        long copies = weight.unscaledValue().bitLength() / bits;
        long listBytes = given.listed().stream().mapToLong(Positions::footprint).sum();
        CellTotal.Part part = copies * listBytes > MAX_COPIED_BYTES ? PartSum.folded(given) : given;
        CellTotal.Shape shape = part.shape();
        cut(weight.unscaledValue(), bits, (digit, shift) -> {
            CellTotal.Shape product =
                    new CellTotal.Shape(shape.key(), shape.scale() + weight.scale(), shape.shift() + shift);
            part(product, part.weight() * Math.abs(digit)).add(part, digit);
        });
        planFolding();
        foldDue();
    }

    /** Gives the digits that are not zero. Each has the number's sign. */
    private static void cut(BigInteger number, int bits, DigitSink sink) {
        BigInteger size = number.abs();
        for (int shift = 0; shift < size.bitLength(); shift += bits) {
            long digit = size.shiftRight(shift).longValue() & ((1L << bits) - 1);
            if (digit != 0) {
                sink.accept(number.signum() * digit, shift);
            }
        }
    }

    private int note(long cells, int productScale) {
        if (productScale > CellTotal.MAX_SCALE || cells > Long.MAX_VALUE - count) {
            throw HermesException.of(
                    "the total would have more than %d decimals, or more than 2^63 cells", CellTotal.MAX_SCALE);
        }
        count += cells;
        scale = Math.max(scale, productScale);
        return productScale;
    }

    private PartSum part(CellTotal.Shape shape, long weight) {
        for (int i = parts.size() - 1; i >= 0; i--) {
            PartSum part = parts.get(i);
            if (part.shape().equals(shape) && part.hasRoom(weight)) {
                return part;
            }
        }
        if (parts.size() == CellTotal.MAX_PARTS || shape.shift() > CellTotal.MAX_SHIFT) {
            throw HermesException.of(
                    "the total would have more than %d parts, or too large a weight; sum in groups, and add"
                            + " the decrypted sums",
                    CellTotal.MAX_PARTS);
        }
        parts.add(new PartSum(shape));
        return parts.get(parts.size() - 1);
    }

    /** When the lists take too much memory, the longest go, until half is free. */
    private void planFolding() {
        long bytes = 0;
        for (int i = 0; i < parts.size(); i++) {
            bytes += parts.get(i).listBytes();
        }
        if (bytes <= MAX_LIST_BYTES) {
            return;
        }
        List<Due> all = new ArrayList<>();
        parts.forEach(part -> part.listed().forEach(positions -> all.add(new Due(part, positions))));
        all.sort(Comparator.comparingInt(seed -> -seed.positions().size()));
        due.clear();
        for (int i = 0; bytes > MAX_LIST_BYTES / 2; i++) {
            due.add(all.get(i));
            bytes -= all.get(i).positions().footprint();
        }
    }

    private void foldDue() {
        if (!due.isEmpty()) {
            due.forEach(seed -> seed.part().fold(seed.positions()));
            due.clear();
        }
    }
}
