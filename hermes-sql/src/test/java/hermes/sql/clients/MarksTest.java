package hermes.sql.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Tap;
import java.math.BigDecimal;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The searches that find no mark behind the proxy do find each form of one that is plaintext. */
class MarksTest {
    @ParameterizedTest
    @EnumSource
    void aMarkIsHeardAsTextAndAsEachBoundType(Engine engine) throws Exception {
        Books books = Books.of(engine);
        Tap tap = books.stage().tap();
        List<Object> marks = List.of(
                91827001,
                -91827002,
                91827003L,
                -91827004L,
                91827005.5,
                -91827006.0,
                91827008f,
                new BigDecimal("91827009.25"),
                "91827010",
                "91827011".getBytes(UTF_8));
        for (String driver : List.of("mysql", "mysql?useServerPrepStmts=true", "mariadb?useServerPrepStmts=true")) {
            tap.take();
            try (Connection connection = books.plain().connect(driver)) {
                assertThat(Seen.of(connection, "DO ?", 91828000)).isEqualTo("count 0");
                assertThat(Marks.sent(tap.take())).isEmpty();
                for (Object mark : marks) {
                    assertThat(Seen.of(connection, "DO ?", mark)).isEqualTo("count 0");
                    assertThat(Marks.sent(tap.take()))
                            .as("%s from %s", mark, driver)
                            .isNotEmpty();
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aMarkIsFoundInAFileAsEachTypeAndSign(Engine engine) throws Exception {
        Books books = Books.of(engine);
        List<String> forms = List.of("INT", "BIGINT", "DECIMAL(10,2)", "DECIMAL(12,2)", "DOUBLE", "TEXT");
        try (Connection connection = books.plain().connect("mysql")) {
            for (String type : forms) {
                Seen.rows(connection, "CREATE TABLE form (amount " + type + ")");
                try {
                    Seen.rows(connection, "INSERT INTO form VALUES (91828000), (91827010)");
                    assertThat(books.marksInFile(books.plain(), "form"))
                            .as(type)
                            .isOne();
                    Seen.rows(connection, "INSERT INTO form VALUES (-91827015)");
                    assertThat(books.marksInFile(books.plain(), "form"))
                            .as(type)
                            .isGreaterThan(1);
                } finally {
                    Seen.rows(connection, "DROP TABLE form");
                }
            }
        }
    }

    @Test
    void whatIsRandomInALoginOrACellIsNoMark() {
        String proof = "app\0\24" + "91827".repeat(4);
        String cell = "X'C1" + "91827".repeat(18) + "0000'";
        assertThat(Marks.sent(proof + "\4_pid\00591827" + cell)).isEmpty();
        assertThat(Marks.sent(proof + "91827001" + cell + "91827002")).hasSize(2);
    }
}
