package hermes.sql.generated;

import hermes.sql.generated.Joins.From;
import hermes.sql.generated.Scope.Source;
import hermes.sql.generated.Value.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Queries, whose outputs are named by a prefix and their position. */
record Selects(Dice dice, Grammar grammar, String prefix) {
    private static final Kind[] KEYS = {Kind.LINK, Kind.TEXT, Kind.ENUM, Kind.DATE};

    /** @param ordered the outputs whose order is certain */
    record Query(String sql, List<Value> outputs, List<Integer> ordered) {}

    /** @param keys what it groups by, and may give */
    private record Groups(String sql, Scope scope, List<Value> keys, boolean rollup) {}

    Query statement(Scope around) {
        if (!around.nests() || !dice.oneIn(8)) {
            return query(around, true);
        }
        Source common = derived(around.withDepth(around.depth() - 1));
        Source named = new Source("w", common.columns(), false);
        List<Source> tables = Scope.both(Collections.nCopies(2 * around.tables().size(), named), around.tables());
        Query query = query(Scope.over(tables, around.depth()), true);
        return new Query("WITH w AS " + common.sql() + " " + query.sql(), query.outputs(), query.ordered());
    }

    Source derived(Scope around) {
        String own = dice.name("d") + "_";
        Query query = new Selects(dice, grammar, own).query(Scope.over(around.tables(), around.depth()), false);
        List<Value> columns = IntStream.range(0, query.outputs().size())
                .mapToObj(i -> query.outputs().get(i).as(own + (i + 1)))
                .toList();
        return new Source("(" + query.sql() + ")", columns, false);
    }

    private Query query(Scope around, boolean last) {
        return dice.part("query", () -> switch (dice.weighted(48, 6, last ? 1 : 0)) {
            case 0 -> select(around, last, null);
            case 1 -> union(around, last);
            default -> star(around);
        });
    }

    /** A table's own star has a long text, and perhaps a part of its key, so it stands over a derived table. */
    private Query star(Scope around) {
        Source source = derived(around);
        Scope scope = source.under("s", around);
        String where = grammar.conditions().clause("WHERE", scope, List.of());
        return new Query(
                "SELECT " + dice.pick("*", "s.*") + " FROM " + source.sql() + " s" + where, scope.columns(), List.of());
    }

    private Query union(Scope around, boolean last) {
        List<Kind> shape = dice.pick(List.of(
                List.of(Kind.NUMBER),
                List.of(Kind.LINK, Kind.NUMBER),
                List.of(Kind.TEXT, Kind.NUMBER),
                List.of(Kind.NUMBER, Kind.NUMBER)));
        Scope inner = around.withDepth(dice.oneIn(4) ? around.depth() : 0);
        List<Query> branches = dice.several("query", 2, dice.oneIn(4) ? 3 : 2, () -> select(inner, false, shape));
        StringBuilder sql = new StringBuilder();
        for (Query branch : branches) {
            sql.append(
                    sql.isEmpty()
                            ? ""
                            : dice.oneIn(100)
                                    ? dice.pick(" EXCEPT ", " INTERSECT ")
                                    : dice.pick(" UNION ALL ", " UNION "));
            // MySQL can also lose the aggregates of a sorted part, unless that is a derived table. There a label
            // would no longer take another character set.
            boolean derived = grammar.mysql()
                    && branch.sql().contains(" GROUP BY ")
                    && !branch.sql().contains("'total'");
            String form = derived ? "SELECT * FROM (%s) part" : "(%s)";
            sql.append(branch.ordered().isEmpty() ? branch.sql() : form.formatted(branch.sql()));
        }
        List<Value> outputs =
                branches.get(0).outputs().stream().map(Value::loosened).toList();
        return dice.part("order", () -> ordered(sql.toString(), outputs, null, last));
    }

