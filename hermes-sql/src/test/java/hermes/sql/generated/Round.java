package hermes.sql.generated;

import hermes.sandbox.Engine;
import hermes.sql.generated.Dice.Throws;
import hermes.sql.generated.Trial.Ruling;
import hermes.sql.generated.Trial.Verdict;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Layout;
import hermes.sql.twin.Twins;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A hundred statements on one set of rows, under one choice of settings. Its number decides them all. */
final class Round {
    private static final int STATEMENTS = 100;

    private static final List<String> KINDS =
            Chosen.among("hermes.generated.kinds", List.of("reads", "watched", "writes"));

    /** Far beyond this, MariaDB takes minutes to plan a query even on the plain twin. */
    private static final int MOST_SOURCES = 8;

    /** Protecting a table takes seconds. */
    static final int ROUNDS_OF_A_SCHEMA = 10;

    private final Engine engine;
    private final Layout layout;
    private final int number;
    private final Report report;
    private final Schema schema;
    private final Random random;
    private final boolean localSums;
    private final List<String> rows;
    private final List<String> history = new ArrayList<>();

    Round(Engine engine, Layout layout, int number, Report report) {
        this.engine = engine;
        this.layout = layout;
        this.number = number;
        this.report = report;
        schema = Schema.of(new Dice(new Throws(), random(-1 - number / ROUNDS_OF_A_SCHEMA)), layout);
        random = random(number);
        Dice dice = new Dice(new Throws(), random);
        localSums = dice.oneIn(3);
        rows = schema.rows(dice);
        history.add(settings(dice));
    }

    private Random random(long seed) {
        return new Random((4 * seed + 2 * engine.ordinal() + layout.ordinal()) * 0x9E3779B97F4A7C15L);
    }

    private String settings(Dice dice) {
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
                .formatted(mode, dice.oneIn(3) ? dice.pick("1", "2", "9", "12") : "4");
    }

    /** Packed tables are made anew with their rows, which then lie in several packs. */
    void run(boolean first, boolean last) throws Exception {
        boolean packs = layout == Layout.PACKS;
        Twins twins = packs
                ? Twins.of(engine, "genp" + number, schema.script() + String.join(";\n", rows))
                : Twins.of(engine, "genc" + number / ROUNDS_OF_A_SCHEMA, schema.script());
        if (packs || first) {
            layout.encrypt(twins, schema.encrypted());
        }
        try (Trial trial = new Trial(twins, engine, localSums)) {
            for (String sql : Scope.both(packs ? List.of() : rows, history)) {
                trial.both(sql);
            }
            int asked = 0;
            while (asked < STATEMENTS && ask(trial, asked)) {
                asked++;
            }
        }
        if (packs || last) {
            twins.drop();
        }
    }

    /** Gives whether the twins still have the same rows. */
    private boolean ask(Trial trial, int index) throws IOException {
        Throws choices;
        Question question;
        do {
            choices = new Throws();
            question = question(new Dice(choices, random));
        } while (question.text().split("FROM |JOIN ", -1).length > MOST_SOURCES + 1);
        boolean keep = random.nextInt(4) == 0 && question.written() != null;
        if (!KINDS.contains(question.written() != null ? "writes" : question.watched() ? "watched" : "reads")) {
            return true;
        }
        Verdict verdict;
        try {
            verdict = trial.ask(question, false);
        } catch (IllegalStateException broken) {
            throw new IllegalStateException(report.script(number + "-" + index, script(), question), broken);
        }
        if (report.count(verdict)) {
            Question shortest = new Shrinker(
                            choices,
                            this::question,
                            other -> trial.ask(other, false).kind().equals(verdict.kind()))
                    .shortest();
            record(index, shortest, trial.ask(shortest, false));
        }
        // Some writes run again with autocommit, so that later statements meet edited rows, but no empty tables.
        if (keep && verdict.ruling() == Ruling.SAME && verdict.plain().rows().size() > 3) {
            Verdict again = trial.ask(question, true);
            if (again.ruling() != Ruling.SAME) {
                report.count(again);
                record(index, question, again);
                return false;
            }
            history.add(Question.withoutParameters(question.toString()));
        }
        return true;
    }

    private Question question(Dice dice) {
        return Grammar.question(dice, engine, schema);
    }

    private String script() {
        return schema.script() + String.join(";\n", Scope.both(rows, history)) + ";\n";
    }

    private void record(int index, Question question, Verdict verdict) throws IOException {
        report.example(number + "-" + index + (localSums ? "-local" : ""), script(), question, verdict);
    }
}
