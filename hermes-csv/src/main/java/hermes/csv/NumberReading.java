package hermes.csv;

import hermes.core.pack.Amount;
import hermes.csv.Field.Cell;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** A column read as numbers with one decimal mark and at most one currency. */
final class NumberReading implements Reading {
    static final int MAX_SCALE = Amount.MAX_SCALE;
    static final int MAX_DIGITS = 65;

    private static final BigInteger SMALLEST_SECRET = BigInteger.valueOf(Long.MIN_VALUE);
    private static final BigInteger LARGEST_SECRET = BigInteger.TWO.pow(64).subtract(BigInteger.ONE);

    private final Field field;
    private final Convention convention;
    private final char mark;
    private final boolean declared;
    private final @Nullable Integer givenScale;
    private final boolean trustExponents;
    private String currency = "";
    private long currencyLine;
    private int scale;
    private Cell finest = new Cell(0, "");
    private Extreme smallest = new Extreme(BigDecimal.ZERO, finest);
    private Extreme largest = smallest;
    private @Nullable Cell rounded;

    private record Extreme(BigDecimal value, Cell cell) {}

    NumberReading(Field field, Convention convention, @Nullable Declaration declaration, CsvOptions options) {
        this.field = field;
        this.convention = convention;
        mark = convention == Convention.DECIMAL_POINT ? '.' : ',';
        declared = declaration != null;
        givenScale = declaration == null ? null : declaration.scale();
        trustExponents = options.trustExponents;
    }

    @Override
    public Convention convention() {
        return convention;
    }

    @Override
    public @Nullable Object accept(long line, String text) {
        Numeral numeral = Numeral.parse(text, mark);
        if (numeral == null || (numeral.codeLike() && !declared)) {
            return null;
        }
        if (!numeral.currency().isEmpty() && !numeral.currency().equals(currency)) {
            if (!currency.isEmpty()) {
                return null;
            }
            currency = numeral.currency();
            currencyLine = line;
        }
        BigDecimal value = numeral.value();
        if (value.scale() < 0 && value.signum() != 0 && rounded == null) {
            rounded = new Cell(line, text);
        }
        // Zeros beyond a given scale can go without loss.
        int needed = givenScale != null && value.scale() > givenScale
                ? value.stripTrailingZeros().scale()
                : value.scale();
        if (needed > scale) {
            scale = needed;
            finest = new Cell(line, text);
        }
        if (value.compareTo(largest.value) > 0) {
            largest = new Extreme(value, new Cell(line, text));
        } else if (value.signum() < 0 && value.compareTo(smallest.value) < 0) {
            smallest = new Extreme(value, new Cell(line, text));
        }
        return value;
    }

    @Override
    public String objection(String text) {
        Numeral numeral = Numeral.parse(text, mark);
        if (numeral != null) {
            return numeral.codeLike() && !declared
                    ? "looks like an identifier. If it is a number, pass --type " + field.name() + "=decimal"
                    : "is in another currency than line " + currencyLine + ". Give each currency its own column";
        }
        if (Numeral.isNumber(text)) {
            return "is not a number " + convention.phrase + ", as the column is read. Use one decimal mark"
                    + " throughout, or check --decimal-mark";
        }
        if (text.endsWith("%")) {
            return "is a percentage, which may mean its number or a hundredth of it. Save it as a plain number";
        }
        return "is not a number. If it stands for no value, pass it to --null; if the row is not data, pass"
                + " --skip-line";
    }

    @Override
    public CsvColumn column() {
        if (rounded != null && !trustExponents) {
            throw field.error(
                    rounded,
                    "has an exponent in place of its last digits, as a spreadsheet writes when it rounds. Save it in"
                            + " full, or pass --trust-exponents if it is exact" + field.orAsText());
        }
        int finalScale = givenScale == null ? Math.min(scale, MAX_SCALE) : givenScale;
        if (scale > finalScale) {
            throw field.error(
                    finest,
                    "would lose digits at scale " + finalScale + ". Round it in the file; a new table takes a --scale"
                            + " of up to " + MAX_SCALE);
        }
        int digits = Math.max(digits(smallest, finalScale), digits(largest, finalScale));
        return new CsvColumn(field.name(), CsvColumn.Type.NUMBER, Math.max(digits, finalScale), finalScale);
    }

    private int digits(Extreme extreme, int finalScale) {
        BigDecimal value = extreme.value.setScale(finalScale);
        BigInteger unscaled = value.unscaledValue();
        boolean fits = field.secret()
                ? unscaled.compareTo(SMALLEST_SECRET) >= 0 && unscaled.compareTo(LARGEST_SECRET) <= 0
                : value.precision() <= MAX_DIGITS;
        if (!fits) {
            String origin = givenScale == null && scale > 0 ? ", which line " + finest.line() + " needs" : "";
            throw field.error(
                    extreme.cell,
                    "does not fit in " + (field.secret() ? "64 bits" : MAX_DIGITS + " digits") + " at scale "
                            + finalScale + origin + ". Use a larger unit, or fewer decimals and a smaller --scale"
                            + field.orAsText());
        }
        return value.precision();
    }

    @Override
    public @Nullable Object value(String text, CsvColumn column) {
        Numeral numeral = Numeral.parse(text, mark);
        if (numeral == null) {
            return null;
        }
        BigDecimal value = numeral.value();
        if (value.scale() > column.scale() && value.stripTrailingZeros().scale() > column.scale()) {
            return null;
        }
        value = value.setScale(column.scale());
        return value.precision() <= column.precision() ? value : null;
    }
}
