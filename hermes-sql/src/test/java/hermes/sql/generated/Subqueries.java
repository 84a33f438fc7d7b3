package hermes.sql.generated;

import hermes.sql.generated.Joins.From;
import hermes.sql.generated.Value.Kind;
import java.util.List;

/** Subqueries in expressions, of which half are correlated. */
record Subqueries(Dice dice, Grammar grammar) {
    /** @param sql from its FROM to the end of its WHERE */
    private record Rows(String sql, Scope scope) {
        Scope whole() {
            return new Scope(List.of(), List.of(), scope, scope.tables(), 0);
        }
    }

    private Rows rows(Scope around, boolean correlated) {
        Scope inner = Scope.over(around.tables(), around.depth() - 1);
        From from = dice.oneIn(5) ? grammar.joins().any(inner) : grammar.joins().single(inner);
        List<String> tests = from.conditions();
        // An aggregate of outer columns alone would belong to the outer query.
        Scope outer = new Scope(around.columns(), null, null, List.of(), 0);
        for (int i = 0; correlated && !outer.columns().isEmpty() && i < (i == 1 && dice.oneIn(4) ? 2 : 1); i++) {
            tests = Scope.both(tests, List.of(grammar.joins().link(from.scope(), outer)));
        }
        return new Rows(
                " FROM " + from.sql() + grammar.conditions().clause("WHERE", from.scope(), tests), from.scope());
    }

    Value scalar(Scope around) {
        return dice.part("scalar", () -> {
            Rows rows = rows(around, dice.oneIn(2));
            if (!dice.oneIn(5)) {
                Value value = grammar.numbers().any(rows.whole(), dice.weighted(3, 1));
                // Beside a DISTINCT aggregate of no rows, MySQL gives the others of the outer row before.
                String sql = grammar.mysql() && value.sql().split("(SUM|AVG|COUNT|MIN|MAX)\\(", -1).length > 2
                        ? value.sql().replace("(DISTINCT ", "(")
                        : value.sql();
                return value.as("(SELECT " + sql + rows.sql() + ")");
            }
            Value value = grammar.numbers().any(rows.scope(), 0);
            String order = dice.oneIn(2) ? grammar.numbers().any(rows.scope(), 0) + " DESC, " : "";
            return value.as("(SELECT %s%s ORDER BY %s1%s LIMIT 1)"
                    .formatted(value, rows.sql(), order.replaceFirst("^1 .*", ""), dice.pick("", " DESC")));
        });
    }

    String test(Scope around) {
        Conditions conditions = grammar.conditions();
        int form = dice.weighted(5, 3, 2, 2, 2, 1);
        Value x = grammar.numbers().any(around, 0);
        if (form == 0) {
            return x + " " + conditions.operator() + " " + scalar(around);
        }
        // MariaDB can compare an aggregate with the rows that a subquery has for another group, and a NULL one
        // passes ALL.
        boolean apart = !grammar.mysql() && around.rows() != null && form != 1;
        Rows rows = rows(around, (form == 1 ? !dice.oneIn(6) : dice.oneIn(5)) && !apart);
        Value y = grammar.numbers().any(rows.scope(), dice.weighted(4, 1));
        if (form == 1) {
            return conditions.not() + "EXISTS (SELECT " + dice.pick("1", "*") + rows.sql() + ")";
        } else if (form == 2) {
            return "%s %sIN (SELECT %s%s)".formatted(x, conditions.not(), y, rows.sql());
        } else if (form == 3
                || around.of(Kind.LINK).isEmpty()
                || rows.scope().of(Kind.LINK).isEmpty()) {
            return "%s %s %s (SELECT %s%s)"
                    .formatted(x, conditions.operator(), dice.pick(apart ? "ANY" : "ALL", "ANY"), y, rows.sql());
        }
        Value outer = dice.pick(around.of(Kind.LINK));
        Value key = dice.pick(rows.scope().of(Kind.LINK));
        if (form == 5) {
            return "(%s, %s) %sIN (SELECT %s, MAX(%s)%s GROUP BY %s)"
                    .formatted(
                            outer, x, conditions.not(), key, grammar.numbers().any(rows.scope(), 0), rows.sql(), key);
        }
        String grouping = dice.oneIn(2) ? " GROUP BY " + key + " HAVING " + conditions.any(rows.whole(), 0) : "";
        return "%s %sIN (SELECT %s%s%s)".formatted(outer, conditions.not(), key, rows.sql(), grouping);
    }
}
