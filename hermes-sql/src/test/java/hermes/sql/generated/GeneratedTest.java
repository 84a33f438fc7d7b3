package hermes.sql.generated;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.generated.Dice.Throws;
import hermes.sql.generated.Trial.Ruling;
import hermes.sql.generated.Trial.Verdict;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Generated statements on generated tables give the plain twin's answers. A round has its own seed, rows and settings,
 * and ten rounds share a schema. The folder target/generated gets a report, and a script for each round that it names.
 */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class GeneratedTest {
    private static final int FIRST_ROUND = Integer.getInteger("hermes.generated.seed", 0);
    private static final int ROUNDS = Integer.getInteger("hermes.generated.rounds", 6);
    private static final int STATEMENTS = 100;
    private static final int ROUNDS_OF_A_SCHEMA = 10;
    private static final Path FOLDER = Path.of("target", "generated");

    private final Report report = new Report();

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine) throws Exception {
        Files.createDirectories(FOLDER);
        for (int round = FIRST_ROUND; round < FIRST_ROUND + ROUNDS; round++) {
            round(engine, round);
            Files.writeString(FOLDER.resolve(engine + ".txt"), report.toString());
        }
        assertThat(report.wrong()).as("different answers in %s", report).isZero();
        assertThat(report.share(Ruling.SAME)).as("compared rows in %s", report).isGreaterThan(0.9);
    }

    private static Random random(Engine engine, long seed) {
        return new Random((2 * seed + engine.ordinal()) * 0x9E3779B97F4A7C15L);
    }

    private void round(Engine engine, int round) throws Exception {
        int number = round / ROUNDS_OF_A_SCHEMA;
        Schema schema = Schema.of(new Dice(new Throws(), random(engine, -1 - number)));
        Twins twins = Twins.of(engine, "gen" + number, schema.script(), schema.encrypted());
        Random random = random(engine, round);
        Dice dice = new Dice(new Throws(), random);
        boolean localSums = dice.oneIn(3);
        List<String> script = new ArrayList<>(schema.rows(dice));
        script.add(settings(dice, engine));
        Function<Dice, Question> grammar = choices -> Grammar.question(choices, engine, schema);
        try (Trial trial = new Trial(twins, engine, localSums)) {
            for (String sql : script) {
                trial.both(sql);
            }
            for (int i = 0; i < STATEMENTS; i++) {
                Throws choices = new Throws();
                Question question = grammar.apply(new Dice(choices, random));
                Verdict verdict = trial.ask(question, false);
                if (report.count(verdict)) {
                    Question shortest = new Shrinker(
                                    choices,
                                    grammar,
                                    other -> trial.ask(other, false).kind().equals(verdict.kind()))
                            .shortest();
                    String name = engine + "-" + round + "-" + i + ".sql";
                    report.example(name + (localSums ? ", local sums" : ""), shortest, trial.ask(shortest, false));
                    Files.writeString(
                            FOLDER.resolve(name),
                            schema.script() + String.join(";\n", script) + ";\n" + shortest.sql() + ";\n");
                } else if (verdict.ruling() == Ruling.SAME && isWorthKeeping(question, verdict, random)) {
                    script.add(question.sql());
                    Verdict again = trial.ask(question, true);
                    if (again.ruling() != Ruling.SAME) {
                        report.count(again);
                        report.example(engine + "-" + round + ", with autocommit", question, again);
                        return;
                    }
                }
            }
        }
    }

    /** Some writes run again with autocommit, so that later statements meet edited rows, but no empty tables. */
    private static boolean isWorthKeeping(Question question, Verdict verdict, Random random) {
        return random.nextInt(4) == 0
                && question.written() != null
                && verdict.plain().rows().size() > 3;
    }

    private static String settings(Dice dice, Engine engine) {
        String mode = dice.oneIn(2)
                ? "DEFAULT"
                : dice.pick(
                        "''",
                        "'TRADITIONAL'",
                        "'ANSI'",
                        "'NO_UNSIGNED_SUBTRACTION,STRICT_ALL_TABLES'",
                        "'HIGH_NOT_PRECEDENCE,NO_BACKSLASH_ESCAPES,PAD_CHAR_TO_FULL_LENGTH'",
                        engine == Engine.MYSQL ? "'ONLY_FULL_GROUP_BY'" : "'SIMULTANEOUS_ASSIGNMENT'");
        return "SET sql_mode = %s, div_precision_increment = %s"
                .formatted(mode, dice.oneIn(3) ? dice.pick("0", "2", "9", "12") : "4");
    }
}
