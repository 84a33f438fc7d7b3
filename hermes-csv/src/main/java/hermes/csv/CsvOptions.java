package hermes.csv;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that settle what a file leaves open, as a picocli mixin. A new instance holds the defaults. */
public final class CsvOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The file's encoding, such as windows-1252, if it is not Unicode.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            converter = Separator.class,
            description = "comma, semicolon, tab, pipe, or any one character.")
    @Nullable
    Character separator;

    @Option(names = "--no-quotes", description = "Read double quotes as ordinary characters.")
    boolean noQuotes;

    @Option(names = "--trust-quotes", description = "Take a quoted cell as one text, even if its lines look like rows.")
    boolean trustQuotes;

    @Option(
            names = "--header-line",
            paramLabel = "N",
            converter = Positive.class,
            description = "The line that holds the header. Lines above it are skipped.")
    @Nullable
    Integer headerLine;

    @Option(
            names = "--header",
            paramLabel = "NAME",
            split = ",",
            description = "Column names for a file without a header, or to replace those on --header-line.")
    List<String> header = new ArrayList<>();

    @Option(names = "--skip-line", paramLabel = "N", split = ",", description = "Leave out the row on this line.")
    Set<Long> skippedLines = new HashSet<>();

    @Option(names = "--keep-totals", description = "Load rows that look like totals as data.")
    boolean keepTotals;

    @Option(names = "--pad-rows", description = "Fill rows that end early with NULL.")
    boolean padRows;

    @Option(names = "--null", paramLabel = "TEXT", description = "Read this text, such as N/A, as NULL. Repeatable.")
    List<String> nulls = new ArrayList<>();

    @Option(
            names = "--decimal-mark",
            paramLabel = "point|comma",
            converter = DecimalMark.class,
            description = "What stands before the decimals.")
    @Nullable
    Convention decimalMark;

    @Option(names = "--trust-exponents", description = "Take a number such as 1.23E+15 as exact.")
    boolean trustExponents;

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy|ymd",
            converter = DateOrder.class,
            description = "How to read a date such as 01/02/2024.")
    @Nullable
    Convention dateOrder;

    @Option(
            names = "--first-year",
            paramLabel = "YEAR",
            converter = Positive.class,
            description = "The earliest year that two digits stand for: 1950 means 1950 to 2049.")
    @Nullable
    Integer firstYear;

    @Option(
            names = "--type",
            paramLabel = "COLUMN=TYPE",
            converter = {Name.class, TypeName.class},
            description = "text, integer, decimal(SCALE), date or datetime. Repeatable.")
    Map<String, Declaration> types = new LinkedHashMap<>();

    @Option(
            names = "--scale",
            paramLabel = "COLUMN=N",
            converter = {Name.class, Scale.class},
            description = "Short for --type COLUMN=decimal(N). Repeatable.")
    Map<String, Declaration> scales = new LinkedHashMap<>();

    /** What --scale gave, by normalised column name. It is all that applies to a source that is no file. */
    public Map<String, Integer> scales() {
        Map<String, Integer> given = new LinkedHashMap<>();
        scales.forEach((column, declaration) -> given.put(column, Objects.requireNonNull(declaration.scale())));
        return given;
    }

    static final class Separator implements ITypeConverter<Character> {
        @Override
        public Character convert(String value) {
            return switch (value.toLowerCase(Locale.ROOT)) {
                case "comma" -> ',';
                case "semicolon" -> ';';
                case "tab", "\\t" -> '\t';
                case "pipe" -> '|';
                default -> {
                    if (value.length() != 1 || "\"\r\n".contains(value)) {
                        throw expected("comma, semicolon, tab, pipe, or one character other than a quote");
                    }
                    yield value.charAt(0);
                }
            };
        }
    }

    static final class DecimalMark implements ITypeConverter<Convention> {
        @Override
        public Convention convert(String value) {
            return switch (value.toLowerCase(Locale.ROOT)) {
                case ".", "point", "dot" -> Convention.DECIMAL_POINT;
                case ",", "comma" -> Convention.DECIMAL_COMMA;
                default -> throw expected("point or comma");
            };
        }
    }

    static final class DateOrder implements ITypeConverter<Convention> {
        @Override
        public Convention convert(String value) {
            return switch (value.toLowerCase(Locale.ROOT)) {
                case "dmy" -> Convention.DAY_FIRST;
                case "mdy" -> Convention.MONTH_FIRST;
                case "ymd" -> Convention.YEAR_FIRST;
                default -> throw expected("dmy, mdy or ymd");
            };
        }
    }

    static final class Positive implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String value) {
            if (!value.matches("[1-9][0-9]{0,8}")) {
                throw expected("a whole number above 0");
            }
            return Integer.valueOf(value);
        }
    }

    static final class Name implements ITypeConverter<String> {
        @Override
        public String convert(String value) {
            return CsvColumn.normalise(value);
        }
    }

    static final class TypeName implements ITypeConverter<Declaration> {
        @Override
        public Declaration convert(String value) {
            String name = value.strip().toLowerCase(Locale.ROOT);
            if (name.startsWith("decimal(") && name.endsWith(")")) {
                return new Scale().convert(name.substring("decimal(".length(), name.length() - 1));
            }
            return switch (name) {
                case "text" -> new Declaration(CsvColumn.Type.TEXT, null);
                case "integer" -> new Declaration(CsvColumn.Type.NUMBER, 0);
                case "decimal" -> new Declaration(CsvColumn.Type.NUMBER, null);
                case "date" -> new Declaration(CsvColumn.Type.DATE, null);
                case "datetime" -> new Declaration(CsvColumn.Type.DATETIME, null);
                default -> throw expected("text, integer, decimal(SCALE), date or datetime");
            };
        }
    }

    static final class Scale implements ITypeConverter<Declaration> {
        @Override
        public Declaration convert(String value) {
            if (!value.matches("[0-9]{1,2}") || Integer.parseInt(value) > NumberReading.MAX_SCALE) {
                throw expected("a scale from 0 to " + NumberReading.MAX_SCALE);
            }
            return new Declaration(CsvColumn.Type.NUMBER, Integer.valueOf(value));
        }
    }

    private static TypeConversionException expected(String what) {
        return new TypeConversionException("expected " + what);
    }
}
