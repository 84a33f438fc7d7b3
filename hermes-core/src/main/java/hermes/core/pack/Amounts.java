package hermes.core.pack;

import java.math.BigDecimal;
import java.util.Arrays;

/** A growing list of amounts at one scale, which rises to the largest scale among them. */
public final class Amounts {
    private long[] bits = new long[256];
    private boolean[] negative = new boolean[bits.length];
    private int size;
    private int scale;

    public Amounts(int scale) {
        this.scale = Amount.requireScale(scale);
    }

    /** The numbers at exactly this scale. */
    public static Amounts of(Iterable<BigDecimal> numbers, int scale) {
        Amounts amounts = new Amounts(scale);
        numbers.forEach(number -> amounts.add(Amount.of(number, scale)));
        return amounts;
    }

    /** After a failure the list must be dropped. */
    public void add(Amount amount) {
        if (amount.scale() > scale) {
            for (int i = 0; i < size; i++) {
                set(i, get(i).atScale(amount.scale()));
            }
            scale = amount.scale();
        }
        if (size == bits.length) {
            bits = Arrays.copyOf(bits, 2 * size);
            negative = Arrays.copyOf(negative, 2 * size);
        }
        set(size++, amount.atScale(scale));
    }

    public Amount get(int index) {
        return new Amount(bits[index], negative[index], scale);
    }

    public int size() {
        return size;
    }

    public int scale() {
        return scale;
    }

    private void set(int index, Amount amount) {
        bits[index] = amount.bits();
        negative[index] = amount.negative();
    }
}
