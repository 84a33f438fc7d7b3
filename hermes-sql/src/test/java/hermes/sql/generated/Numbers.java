package hermes.sql.generated;

import static hermes.sql.generated.Value.number;

import hermes.sql.generated.Value.Kind;
import java.util.List;

/** Expressions that give exact numbers. The tests of {@code value} go deeper into arithmetic; these vary its place. */
record Numbers(Dice dice, Grammar grammar) {
    Value any(Scope scope, int size) {
        return dice.part("number", () -> size == 0 ? leaf(scope) : compound(scope, size - 1));
    }

    /** A constant to meet this value. It is marked only if the server must not hear it. */
    String constant(Value beside) {
        return dice.pick(beside.secret() && !dice.oneIn(3) ? Schema.MARKED : Schema.SMALL);
    }

    private Value leaf(Scope scope) {
        if (scope.rows() != null && (scope.of(Kind.NUMBER).isEmpty() || !dice.oneIn(5))) {
            return aggregate(scope.rows());
        }
        List<Value> choices = dice.oneIn(5) || scope.secrets().isEmpty() ? scope.of(Kind.NUMBER) : scope.secrets();
        choices = choices.isEmpty() ? scope.of(Kind.LINK) : choices;
        return choices.isEmpty() ? number("1") : dice.pick(choices).as(Kind.NUMBER);
    }

    Value aggregate(Scope rows) {
        Value of = any(rows.withDepth(0), dice.weighted(5, 3, 1));
        return switch (dice.weighted(10, 4, 3, 3, 1, 1, 1, 1)) {
            case 0 -> number("SUM(" + of + ")", of);
            case 1 -> number("[AVG(" + of + ")]", of);
            case 2 -> number("MAX(" + of + ")", of);
            case 3 -> number("MIN(" + of + ")", of);
            case 4 -> number("COUNT(*)");
            case 5 -> number("COUNT(" + of + ")");
            case 6 -> number("COUNT(DISTINCT " + of + ")");
            default ->
                number(dice.pick("SUM(DISTINCT %s)", "[AVG(DISTINCT %s)]").formatted(of), of);
        };
    }

    private Value compound(Scope scope, int size) {
        int form = dice.weighted(6, 4, 5, 2, 4, 3, 3, 1, scope.nests() ? 3 : 0);
        if (form == 8) {
            return grammar.subqueries().scalar(scope);
        }
        Value x = any(scope, size);
        return switch (form) {
            case 0 -> x;
            case 1 -> binary("(%s " + dice.pick("+", "-") + " %s)", x, other(scope, x, size));
            case 2 -> binary("(%s * %s)", x, factor(scope, size));
            case 3 ->
                binary(dice.oneIn(3) ? dice.pick("(%s DIV %s)", "(%s %% %s)") : "[(%s / %s)]", x, divisor(scope, size));
            case 4 -> choice(scope, x, size);
            case 5 ->
                binary(
                        dice.pick("COALESCE", "IFNULL", "GREATEST", "LEAST", "NULLIF") + "(%s, %s)",
                        x,
                        other(scope, x, size));
            case 6 -> number(function().formatted(x), x);
            default -> number("(" + grammar.conditions().any(scope, 0) + ")");
        };
    }

    private String function() {
        return dice.pick(
                "ROUND(%s, 1)",
                "ROUND(%s, 2)",
                "ROUND(%s)",
                "ROUND(%s, -2)",
                "TRUNCATE(%s, 1)",
                "ABS(%s)",
                "(-%s)",
                "FLOOR(%s)",
                "CEIL(%s)",
                "SIGN(%s)",
                "CAST(%s AS DECIMAL(40,3))");
    }

    private static Value binary(String form, Value left, Value right) {
        return number(form.formatted(left, right), left, right);
    }

    Value other(Scope scope, Value beside, int size) {
        return dice.oneIn(2) ? any(scope, size) : number(constant(beside));
    }

    /** The server may hear a factor, so none is marked. */
    private Value factor(Scope scope, int size) {
        return switch (dice.weighted(3, 3, 1, 2)) {
            case 0 -> number(dice.pick("2", "1.1", "0.075", "-1", "100"));
            case 1 -> any(scope.rows() == null ? scope.plain() : scope, 0);
            case 2 -> {
                Value share = any(scope, 0);
                yield number("(1 - " + share + ")", share);
            }
            default -> any(scope, size);
        };
    }

    /** In a strict write a zero is an error, but only on the rows that the server happens to try. */
    private Value divisor(Scope scope, int size) {
        if (!dice.oneIn(2)) {
            return number(dice.pick("3", "12", "100", "7.0"));
        }
        Value divisor = any(scope, size);
        return grammar.writing() || dice.oneIn(2) ? divisor.as("NULLIF(" + divisor + ", 0)") : divisor;
    }

    private Value choice(Scope scope, Value x, int size) {
        // Both servers can look for the wrong group's aggregate in a subquery, outside HAVING.
        String test = grammar.conditions().any(scope.rows() == null ? scope : scope.withDepth(0), 0);
        Value y = other(scope, x, size);
        List<Value> grades = scope.of(Kind.ENUM);
        return number(
                switch (dice.weighted(3, 3, 2, 1, grades.isEmpty() ? 0 : 1)) {
                    case 0 -> "IF(%s, %s, %s)".formatted(test, x, y);
                    case 1 -> "CASE WHEN %s THEN %s ELSE 0 END".formatted(test, x);
                    case 2 -> "CASE WHEN %s THEN %s END".formatted(test, x);
                    case 3 ->
                        "CASE WHEN %s THEN %s WHEN %s THEN %s END"
                                .formatted(test, x, grammar.conditions().any(scope, 0), y);
                    default -> "CASE %s WHEN 'low' THEN %s WHEN 'high' THEN %s END".formatted(grades.get(0), x, y);
                },
                x);
    }
}
