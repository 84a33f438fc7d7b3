package hermes.sql.generated;

import hermes.sql.generated.Joins.From;
import hermes.sql.generated.Schema.Table;
import hermes.sql.generated.Scope.Source;
import hermes.sql.generated.Value.Kind;
import java.util.List;

/** Writes whose outcome does not depend on the order in which the server finds the rows. */
record Writes(Dice dice, Grammar grammar, Schema schema) {
    Question any(Question.Manner manner) {
        Table table = schema.tables().get(dice.weighted(6, 6, 1));
        if (table.secret() && dice.oneIn(20)) {
            return load(table);
        }
        // MySQL lets no subquery read the table that is written, and a view may be over it.
        List<Source> others = schema.tables().stream()
                .filter(other -> !other.equals(table))
                .map(Table::source)
                .toList();
        Scope around = Scope.over(others, dice.weighted(2, 1));
        int inserts = table.secret() ? 1 : 0;
        String sql = switch (dice.weighted(6, 2, 3, 1, 5 * inserts, 3 * inserts)) {
            case 0 -> update(table, around);
            case 1 -> delete(table, around);
            case 2 -> joinedUpdate(table, around);
            case 3 -> joinedDelete(table, around);
            case 4 -> insert(table, values());
            default -> insertSelect(table, around);
        };
        return new Question(sql, List.of(), List.of(), table.name(), manner, "");
    }

    private Question load(Table table) {
        List<String> fields =
                Scope.both(Scope.both(Schema.SMALL, Schema.MARKED), List.of("NULL", "", "12x", "1e2", "13"));
        List<String> lines = dice.several(
                "line",
                1,
                4,
                () -> "%s,2,%s%s\n"
                        .formatted(
                                dice.pick("31", "32", "33", "1", "2"),
                                dice.pick(fields),
                                dice.oneIn(9) ? "" : "," + dice.pick(fields)));
        String sql =
                "LOAD DATA LOCAL INFILE 'rows' %sINTO TABLE %s FIELDS TERMINATED BY ',' ENCLOSED BY '\"' (id, ref, %s)"
                        .formatted(
                                dice.pick("", "REPLACE ", "IGNORE "), table.name(), dice.pick("pay, fee", "fee, pay"));
        return new Question(sql, List.of(), List.of(), table.name(), Question.Manner.TEXT, String.join("", lines));
    }

    private String ignore() {
        return dice.oneIn(8) ? "IGNORE " : "";
    }

    private String update(Table table, Scope around) {
        Scope scope = table.source().under(table.name(), around);
        List<String> assignments = dice.several("assignment", 1, 3, () -> assignment(table, "", scope));
        return "UPDATE " + ignore() + table.name() + " SET " + String.join(", ", assignments) + chosen(scope);
    }

    private String delete(Table table, Scope around) {
        return "DELETE FROM " + table.name() + chosen(table.source().under(table.name(), around));
    }

    private String chosen(Scope scope) {
        String where = grammar.conditions().clause("WHERE", scope, List.of());
        return !dice.oneIn(4)
                ? where
                : "%s ORDER BY %s%s, id LIMIT %d"
                        .formatted(
                                where,
                                grammar.numbers().any(scope.withDepth(0), dice.weighted(3, 1)),
                                dice.pick("", " DESC"),
                                1 + dice.below(3));
    }

    private String assignment(Table table, String prefix, Scope scope) {
        if (!table.secret() || dice.oneIn(5)) {
            return prefix
                    + (dice.oneIn(2)
                            ? "name = " + dice.pick(Schema.NAMES)
                            : "qty = " + grammar.numbers().any(scope.plain(), dice.weighted(1, 1)));
        }
        return prefix + dice.pick("pay", "fee") + " = "
                + (dice.oneIn(4) ? amount() : grammar.numbers().any(scope, dice.weighted(1, 3, 1)));
    }

    /** Some do not fit, and one breaks a check. */
    private String amount() {
        return switch (dice.weighted(6, 6, 1, 1, 1)) {
            case 0 -> "{" + dice.pick(Schema.SMALL) + "}";
            case 1 -> "{" + dice.pick(Schema.MARKED) + "}";
            case 2 -> dice.pick("NULL", "DEFAULT", "13", "99999999999999999999", "1e3", "10 / 3");
            case 3 -> "'" + dice.pick(Schema.MARKED) + "'";
            default -> dice.pick(Schema.MARKED) + " + 1.5";
        };
    }

