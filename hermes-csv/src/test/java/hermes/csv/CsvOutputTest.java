package hermes.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CsvOutputTest extends FileFixture {
    private static String line(boolean raw, Object... cells) {
        StringBuilder out = new StringBuilder();
        new CsvOutput(out, raw).row(Arrays.asList(cells));
        return out.toString();
    }

    @Test
    void cellsAreQuotedOnlyWhereTheyNeedIt() {
        assertThat(line(
                        false,
                        new BigDecimal("-1E-7"),
                        -5L,
                        null,
                        "",
                        "a\"b",
                        "a;b",
                        LocalDateTime.of(2024, 1, 2, 3, 4)))
                .isEqualTo("-0.0000001,-5,,\"\",\"a\"\"b\",\"a;b\",2024-01-02 03:04:00\r\n");
    }

    @Test
    void formulasAreNeutralisedUnlessRaw() {
        assertThat(line(false, "=1+1", "+1", "-1", "@a", " =1", "\tx", "a=1"))
                .isEqualTo("'=1+1,'+1,'-1,'@a,' =1,\"'\tx\",a=1\r\n");
        assertThat(line(true, "=1+1")).isEqualTo("=1+1\n");
    }

    @Test
    void rawOutputLoadsBackToTheSameRows() {
        Random random = new Random(2);
        String alphabet = "ab1=-'`\",;|\t\r\n é";
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(6), 0, alphabet.length()).forEach(c -> text.append(alphabet.charAt(c)));
            rows.add(Arrays.asList(
                    BigDecimal.valueOf(random.nextLong(), 3),
                    i % 7 == 0 ? null : text.toString(),
                    LocalDate.ofEpochDay(random.nextInt(30_000)),
                    LocalDateTime.of(2024, 1, 1, 0, 0).plusNanos(1000L * random.nextInt())));
        }
        StringBuilder out = new StringBuilder();
        CsvOutput output = new CsvOutput(out, true);
        output.row(List.of("pay", "a;`b\"", "day", "moment"));
        rows.forEach(output::row);
        assertThat(rows(inspect(out.toString()))).isEqualTo(rows);
    }
}