    /** @param shape the kinds of its outputs, or null for any */
    private Query select(Scope around, boolean last, List<Kind> shape) {
        From from = grammar.joins().any(around);
        String where = dice.part("where", () -> grammar.conditions().clause("WHERE", from.scope(), from.conditions()));
        Groups groups = dice.part("groups", () -> groups(from.scope()));
        Scope scope = groups.scope();
        boolean distinct = dice.oneIn(scope.rows() == null ? 7 : 30) && !groups.rollup();
        List<Value> outputs = new ArrayList<>();
        if (shape != null) {
            shape.forEach(kind -> outputs.add(dice.part("shaped", () -> shaped(kind, scope))));
        } else {
            outputs.addAll(dice.part("labels", () -> labels(groups, last)));
            outputs.addAll(dice.several("output", 1, 3, () -> output(groups, last && !distinct)));
        }
        String rest = " FROM " + from.sql() + where + dice.part("aliases", () -> withAliases(groups, outputs));
        String list = IntStream.range(0, outputs.size())
                .mapToObj(i -> outputs.get(i) + " AS " + prefix + (i + 1))
                .collect(Collectors.joining(", "));
        String sql = "SELECT " + (distinct ? "DISTINCT " : "") + list + rest;
        if (distinct) {
            outputs.replaceAll(Value::loosened);
        }
        // MariaDB has no ORDER BY after ROLLUP, and may ignore one beside a window if it groups without a temporary
        // table.
        boolean single = groups.keys().stream().anyMatch(key -> key.sql().endsWith(".id")) || sql.contains("(DISTINCT");
        // In a UNION, MySQL can crash on a sorted ROLLUP, and drop the order of groups by a unique key.
        return (grammar.mysql()
                        ? (groups.rollup() || single) && shape != null
                        : groups.rollup() || (single && sql.contains(" OVER ")))
                ? new Query(sql, outputs, List.of())
                : dice.part(
                        "order",
                        () -> ordered(
                                sql,
                                outputs,
                                distinct
                                                || groups.rollup()
                                                || (scope.rows() != null
                                                        && groups.keys().isEmpty())
                                        ? null
                                        : scope,
                                last));
    }

    /** The clauses of groups, which may name outputs by their aliases or positions. */
    private String withAliases(Groups groups, List<Value> outputs) {
        String sql = groups.sql();
        int last = outputs.size();
        if (!groups.keys().isEmpty() && groups.keys().get(0).equals(outputs.get(0)) && dice.oneIn(3)) {
            sql = " GROUP BY " + dice.pick("1", prefix + 1) + sql.substring((" GROUP BY " + outputs.get(0)).length());
        }
        Value output = outputs.get(last - 1);
        if (output.kind() == Kind.NUMBER
                && (grammar.mysql()
                        ? !output.sql().contains(" OVER ")
                        : !Value.list(outputs).contains(" OVER "))
                && !sql.contains(" HAVING ")
                && dice.oneIn(groups.scope().rows() == null ? 30 : 6)) {
            sql += " HAVING %s%d %s %s"
                    .formatted(
                            prefix,
                            last,
                            grammar.conditions().operator(),
                            grammar.numbers().constant(output));
        }
        return sql;
    }

    private Groups groups(Scope rows) {
        int form = dice.weighted(9, 3, 8);
        if (form == 0) {
            return new Groups("", rows, List.of(), false);
        }
        boolean rollup = form == 2 && dice.oneIn(7);
        List<Value> keys = form == 1
                ? List.of()
                : dice.several("key", 1, dice.oneIn(2) ? 2 : 1, () -> key(rows, rollup)).stream()
                        .filter(key -> !key.sql().equals("1"))
                        .map(Value::loosened)
                        .distinct()
                        .toList();
        List<Value> columns = keys.stream()
                .filter(key -> key.sql().matches("\\w+\\.\\w+") && key.kind() != Kind.LONG)
                .toList();
        // After ROLLUP by a unique key, MariaDB ignores an aggregate's DISTINCT.
        boolean unique =
                !grammar.mysql() && keys.stream().anyMatch(key -> key.sql().endsWith(".id"));
        // Inside a derived table, MySQL's ROLLUP of another that has one row loses its total.
        boolean nested = grammar.mysql()
                && !prefix.equals("c")
                && keys.stream().anyMatch(key -> key.sql().matches("\\w+\\.d\\d+_\\d+"));
        return grouped(rows, keys, columns, rollup && !keys.isEmpty() && !unique && !nested);
    }

