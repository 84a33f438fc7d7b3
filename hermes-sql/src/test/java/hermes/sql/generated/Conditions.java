package hermes.sql.generated;

import hermes.sql.generated.Value.Kind;
import java.util.List;

/** Conditions on amounts, on plain columns, and on both. */
record Conditions(Dice dice, Grammar grammar) {
    String any(Scope scope, int size) {
        return dice.part("condition", () -> switch (dice.weighted(
                6, 4, size > 0 ? 3 : 0, size > 0 ? 1 : 0, scope.nests() ? 4 : 0)) {
            case 0 -> onAmount(scope, size);
            case 1 -> onPlain(scope);
            case 2 ->
                "(%s %s %s)"
                        .formatted(
                                any(scope, size - 1), dice.pick("OR", "AND", "OR", "OR", "XOR"), any(scope, size - 1));
            case 3 -> dice.pick("(NOT (%s))", "((%s) IS NOT TRUE)").formatted(any(scope, size - 1));
            default -> grammar.subqueries().test(scope);
        });
    }

    /** With its keyword, or empty. */
    String clause(String keyword, Scope scope, List<String> given) {
        List<String> all = Scope.both(given, dice.several(keyword, 0, dice.oneIn(3) ? 2 : 1, () -> any(scope, 1)));
        return all.isEmpty() ? "" : " " + keyword + " " + String.join(" AND ", all);
    }

    String operator() {
        return dice.pick(">", "<", ">=", "<=", "=", "<>");
    }

    private String onAmount(Scope scope, int size) {
        Numbers numbers = grammar.numbers();
        Value x = numbers.any(scope, dice.oneIn(3) ? size : 0);
        return switch (dice.weighted(8, 4, 2, 2, 2, 1, 1, 1)) {
            case 0 -> "%s %s {%s}".formatted(x, operator(), numbers.constant(x));
            case 1 -> "%s %s %s".formatted(x, operator(), numbers.any(scope, size));
            case 2 -> "%s %sBETWEEN {%s} AND {%s}".formatted(x, not(), dice.pick(Schema.SMALL), numbers.constant(x));
            case 3 ->
                "%s %sIN ({%s}, {%s}, %s)"
                        .formatted(x, not(), numbers.constant(x), numbers.constant(x), dice.pick("0", "2.5", "NULL"));
            case 4 -> "%s IS %sNULL".formatted(x, not());
            case 5 -> "%s <=> %s".formatted(x, numbers.other(scope, x, 0));
            case 6 -> "'%s' %s %s".formatted(numbers.constant(x), operator(), x);
            default -> "%s %s %s".formatted(x, operator(), numbers.constant(x) + "e0");
        };
    }

    String not() {
        return dice.pick("", "", "NOT ");
    }

    private String onPlain(Scope scope) {
        List<Value> columns = scope.plain().of(Kind.LINK, Kind.NUMBER, Kind.TEXT, Kind.ENUM, Kind.DATE);
        if (columns.isEmpty()) {
            return onAmount(scope, 0);
        }
        Value x = dice.pick(columns);
        if (dice.oneIn(8)) {
            return "%s IS %sNULL".formatted(x, not());
        }
        return switch (x.kind()) {
            case TEXT -> dice.oneIn(4) ? x + " LIKE 'z%'" : x + " " + operator() + " " + dice.pick(Schema.NAMES);
            case ENUM -> x + dice.pick(" = ", " <> ") + dice.pick(Schema.GRADES);
            case DATE -> dice.oneIn(3) ? "YEAR(" + x + ") = 2024" : x + " " + operator() + " " + dice.pick(Schema.DAYS);
            default -> x + " " + operator() + " {" + (1 + dice.below(4)) + "}";
        };
    }
}
