package hermes.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.csv.CsvColumn.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest extends FileFixture {
    private static final String CLEAN = "id,work_site,pay\n1,Zürich,1200.50\n2,\"Dock\n4\",-3\n3,,\n";
    private static final List<List<Object>> ROWS = List.of(
            List.of(new BigDecimal("1"), "Zürich", new BigDecimal("1200.50")),
            List.of(new BigDecimal("2"), "Dock\n4", new BigDecimal("-3.00")),
            Arrays.asList(new BigDecimal("3"), null, null));

    static Stream<String> savedForms() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN + "\032",
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(',', ';').replace('.', ','),
                "sep=:\n" + CLEAN.replace(',', ':'),
                CLEAN.replace(",", " , "),
                CLEAN.replace("id,work_site,pay", "ID, Work  Site ,PAY"),
                "Pay\n\n" + CLEAN,
                "Payroll, first quarter\nSaved:,2024-01-31,\n,,\n" + CLEAN + ",,\n\n",
                CLEAN.replace("\n3", "\n\n,,\nid,work_site,pay\n3"),
                ",id,work_site,pay,,\n,1,Zürich,1200.50,,\n,2,\"Dock\n4\",-3,,\n,3,,,,\n",
                "id,work_site,pay\n1,Zürich,1200.50,\n2,\"Dock\n4\",-3,\n3,,,\n",
                "\"id\",\"work_site\",\"pay\"\n\"1\",\"Zürich\",\"1200.50\"\n"
                        + "\"2\",\"Dock\n4\",\"-3\"\n\"3\",\"\",\"\"");
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void aFileGivesTheSameRowsHoweverItIsSaved(String text) {
        CsvFile file = inspect(text);
        assertThat(rows(file)).isEqualTo(ROWS);
        assertThat(file.columns())
                .containsExactly(
                        new CsvColumn("id", Type.NUMBER, 1, 0),
                        new CsvColumn("work_site", Type.TEXT, 6, 0),
                        new CsvColumn("pay", Type.NUMBER, 6, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void unicodeIsRecognisedWithAndWithoutAMark(String name) {
        Charset charset = Charset.forName(name);
        assertThat(rows(inspect(CLEAN.getBytes(charset)))).isEqualTo(ROWS);
        assertThat(rows(inspect(("\uFEFF" + CLEAN).getBytes(charset)))).isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-32LE", "UTF-32BE"})
    void utf32IsRecognisedByItsMark(String name) {
        assertThat(rows(inspect(("\uFEFF" + CLEAN).getBytes(Charset.forName(name)))))
                .isEqualTo(ROWS);
    }

    @Test
    void charactersSurviveBufferBoundaries() {
        String site = "é€😀".repeat(30_000);
        CsvFile file = inspect("pay,site\n1," + site);
        assertThat(rows(file).get(0).get(1)).isEqualTo(site);
        assertThat(file.columns().get(1).precision()).isEqualTo(90_000);
    }

    @Test
    void aCodePageIsNeverGuessed() {
        byte[] bytes = CLEAN.getBytes(ISO_8859_1);
        refusal(bytes).hasMessageContainingAll("line 2, column work_site", "\"Zürich\"", "--encoding");
        assertThat(rows(inspect(bytes, "--encoding", "windows-1252"))).isEqualTo(ROWS);
        refusal("id,pay\n1,£777".getBytes(ISO_8859_1))
                .hasMessageContainingAll("line 2, column pay", "--encoding")
                .hasMessageNotContaining("777");
    }

    @Test
    void whatIsNoTableIsNamed() {
        refusal("").hasMessageContaining("empty");
        refusal(" \n\n").hasMessageContaining("empty");
        refusal("PK\003\004rest").hasMessageContaining(".xlsx");
        refusal(new byte[100]).hasMessageContaining("binary");
        refusal("id,pay\n1,5\0\n").hasMessageContainingAll("line 2", "NUL");
        refusal(CLEAN, "--header-line", "99").hasMessageContaining("--header-line");
        assertThat(rows(inspect("id,pay\n"))).isEmpty();
    }

    @Test
    void aSkippedTitleIsNotedAndLinesKeepTheirNumbers() {
        CsvFile file = inspect("Payroll\n\n" + CLEAN);
        assertThat(file.notes()).singleElement().asString().contains("line 3", "title");
        refusal("Payroll\n\n" + CLEAN + "4,x,y").hasMessageContaining("line 8");
        assertThat(rows(inspect("\"Q1\" payroll\n" + CLEAN, "--header-line", "2")))
                .isEqualTo(ROWS);
    }

    @Test
    void dataIsNeverTakenForAHeaderOrATitle() {
        refusal("1,Sales,777\n2,Legal,888\n")
                .hasMessageContainingAll("line 1", "--header NAME")
                .hasMessageNotContaining("777");
        refusal("Sales,777\ndept,pay\nLegal,888\n").hasMessageContainingAll("line 1", "--header-line 2");
        refusal("dept,pay\nSales,777\n", "--header-line", "2").hasMessageNotContaining("777");
        refusal("Alice 777\nBob 888\n").hasMessageNotContaining("777");
        assertThat(lastColumn("7,\"\"\n", "--header", "pay,note")).containsExactly("");
        refusal("Sales;777\nLegal;888\n", "--separator", "tab").hasMessageNotContaining("777");
        assertThat(lastColumn("Sales|7|\nLegal|8|\n", "--header", "dept,pay"))
                .containsExactly(new BigDecimal("7"), new BigDecimal("8"));
    }

    @Test
    void headersMustNameEveryColumnOnce() {
        refusal("id,Base Salary\n1,5\n").hasMessageContainingAll("no column pay", "id, base_salary");
        refusal("pay,Dept,DEPT\n1,a,b\n").hasMessageContaining("columns 2 and 3 are both named dept");
        refusal("id,,pay\n1,a,5\n").hasMessageContainingAll("line 2, column 2", "empty header");
        assertThat(rows(inspect("id,,pay\n1,a,5\n", "--header-line", "1", "--header", "id,dept,pay")))
                .containsExactly(List.of(BigDecimal.ONE, "a", new BigDecimal("5")));
        assertThat(CsvColumn.normalise(" A`b;'C\" d ")).isEqualTo("a`b;'c\"_d");
    }

    @Test
    void rowsOutOfLineAreRefused() {
        refusal("pay,dept\n1,a\n2\n").hasMessageContainingAll("line 3, column 2", "--pad-rows");
        assertThat(lastColumn("pay,dept\n1,a\n2\n", "--pad-rows")).containsExactly("a", null);
        refusal("id,pay\n1,5\n2,1,777\n3,6\n").hasMessageContaining("line 3").hasMessageNotContaining("777");
        refusal("id,pay,note\n1,12,5,\n2,7,\n").hasMessageContainingAll("line 2", "4 cells");
        refusal("dept,pay,note\na,1,234,\nb,2,500,\n").hasMessageContainingAll("line 2", "4 cells");
    }

    @Test
    void strayQuotesDoNotSwallowRowsUnnoticed() {
        refusal("pay,note\n1,\"open\n2,b\n").hasMessageContainingAll("line 2, column 2", "never closed");
        refusal("pay\tnote\n1\t\"A\" wing\n").hasMessageContainingAll("line 2, column 2", "--no-quotes");
        assertThat(lastColumn("pay\tnote\n1\t\"A\" wing\n", "--no-quotes")).containsExactly("\"A\" wing");
        for (String swallowed : List.of("pay,note\n1,\"a\n2,b\n3,12\"\n", "note,pay\n\"a,1\nb\",2\n")) {
            refusal(swallowed).hasMessageContainingAll("line 2", "--no-quotes", "--trust-quotes");
            assertThat(rows(inspect(swallowed, "--trust-quotes"))).hasSize(1);
        }
        assertThat(inspect("pay,note\n1,\"Main Street, 4\nSpringfield, IL\"\n").notes())
                .singleElement()
                .asString()
                .contains("line 2", "look like rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total,,15", "3,TOTAL:,15", "Sales total,,15", ",,15"})
    void aTotalIsNeitherAddedNorDroppedUnasked(String footer) {
        String text = "id,dept,pay\n1,Total Rewards,7\n2,Legal,8\n" + footer;
        refusal(text).hasMessageContainingAll("line 4", "--skip-line 4 ", "--keep-totals");
        assertThat(lastColumn(text, "--skip-line", "4")).containsExactly(new BigDecimal("7"), new BigDecimal("8"));
        assertThat(rows(inspect(text, "--keep-totals"))).hasSize(3);
        refusal("id,dept,pay\n1,Legal,15\n" + footer).hasMessageContaining("--skip-line 3 ");
    }

    @Test
    void oversizedRowsAreRefused() {
        refusal("pay,note\n1," + "x".repeat(1_000_001)).hasMessageContainingAll("line 2", "1000000 characters");
        refusal("pay" + ",c".repeat(1000)).hasMessageContaining("limit is 1000");
        refusal("pay" + ",c".repeat(20_000)).hasMessageContaining("1000 columns");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,pay\n1,6\n", "id,pay\n", "id,pay\n1,5\n2,5\n", "id,pay\n1,x\n", "id,pay\n1,5.5\n"})
    void aFileThatChangesBetweenThePassesIsAnError(String changed) {
        CsvFile file = inspect("id,pay\n1,5\n");
        write(changed.getBytes(UTF_8));
        assertThatThrownBy(() -> rows(file)).hasMessageContaining("changed while");
    }

    @Test
    @Timeout(20)
    void aPipeIsReadLikeAFile() throws Exception {
        Path pipe = folder.resolve("file.csv");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        CompletableFuture<Path> writer =
                CompletableFuture.supplyAsync(() -> write((CLEAN + "4,x,1\n".repeat(20_000)).getBytes(UTF_8)));
        try (CsvFile file = CsvFile.inspect(pipe, new CsvOptions(), secrets, known)) {
            assertThat(rows(file))
                    .hasSize(20_003)
                    .startsWith(ROWS.get(0))
                    .endsWith(List.of(new BigDecimal(4), "x", new BigDecimal("1.00")));
            assertThat(namelessSpool()).hasSizeGreaterThan(100_000).doesNotContain("4,x,1");
        }
        writer.join();
    }

    private static String namelessSpool() throws IOException {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            for (Path descriptor : descriptors.toList()) {
                if (Files.exists(descriptor)
                        && Files.readSymbolicLink(descriptor).toString().endsWith(".spool (deleted)")) {
                    return Files.readString(descriptor, ISO_8859_1);
                }
            }
        }
        throw new AssertionError("no spool is open");
    }
}
