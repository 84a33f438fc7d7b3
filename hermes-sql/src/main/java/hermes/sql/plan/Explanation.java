package hermes.sql.plan;

import hermes.sql.term.Lookup;
import hermes.sql.term.Term;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan in words: each step says who does it, and what. */
public final class Explanation {
    private final List<List<String>> steps = new ArrayList<>();

    /** The names of the subqueries and of the held tables' columns. */
    private final Map<Term, String> held = new HashMap<>();

    private final Map<Integer, ReadPlan> feeds = new HashMap<>();

    private int results;

    public List<List<String>> steps() {
        return steps;
    }

    /** The plan whose rows the server gives in this step, if it is such a step. */
    public @Nullable ReadPlan fedAt(int step) {
        return feeds.get(step);
    }

    public void server(String sql) {
        steps.add(List.of("server", sql));
    }

    public void read(ReadPlan plan) {
        plan.subqueries().forEach((subquery, own) -> held.put(subquery, hold(own)));
        for (ReadPlan.Join join : plan.joins()) {
            String name = hold(join.plan());
            join.columns()
                    .forEach(column ->
                            held.put(column, name + "#" + (join.columns().indexOf(column) + 2)));
        }
        ReadPlan.Grouping grouping = plan.grouping();
        if (grouping != null && grouping.withoutRows() != null) {
            server(grouping.withoutRows());
        }
        if (plan.feed() instanceof ReadPlan.Feed.Finished finished) {
            read(finished.plan());
        } else {
            feeds.put(steps.size(), plan);
            server(((ReadPlan.Feed.Sent) plan.feed()).sql());
        }
        Words words = new Words(plan.inputs(), held);
        proxy(
                "decrypt ",
                ", ",
                plan.inputs().keySet().stream()
                        .filter(input -> input instanceof Term.Cell || input instanceof Term.Total)
                        .map(words::of));
        proxy(
                "join ",
                ", ",
                plan.joins().stream()
                        .map(join -> words.of(join.columns().get(0)).replaceFirst("#.*", "") + " by "
                                + words.of(join.key())));
        proxy("keep rows where ", " AND ", plan.filter().stream().map(words::of));
        if (grouping != null) {
            String keys = grouping.keys().stream().map(words::of).collect(Collectors.joining(", "));
            steps.add(List.of("proxy", keys.isEmpty() ? "make one group" : "group by " + keys));
        }
        proxy("keep results where ", " AND ", plan.having().stream().map(words::of));
        if (!plan.windows().isEmpty()) {
            steps.add(List.of("proxy", "hold all rows for the windows"));
        }
        proxy("drop repeats of ", ", ", plan.distinct().stream().map(words::of));
        proxy(
                "sort by ",
                ", ",
                plan.sort().stream().map(key -> words.of(key.term()) + (key.descending() ? " DESC" : "")));
        if (plan.limit().isGiven()) {
            steps.add(List.of(
                    "proxy",
                    "limit to " + plan.limit().count()
                            + (plan.limit().offset() == 0
                                    ? ""
                                    : " after " + plan.limit().offset())));
        }
        proxy(
                "give ",
                ", ",
                plan.results().stream()
                        .map(result -> result instanceof ReadPlan.Result.Computed computed
                                ? words.of(computed.term())
                                : "#" + (((ReadPlan.Result.HandedOn) result).column() + 1)));
    }

    private String hold(ReadPlan plan) {
        read(plan);
        steps.add(List.of("proxy", "hold that as $" + ++results));
        return "$" + results;
    }

    private void proxy(String verb, String separator, Stream<String> items) {
        String step = Split.clause(verb, separator, items.toList());
        if (!step.isEmpty()) {
            steps.add(List.of("proxy", step));
        }
    }

    /** An input is named by its column in the step before, counted from 1. */
    private record Words(Map<Term, Integer> inputs, Map<Term, String> held) {
        String of(Term term) {
            Integer column = inputs.get(term);
            List<String> operands = term.operands().stream().map(this::of).toList();
            String list = String.join(", ", operands);
            if (column != null) {
                return "#" + (column + 1);
            } else if (term instanceof Term.Call call) {
                return call(call.name(), operands);
            } else if (term instanceof Term.Cast cast) {
                return "CAST(" + list + " AS " + cast.type() + ")";
            } else if (term instanceof Term.Aggregate aggregate) {
                return aggregate.name() + "(" + (aggregate.distinct() ? "DISTINCT " : "") + list + ")";
            } else if (term instanceof Term.Sum sum) {
                return sum(sum, operands);
            } else if (term instanceof Term.Subquery subquery) {
                return subquery(subquery.lookup(), Objects.requireNonNull(held.get(term)), operands);
            } else if (term instanceof Term.Window window) {
                return window(window);
            } else if (term instanceof Term.Argument argument) {
                return "?" + (argument.index() + 1);
            } else if (term instanceof Term.Held) {
                return Objects.requireNonNull(held.get(term));
            }
            return term instanceof Term.Stored || term instanceof Term.Local ? list : term.text();
        }

        private static String subquery(Lookup lookup, String name, List<String> operands) {
            int own = (lookup.keyed() == null ? 0 : 1) + lookup.arguments().size();
            String rows = name + (own == 0 ? "" : "(" + String.join(", ", operands.subList(0, own)) + ")");
            return switch (lookup.kind()) {
                case VALUE -> rows;
                case EXISTS -> "EXISTS " + rows;
                case ANY ->
                    "(" + String.join(", ", operands.subList(own, operands.size())) + " " + lookup.operator() + " ANY "
                            + rows + ")";
            };
        }

        private String window(Term.Window window) {
            List<String> order = IntStream.range(0, window.order().size())
                    .mapToObj(i ->
                            of(window.order().get(i)) + (window.descending().get(i) ? " DESC" : ""))
                    .toList();
            String over = Split.clause(
                            "PARTITION BY ",
                            ", ",
                            window.partition().stream().map(this::of).toList())
                    + Split.clause(" ORDER BY ", ", ", order);
            return call(window.name(), window.arguments().stream().map(this::of).toList()) + " OVER (" + over.strip()
                    + ")";
        }

        private static String call(String name, List<String> operands) {
            if (name.equals("NEG")) {
                return "-" + operands.get(0);
            } else if (name.startsWith("IS ")) {
                return "(" + operands.get(0) + " " + name + ")";
            }
            return name.matches("\\W+|AND|OR|XOR|DIV|MOD")
                    ? "(" + String.join(" " + name + " ", operands) + ")"
                    : name + "(" + String.join(", ", operands) + ")";
        }

        private static String sum(Term.Sum sum, List<String> operands) {
            int count = sum.coefficients().size();
            List<String> parts = IntStream.range(0, count)
                    .mapToObj(i -> (sum.coefficients().get(i).compareTo(BigDecimal.ONE) == 0
                                    ? ""
                                    : sum.coefficients().get(i).toPlainString() + " * ")
                            + operands.get(i))
                    .toList();
            return added(parts) + (sum.average() ? " / " + added(operands.subList(count, operands.size())) : "");
        }

        private static String added(List<String> parts) {
            return parts.size() == 1 ? parts.get(0) : "(" + String.join(" + ", parts) + ")";
        }
    }
}
