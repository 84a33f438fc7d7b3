package hermes.sql.generated;

import static hermes.sql.generated.Value.number;

import hermes.sql.generated.Value.Kind;
import java.util.List;

/** Window functions. Those that tell tied rows apart come only with an order that has no ties. */
record Windows(Dice dice, Grammar grammar) {
    Value any(Scope around) {
        Scope scope = around.withDepth(0);
        Value x = grammar.numbers().any(scope, dice.weighted(4, 1));
        List<Value> keys = scope.of(Kind.LINK, Kind.TEXT, Kind.ENUM, Kind.DATE, Kind.NUMBER);
        String partition = !keys.isEmpty() && dice.oneIn(2) ? "PARTITION BY " + dice.pick(keys) + " " : "";
        Value key = !keys.isEmpty() && dice.oneIn(3)
                ? dice.pick(keys)
                : grammar.numbers().any(scope, 0);
        // A number would be read as a position.
        String order = partition + "ORDER BY " + (key.sql().equals("1") ? "NULL" : key) + dice.pick("", " DESC");
        String aggregate = dice.pick("SUM", "SUM", "AVG", "MIN", "MAX") + "(" + x + ")";
        boolean total = scope.identity() != null && !scope.identity().isEmpty();
        String strict = total ? order + ", " + Value.list(scope.identity()) : "";
        int tiebroken = total ? 2 : 0;
        Value window = switch (dice.weighted(3, 2, 2, 1, 1, tiebroken, tiebroken, tiebroken)) {
            // MariaDB gives a running MIN or MAX of a partition if another window sorts by the same value.
            case 0 ->
                number(
                        (grammar.mysql() ? aggregate : aggregate.replaceFirst("^M..", "SUM")) + " OVER ("
                                + partition.strip() + ")",
                        x);
            case 1 -> number(aggregate + " OVER (" + order + ")", x);
            case 2 -> number(dice.pick("RANK()", "DENSE_RANK()", "COUNT(" + x + ")") + " OVER (" + order + ")");
            case 3 -> number("(%s %s SUM(%1$s) OVER (%s))".formatted(x, dice.pick("-", "/"), partition.strip()), x);
            case 4 ->
                number(dice.pick("CUME_DIST", "PERCENT_RANK") + "() OVER (" + order + ")")
                        .as(Kind.REAL);
            case 5 -> number(dice.pick("ROW_NUMBER()", "NTILE(3)") + " OVER (" + strict + ")");
            case 6 -> number(aggregate + " OVER (" + strict + frame() + ")", x);
            default -> {
                String function = dice.pick(
                        "LAG(%s)", "LEAD(%s)", "LAG(%s, 2)", "FIRST_VALUE(%s)", "LAST_VALUE(%s)", "NTH_VALUE(%s, 2)");
                yield number(
                        function.formatted(x) + " OVER (" + strict + (function.contains("VALUE") ? frame() : "") + ")",
                        x);
            }
        };
        return window.sql().matches("AVG.*|.* / SUM.*") ? window.as("[" + window + "]") : window;
    }

    private String frame() {
        return dice.pick(
                "",
                " ROWS UNBOUNDED PRECEDING",
                " ROWS BETWEEN 2 PRECEDING AND CURRENT ROW",
                " ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING",
                " ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
                " ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING");
    }
}
