package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Groups of text are those of the column's collation, however long the values are. */
@ParameterizedClass
@EnumSource(Engine.class)
class GroupTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    GroupTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    @ParameterizedTest
    @CsvSource({"TEXT, 1100", "TEXT, 0", "VARCHAR(400), 350", "VARCHAR(255), 250", "LONGTEXT, 20000"})
    void valuesThatDifferLateAreApartAndEqualOnesTogether(String type, int prefix) throws SQLException {
        List<String> collations = sql(sandbox, "SELECT VERSION()").get(0).get(0).contains("MariaDB")
                ? List.of("utf8mb4_general_ci", "utf8mb4_bin", "utf8mb4_uca1400_as_cs", "latin1_german2_ci")
                : List.of("utf8mb4_0900_ai_ci", "utf8mb4_bin", "utf8mb4_unicode_ci", "latin1_german2_ci");
        List<String> endings = List.of("a", "b", "\u00e1", "A", "a ", "a", "\u00df", "ss", "b", "a\t");
        for (String collation : collations) {
            List<Column> columns =
                    List.of(new Column.Plain("g", type + " COLLATE " + collation), new Column.Encrypted("v", 0));
            for (int half = 0; half < 2; half++) {
                (half == 0 ? hermes.load("words") : hermes.load("words").append())
                        .rows(
                                columns,
                                IntStream.range(5 * half, 5 * half + 5)
                                        .mapToObj(i -> List.of("\u00df".repeat(prefix) + endings.get(i), 1 << i))
                                        .iterator());
            }
            // The oracle compares whole values, and sorts only the count of those that are smaller.
            List<List<String>> expected = sql(
                    sandbox,
                    "SELECT SUM(1 << (row_id - 1)) FROM (SELECT row_id, (SELECT COUNT(*) FROM words AS b"
                            + " WHERE b.g < a.g) AS place FROM words AS a) AS ranked GROUP BY place ORDER BY place");
            EncryptedTable table = hermes.table("words");
            List<List<String>> sums = Servers.sums(table.sum(SumQuery.of().groupBy("g")));
            table.drop();
            assertThat(sums).as(collation).map(group -> group.subList(1, 2)).isEqualTo(expected);
            assertThat(sums).allMatch(group -> endings.contains(group.get(0).substring(prefix)));
        }
    }

    @Test
    void longBytesAreGroupedWholeAndWhatCannotBeSortedIsRefused() throws SQLException {
        String start = "0x" + "00".repeat(2000);
        hermes.load("bytes")
                .rows(
                        List.of(
                                new Column.Plain("b", "BLOB"),
                                new Column.Plain("huge", "LONGTEXT"),
                                new Column.Plain("j", "JSON"),
                                new Column.Encrypted("v", 0)),
                        List.of(
                                        List.of(start + "01", "", "[1]", 1),
                                        List.of(start + "02", "", "[2]", 10),
                                        List.of(start + "01", "x".repeat(65_536), "[1]", 100))
                                .iterator());
        EncryptedTable table = hermes.table("bytes");
        assertThat(Servers.sums(table.sum(SumQuery.of().groupBy("b"))))
                .map(group -> group.get(1))
                .containsExactly("101", "10");
        assertThat(table.sumSql(SumQuery.of().groupBy("b"))).startsWith("-- ").contains("max_sort_length >= 128064");
        assertThatThrownBy(() -> table.sum(SumQuery.of().groupBy("huge")))
                .hasMessageContaining("more than 65535 characters");
        assertThat(table.sum(SumQuery.of().where("row_id < ?", 3).groupBy("huge", "b")))
                .hasSize(2);
        assertThat(Servers.sums(table.sum(SumQuery.of().groupBy("j"))))
                .map(group -> group.get(1))
                .containsExactly("101", "10");
        table.insert(Map.of("j", "[1.0]"));
        if (table.columns().contains(new Column.Plain("j", "json"))) {
            assertThatThrownBy(() -> table.sum(SumQuery.of().groupBy("j"))).hasMessageContaining("spelt differently");
        } else {
            assertThat(table.sum(SumQuery.of().groupBy("j"))).hasSize(3);
        }
    }
}