    /** Rows with a key that is called id. */
    private From partner(Scope around) {
        Source table = dice.pick(around.tables());
        if (!dice.oneIn(3)) {
            return new From(table.sql() + " u", table.under("u", around), List.of());
        }
        Scope rows = table.under("g", around.withDepth(0));
        Value total = dice.part("total", () -> grammar.numbers().aggregate(rows));
        Source groups = new Source(
                "(SELECT g.ref AS id, %s AS pay FROM %s g WHERE g.ref > 0 GROUP BY g.ref)"
                        .formatted(total, table.sql()),
                List.of(table.columns().get(0), total.as("pay")),
                true);
        return new From(groups.sql() + " u", groups.under("u", around), List.of());
    }

    /** Each row has one partner at most, and one assignment, since several have no order here. */
    private String joinedUpdate(Table table, Scope around) {
        From partner = dice.part("partner", () -> partner(around));
        Scope scope = table.source().under("t", around).joined(partner.scope());
        return "UPDATE %s%s t %s %s ON u.id = t.%s SET %s%s"
                .formatted(
                        ignore(),
                        table.name(),
                        dice.pick("JOIN", "JOIN", "LEFT JOIN"),
                        partner.sql(),
                        dice.pick("ref", "id"),
                        dice.part("assignment", () -> assignment(table, "t.", scope)),
                        grammar.conditions().clause("WHERE", scope, List.of()));
    }

    private String joinedDelete(Table table, Scope around) {
        From partner = dice.part("partner", () -> partner(around));
        Scope own = table.source().under("t", around);
        return "%s %s t %s %s ON %s%s"
                .formatted(
                        dice.pick("DELETE t FROM", "DELETE FROM t USING"),
                        table.name(),
                        dice.pick("JOIN", "JOIN", "LEFT JOIN"),
                        partner.sql(),
                        grammar.joins().link(own, partner.scope()),
                        grammar.conditions().clause("WHERE", own.joined(partner.scope()), List.of()));
    }

    private String values() {
        return "VALUES "
                + String.join(
                        ", ",
                        dice.several(
                                "row",
                                1,
                                3,
                                () -> "({%s}, %s, %s, %s)"
                                        .formatted(
                                                dice.pick("31", "32", "33", "34", "1", "2", "3"),
                                                dice.pick("1", "2", "NULL"),
                                                amount(),
                                                amount())));
    }

    private String insertSelect(Table table, Scope around) {
        Scope anywhere = Scope.over(Scope.both(around.tables(), List.of(table.source())), 0);
        From from = dice.part("partner", () -> partner(anywhere));
        Scope scope = new Scope(from.scope().columns(), null, null, around.tables(), around.depth());
        String select = "SELECT u.id + %s, 2, %s, %s FROM %s%s"
                .formatted(
                        dice.pick("40", "40", "4"),
                        grammar.numbers().any(scope, dice.weighted(1, 1)),
                        grammar.numbers().any(scope, 0),
                        from.sql(),
                        grammar.conditions().clause("WHERE", scope, List.of()));
        return insert(table, select + " ORDER BY 1");
    }

    private String insert(Table table, String rows) {
        String target = "INTO " + table.name() + " (id, ref, pay, fee) " + rows;
        int form = dice.weighted(3, 1, 1, 4);
        if (form < 3) {
            return List.of("INSERT ", "INSERT IGNORE ", "REPLACE ").get(form) + target;
        }
        boolean named = dice.oneIn(3) && rows.startsWith("VALUES") && grammar.mysql();
        Value pay = new Value(named ? "n.pay" : "VALUES(pay)", Kind.NUMBER, true, false);
        List<Value> given = List.of(pay, pay.as(pay.sql().replace("pay", "fee")));
        Scope old = table.source().under(table.name(), Scope.over(List.of(), 0));
        Scope scope = new Scope(Scope.both(given, old.columns()), null, null, List.of(), 0);
        return "INSERT " + ignore() + target + (named ? " AS n" : "") + " ON DUPLICATE KEY UPDATE "
                + String.join(", ", dice.several("assignment", 1, 2, () -> assignment(table, "", scope)));
    }
}
