package hermes.csv;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A column of a file.
 *
 * @param name the header, {@linkplain #normalise normalised}
 * @param precision the most characters in a text; the most digits in a number at this scale; 0 for dates
 * @param scale the digits after the decimal mark of a number, or of the seconds of a date with a time
 */
public record CsvColumn(String name, Type type, int precision, int scale) {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

    /** The kind of a column's cells: String, BigDecimal, LocalDate or LocalDateTime. */
    public enum Type {
        TEXT,
        NUMBER,
        DATE,
        DATETIME
    }

    /** The name for a header: without padding, in lower case, and with an underscore for each run of spaces. */
    public static String normalise(String header) {
        String joined = SPACES.matcher(Padding.strip(header)).replaceAll("_");
        return Normalizer.normalize(joined.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }
}
