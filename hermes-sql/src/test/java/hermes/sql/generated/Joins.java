package hermes.sql.generated;

import hermes.sql.generated.Scope.Source;
import hermes.sql.generated.Value.Kind;
import java.util.ArrayList;
import java.util.List;

/** FROM clauses. */
record Joins(Dice dice, Grammar grammar) {
    /** @param conditions those that belong in WHERE */
    record From(String sql, Scope scope, List<String> conditions) {}

    From any(Scope around) {
        return dice.part("from", () -> {
            From from = single(around);
            int joins = dice.weighted(12, 7, 1);
            for (int i = 0; i < joins; i++) {
                From left = from;
                boolean last = i == joins - 1;
                from = dice.part("join", () -> join(left, single(around), last));
            }
            return from;
        });
    }

    From single(Scope around) {
        return dice.part("source", () -> {
            Source source = around.nests() && dice.oneIn(4)
                    ? grammar.selects().derived(around.withDepth(around.depth() - 1))
                    : dice.pick(around.tables());
            String alias = dice.name("t");
            return new From(source.sql() + " " + alias, source.under(alias, around), List.of());
        });
    }

    /** A comma binds less tightly than JOIN, so only the last may be one. */
    private From join(From left, From right, boolean last) {
        Scope scope = left.scope().joined(right.scope());
        String kind = dice.pick("JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", ",");
        List<String> tests = new ArrayList<>(List.of(link(left.scope(), right.scope())));
        if (dice.oneIn(4)) {
            tests.add(grammar.conditions().any(scope.withDepth(0), 1));
        }
        if (kind.equals(",") && last) {
            return new From(left.sql() + ", " + right.sql(), scope, tests);
        }
        if (tests.size() == 1 && !left.sql().contains(" JOIN ") && dice.oneIn(8)) {
            String name = dice.pick("ref", "id", "pay");
            if (has(left, name) && has(right, name)) {
                String sql = "%s %s %s USING (%s)".formatted(left.sql(), kind.replace(",", "JOIN"), right.sql(), name);
                return new From(sql, scope, List.of());
            }
        }
        String sql = "%s %s %s ON %s"
                .formatted(left.sql(), kind.replace(",", "JOIN"), right.sql(), String.join(" AND ", tests));
        return new From(sql, scope, List.of());
    }

    private static boolean has(From from, String column) {
        return from.scope().columns().stream().anyMatch(each -> each.sql().endsWith("." + column));
    }

    /** A condition between two tables, or between a subquery and the query around it. */
    String link(Scope left, Scope right) {
        return dice.part("link", () -> {
            Kind kind = List.of(Kind.LINK, Kind.TEXT, Kind.NUMBER).get(dice.weighted(12, 1, 2));
            if (kind == Kind.NUMBER || left.of(kind).isEmpty() || right.of(kind).isEmpty()) {
                Numbers numbers = grammar.numbers();
                return numbers.any(left, 0) + dice.pick(" = ", " > ", " <= ") + numbers.any(right, 0);
            }
            return dice.pick(left.of(kind)) + " = " + dice.pick(right.of(kind));
        });
    }
}
