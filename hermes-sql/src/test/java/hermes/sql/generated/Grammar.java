package hermes.sql.generated;

import hermes.sandbox.Engine;

/** Makes one statement. Its parts call each other through this. */
record Grammar(Dice dice, Engine engine, boolean writing) {
    static Question question(Dice dice, Engine engine, Schema schema) {
        boolean writing = dice.oneIn(5);
        Question.Manner manner = Question.Manner.values()[dice.weighted(13, 2, 1)];
        Grammar grammar = new Grammar(dice, engine, writing);
        if (writing) {
            return dice.part("write", () -> new Writes(dice, grammar, schema).any(manner));
        }
        Selects.Query query = grammar.selects().statement(Scope.over(schema.sources(), dice.weighted(4, 5, 1)));
        return new Question(query.sql(), query.outputs(), query.ordered(), null, manner, "");
    }

    boolean mysql() {
        return engine == Engine.MYSQL;
    }

    Numbers numbers() {
        return new Numbers(dice, this);
    }

    Conditions conditions() {
        return new Conditions(dice, this);
    }

    Subqueries subqueries() {
        return new Subqueries(dice, this);
    }

    Joins joins() {
        return new Joins(dice, this);
    }

    Selects selects() {
        return new Selects(dice, this, "c");
    }
}