    private Groups grouped(Scope rows, List<Value> keys, List<Value> columns, boolean rollup) {
        boolean unique = columns.size() == keys.size() && !rollup;
        // After ROLLUP, MariaDB makes NULL of only one use of a key, and HAVING takes a key for what it was before.
        // Neither server always tells two keys of one name apart. After a join, MySQL's ROLLUP computes with the wrong
        // key.
        boolean joined = rows.identity() == null || rows.identity().size() > 1;
        boolean alike = columns.stream()
                        .map(key -> key.sql().replaceFirst(".*\\.", ""))
                        .distinct()
                        .count()
                < columns.size();
        List<Value> usable = alike || (rollup && (joined || !grammar.mysql())) ? List.of() : columns;
        Scope scope = new Scope(usable, unique ? columns : null, rows, rows.tables(), rollup ? 0 : rows.depth());
        String sql = keys.isEmpty() ? "" : " GROUP BY " + Value.list(keys) + (rollup ? " WITH ROLLUP" : "");
        if (dice.oneIn(2)) {
            sql += grammar.conditions().clause("HAVING", scope, List.of());
        }
        return new Groups(sql, scope, keys, rollup);
    }

    private Value key(Scope rows, boolean columnsOnly) {
        int form = dice.weighted(12, 3, columnsOnly ? 0 : 2, columnsOnly ? 0 : 2, columnsOnly ? 0 : 1);
        List<Value> plain = form == 4 ? rows.of(Kind.LONG) : rows.of(KEYS);
        if (form == 1 || form == 2 || plain.isEmpty()) {
            Value amount = grammar.numbers().any(rows.withDepth(0), form == 2 ? 1 : 0);
            return amount.as(Question.withoutParameters(amount.sql()));
        }
        Value column = dice.pick(plain);
        if (form == 3 && column.kind() == Kind.DATE) {
            return column.as("MONTH(" + column + ")").as(Kind.LINK);
        }
        return form == 3 && column.kind() == Kind.TEXT ? column.as("LEFT(" + column + ", 1)") : column;
    }

    /** The plain columns that a report starts with. */
    private List<Value> labels(Groups groups, boolean last) {
        if (groups.scope().rows() != null) {
            boolean hidden = dice.oneIn(6);
            return groups.keys().stream()
                    .filter(key -> !hidden && key.kind() != Kind.LONG)
                    .map(key -> groups.rollup() && key.kind() == Kind.TEXT && dice.oneIn(2)
                            ? key.as("COALESCE(" + key + ", 'all')")
                            : key)
                    .toList();
        }
        List<Value> plain = groups.scope().of(KEYS);
        return plain.isEmpty() ? List.of() : dice.several("label", 0, last ? 2 : 3, () -> dice.pick(plain));
    }

    private Value shaped(Kind kind, Scope scope) {
        if (kind == Kind.NUMBER) {
            return grammar.numbers().any(scope, dice.weighted(3, 1));
        }
        List<Value> columns = scope.of(kind);
        return columns.isEmpty()
                ? new Value(kind == Kind.TEXT ? "'total'" : "0", kind, false, false)
                : dice.pick(columns);
    }

