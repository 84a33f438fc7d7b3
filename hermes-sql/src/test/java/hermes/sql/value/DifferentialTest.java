package hermes.sql.value;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random expressions on random tables give what a real server gives, or are refused. */
class DifferentialTest {
    private static final int FIRST_SEED = Integer.getInteger("hermes.value.seed", 0);
    private static final int TABLES = Integer.getInteger("hermes.value.tables", 12);
    private static final int QUESTIONS = 200;
    private static final int ROWS = 4;

    private interface Question {
        Table.Answers ask(Generator generator, Table table, int number) throws Exception;
    }

    @ParameterizedTest
    @EnumSource
    void expressions(Engine engine) throws Exception {
        compare(
                engine,
                3 * TABLES,
                (generator, table, number) ->
                        table.select(generator.term(1 + generator.below(3)), generator.below(ROWS)));
    }

    @ParameterizedTest
    @EnumSource
    void presentations(Engine engine) throws Exception {
        compare(
                engine,
                TABLES / 2,
                (generator, table, number) -> table.select(generator.presentation(), generator.below(ROWS)));
    }

    @ParameterizedTest
    @EnumSource
    void aggregates(Engine engine) throws Exception {
        compare(engine, TABLES, (generator, table, number) -> {
            boolean spread = generator.oneIn(4);
            String name = spread
                    ? generator.pick("STD", "STDDEV", "STDDEV_POP", "STDDEV_SAMP", "VARIANCE", "VAR_POP", "VAR_SAMP")
                    : generator.pick("SUM", "AVG", "SUM", "AVG", "COUNT", "MIN", "MAX");
            Term operand = generator.term(generator.below(3));
            return table.aggregate(name, !spread && generator.oneIn(4), operand, 1 + generator.below(ROWS), false);
        });
    }

    @ParameterizedTest
    @EnumSource
    void storing(Engine engine) throws Exception {
        compare(engine, TABLES / 2, (generator, table, number) -> {
            if (number % 40 == 0) {
                table.target(generator.exactType());
            }
            Term source = generator.oneIn(4) ? generator.string() : generator.term(generator.below(3));
            return table.store(source, generator.below(ROWS), generator.oneIn(2));
        });
    }

    private static void compare(Engine engine, int tables, Question question) throws Exception {
        List<String> differences = new ArrayList<>();
        int refused = 0;
        for (int seed = FIRST_SEED; seed < FIRST_SEED + tables; seed++) {
            Generator generator = new Generator(seed);
            List<String> columns = generator.columns(12);
            List<List<String>> rows = generator.rows(ROWS);
            try (Table table = new Table(engine, generator.modes(), generator.divisionDigits(), columns, rows)) {
                for (int number = 0; number < QUESTIONS; number++) {
                    Table.Answers answers = question.ask(generator, table, number);
                    if (answers.hermes().refused()) {
                        refused++;
                    } else if (!answers.agree()) {
                        differences.add("seed " + seed + ": " + answers + " on " + columns + rows + "\n");
                    }
                }
            }
        }
        assertThat(String.join("", differences)).isEmpty();
        assertThat(refused).as("refusals, which must not hide differences").isLessThan(tables * QUESTIONS / 7);
    }
}
