package hermes.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.csv.CsvColumn.Type;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.ParameterException;

class TypesTest extends FileFixture {
    /** A file whose last column is encrypted and holds these cells. */
    private static String pay(String... cells) {
        return "id\tpay\n1\t" + String.join("\n1\t", cells);
    }

    /** A file whose last column is plain and holds these cells. */
    private static String plain(String... cells) {
        return "pay\tx\n1\t" + String.join("\n1\t", cells);
    }

    private static List<BigDecimal> numbers(String... values) {
        return Stream.of(values).map(BigDecimal::new).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1,234.50 | 1234.50
            1.234,50 | 1234.50
            1 234,5 | 1234.5
            1’234.5 | 1234.5
            1'234 | 1234
            1.234.567 | 1234567
            12,34,567.89 | 1234567.89
            0,123 | 0.123
            1234,567 | 1234.567
            $.50 | 0.50
            Rs.50 | 50
            -$5 | -5
            US$ -5 | -5
            ($1,234.50) | -1234.50
            € (5) | -5
            5,25- € | -5.25
            −5 | -5
            EUR 5 | 5
            +007 | 7
            1.5E-3 | 0.0015
            18446744073709551615 | 18446744073709551615
            -92233720368547758.08 | -92233720368547758.08
            """)
    void numbersAreReadExactly(String cell, String value) {
        assertThat(lastColumn(pay(cell))).isEqualTo(numbers(value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"en-US", "de-DE", "fr-FR", "de-CH", "sv-SE", "pt-BR", "nl-NL", "pl-PL", "en-IN"})
    void amountsAsALocalePrintsThemAreReadBack(String tag) {
        DecimalFormat format = (DecimalFormat) NumberFormat.getCurrencyInstance(Locale.forLanguageTag(tag));
        Random random = new Random(1);
        List<BigDecimal> values = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            values.add(BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), 2));
        }
        assertThat(lastColumn(pay(values.stream().map(format::format).toArray(String[]::new))))
                .isEqualTo(values);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "77%",
                "77 CR",
                "77k",
                "77M€",
                "77 K€",
                "77B$",
                "T€ 77",
                "77¢",
                "(-77)",
                "(77",
                "--77",
                "77,-",
                "77+",
                "77 7",
                "7,77,7.0",
                "77 777.777.777",
                "7.77E+15",
                "77E+999",
                "77E+99999999999",
                "77-1",
                "1/77",
                "77777777777777777777",
                "-9277777777777777777"
            })
    void aSecretThatIsNotPlainlyANumberIsRefusedUnquoted(String cell) {
        refusal(pay("1", cell)).hasMessageContaining("line 3, column pay").hasMessageNotContaining("77");
    }

    @Test
    void aThousandIsNeverConfusedWithOne() {
        refusal(pay("5", "1,234")).hasMessageContainingAll("line 3, column pay", "--decimal-mark");
        refusal(pay("1.234"), "--scale", "pay=0").hasMessageContaining("--decimal-mark");
        assertThat(lastColumn(pay("1,234"), "--decimal-mark", "point")).isEqualTo(numbers("1234"));
        assertThat(lastColumn(pay("1,234"), "--decimal-mark", ",")).isEqualTo(numbers("1.234"));
        assertThat(lastColumn(pay("1,234", "2.5"))).isEqualTo(numbers("1234.0", "2.5"));
        refusal(pay("1,5", "2.5")).hasMessageContainingAll("line 3", "decimal comma");
    }

    @Test
    void anotherColumnSettlesTheMarkOnlyIfItSuitsTheSeparator() {
        CsvFile file = inspect("rate;pay\n0,5;1.234\n");
        assertThat(rows(file).get(0)).isEqualTo(numbers("0.5", "1234"));
        assertThat(file.notes()).containsExactly("column pay is read with a decimal comma, as another column shows");
        refusal("tags,pay\n\"1,2\",1.234\n").hasMessageContaining("--decimal-mark");
        refusal("a\tb\tpay\n0,5\t0.5\t1.234\n").hasMessageContaining("--decimal-mark");
    }

    @Test
    void theRangeHoldsAtTheColumnsScale() {
        refusal(pay("18446744073709551615", "0.5")).hasMessageContainingAll("line 2", "64 bits", "line 3 needs");
        refusal(pay("18446744073709551616")).hasMessageContaining("64 bits");
        refusal(pay("-9223372036854775809")).hasMessageContaining("64 bits");
        refusal(pay("1E-31")).hasMessageContaining("scale 30");
        assertThat(lastColumn(pay("1.23E+15"), "--trust-exponents")).isEqualTo(numbers("1230000000000000"));
        assertThat(inspect(pay("0.05")).columns().get(1)).isEqualTo(new CsvColumn("pay", Type.NUMBER, 2, 2));
    }

    @Test
    void theYearMayComeFirstWithTwoDigits() {
        assertThat(lastColumn(plain("01/02/03"), "--date-order", "ymd", "--first-year", "1950"))
                .containsExactly(LocalDate.of(2001, 2, 3));
    }

    @Test
    void currenciesDoNotMix() {
        refusal(pay("$5", "6", "€7")).hasMessageContainingAll("line 4", "another currency than line 2");
        assertThat(lastColumn(plain("$5", "€7"))).containsExactly("$5", "€7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"007", "+4930123", "12E3", "TOP10", "5%", "192.168.100.200", "1.2.24", "2024-02-30"})
    void whatOnlyResemblesAValueStaysText(String cell) {
        assertThat(lastColumn(plain(cell))).containsExactly(cell);
    }

    @Test
    void aPlaceholderIsNullOnlyOnRequest() {
        refusal(pay("5", "N/A")).hasMessageContainingAll("line 3", "--null");
        assertThat(lastColumn(pay("5", "N/A"), "--null", "N/A")).containsExactly(new BigDecimal("5"), null);
        CsvFile file = inspect(plain("N/A", "5"));
        assertThat(file.columns().get(1).type()).isEqualTo(Type.TEXT);
        assertThat(file.notes()).singleElement().asString().contains("line 2", "\"N/A\"", "--null");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-01-31",
                "2024/1/31",
                "31.01.2024",
                "31/1/2024",
                "01/31/2024",
                "31-Jan-2024",
                "Jan. 31, 2024",
                "31st January 2024",
                "Wednesday, January 31, 2024"
            })
    void datesAreReadInCommonSpellings(String cell) {
        assertThat(lastColumn(plain(cell))).containsExactly(LocalDate.of(2024, 1, 31));
    }

    @Test
    void timesMakeAColumnOfDatetimes() {
        assertThat(lastColumn(plain("2024-01-31", "2024-01-31T17:30:01.25", "1/31/2024 12:05 AM")))
                .containsExactly(
                        LocalDateTime.parse("2024-01-31T00:00"),
                        LocalDateTime.parse("2024-01-31T17:30:01.25"),
                        LocalDateTime.parse("2024-01-31T00:05"));
        assertThat(lastColumn(plain("2024-01-31T17:30:00+01:00"))).containsExactly("2024-01-31T17:30:00+01:00");
        refusal(plain("2024-01-31 17:30"), "--type", "x=date").hasMessageContaining("lose its time");
    }

    @Test
    void neitherTheOrderNorTheCenturyOfADateIsGuessed() {
        refusal(plain("01/02/2024")).hasMessageContainingAll("line 2, column x", "\"01/02/2024\"", "--date-order");
        assertThat(lastColumn(plain("01/02/2024"), "--date-order", "mdy")).containsExactly(LocalDate.of(2024, 1, 2));
        assertThat(lastColumn(plain("01/02/2024", "13/02/2024"))).startsWith(LocalDate.of(2024, 2, 1));
        refusal(plain("31-Jan-55")).hasMessageContaining("--first-year");
        assertThat(lastColumn(plain("31-Jan-55", "31-Jan-49"), "--first-year", "1950"))
                .containsExactly(LocalDate.of(1955, 1, 31), LocalDate.of(2049, 1, 31));
    }

    @Test
    void givenTypesOverrideInference() {
        assertThat(lastColumn(plain("1,234"), "--type", "X=text")).containsExactly("1,234");
        assertThat(lastColumn(plain("007"), "--type", "x=integer")).isEqualTo(numbers("7"));
        assertThat(lastColumn(plain("20240131"), "--type", "x=date")).containsExactly(LocalDate.of(2024, 1, 31));
        assertThat(lastColumn(pay("1.5000", "2"), "--scale", "pay=2")).isEqualTo(numbers("1.50", "2.00"));
        refusal(pay("1"), "--type", "pay=text").hasMessageContaining("cannot be both");
        refusal(pay("1"), "--type", "other=text").hasMessageContaining("no column other");
        assertThatThrownBy(() -> options("--type", "x=decimal(31)")).isInstanceOf(ParameterException.class);
    }

    @Test
    void anAppendKeepsTheTablesTypesAndLosesNoDigits() {
        known.put("pay", new CsvColumn("pay", Type.NUMBER, 4, 2));
        known.put("id", new CsvColumn("id", Type.TEXT, 5, 0));
        assertThat(rows(inspect(pay("12345")))).containsExactly(List.of("1", new BigDecimal("12345.00")));
        refusal(pay("0.125")).hasMessageContainingAll("line 2", "lose digits at scale 2");
        known.put("x", new CsvColumn("x", Type.DATETIME, 0, 0));
        refusal(plain("2024-01-31 17:30:00.5")).hasMessageContaining("lose digits");
    }
}