    /** @param shown whether nothing more is done with it than to sort by it */
    private Value output(Groups groups, boolean shown) {
        Scope scope = groups.scope();
        // Beside a window, MariaDB can apply HAVING too late or not at all.
        boolean windows = !groups.rollup() && (grammar.mysql() || !groups.sql().contains(" HAVING "));
        int form = dice.weighted(40, windows ? 4 : 0, shown ? 1 : 0, shown ? 1 : 0, shown ? 1 : 0, 1);
        if (form == 1) {
            return dice.part("window", () -> new Windows(dice, grammar).any(scope));
        }
        Value x = grammar.numbers().any(scope, form == 0 ? dice.weighted(4, 4, 2) : 0);
        if (form == 2) {
            return x.as(dice.pick("FORMAT(%s, 2)", "CONCAT('$', %s)", "CAST(%s AS CHAR)")
                            .formatted(x))
                    .as(Kind.CAPTION);
        } else if (form == 3) {
            return x.as("IF(" + grammar.conditions().any(scope, 0) + ", 'yes', 'no')")
                    .as(Kind.CAPTION);
        } else if (form == 4 && scope.rows() != null) {
            Value of = grammar.numbers().any(scope.rows(), 0);
            return of.as(dice.pick("STDDEV", "VARIANCE", "STDDEV_SAMP", "VAR_SAMP") + "(" + of + ")")
                    .as(Kind.SPREAD);
        } else if (form == 4 && !scope.of(Kind.REAL).isEmpty()) {
            return x.as("(" + x + dice.pick(" * ", " + ") + scope.of(Kind.REAL).get(0) + ")")
                    .as(Kind.REAL);
        } else if (form == 5 && groups.rollup() && grammar.mysql()) {
            return Value.number("GROUPING(" + dice.pick(groups.keys()) + ")");
        } else if (form == 5
                && scope.rows() != null
                && !scope.rows().of(Kind.TEXT, Kind.DATE).isEmpty()) {
            Value of = dice.pick(scope.rows().of(Kind.TEXT, Kind.DATE));
            return of.as(dice.pick("MIN", "MAX") + "(" + of + ")").loosened();
        }
        return x;
    }

    /**
     * Adds an order, which leaves ties open only where no LIMIT chooses among them.
     *
     * @param scope what else it may order by, or null for its outputs alone
     */
    private Query ordered(String sql, List<Value> outputs, Scope scope, boolean last) {
        int form = last ? dice.weighted(4, 3, 3) : 2 * dice.weighted(7, 1);
        List<Integer> all = IntStream.range(0, outputs.size()).boxed().toList();
        List<Integer> sortable = all.stream()
                .filter(i ->
                        outputs.get(i).kind() != Kind.SPREAD && outputs.get(i).kind() != Kind.CAPTION)
                .toList();
        boolean identified =
                scope != null && scope.identity() != null && !scope.identity().isEmpty();
        if (form == 0 || sortable.isEmpty() || (form == 2 && !identified && !sortable.equals(all))) {
            return new Query(sql, outputs, List.of());
        }
        int first = dice.pick(sortable);
        String key = dice.pick(prefix, "") + (first + 1);
        List<Value> loose = outputs.stream().map(Value::loosened).toList();
        if (form == 1) {
            List<Value> given = new ArrayList<>(outputs);
            given.set(first, loose.get(first));
            return new Query(sql + " ORDER BY " + key + dice.pick("", " DESC"), given, List.of(first));
        }
        if (scope != null && dice.oneIn(3)) {
            key = grammar.numbers().any(scope, 1).sql();
        }
        String rest = identified
                ? Value.list(scope.identity())
                : all.stream().map(i -> String.valueOf(i + 1)).collect(Collectors.joining(", "));
        String limit = last && dice.oneIn(4) ? "" : dice.pick(" LIMIT 3", " LIMIT 1", " LIMIT 2 OFFSET 1", " LIMIT 5");
        return new Query(
                sql + " ORDER BY " + key + dice.pick("", " DESC") + ", " + rest + limit,
                identified ? outputs : loose,
                all);
    }
}
