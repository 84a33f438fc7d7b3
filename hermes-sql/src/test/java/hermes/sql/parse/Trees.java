package hermes.sql.parse;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads texts, and looks through the trees. */
final class Trees {
    static final Dialect MYSQL = new Dialect(false, 80031, Set.of());
    static final Dialect MARIADB = new Dialect(true, 101119, Set.of());

    private Trees() {}

    static Source lex(String sql) throws UnreadableException {
        return Lexer.first(sql, 0, MYSQL);
    }

    static Statement parse(String sql) throws UnreadableException {
        return Parser.parse(lex(sql));
    }

    static String text(Source source, Span span) {
        return Tokens.render(source, span, Map.of());
    }

    /** Every node of a kind, parents first, through the components of the records and so through subqueries. */
    static <T> List<T> all(Class<T> kind, Object node) {
        List<T> found = new ArrayList<>();
        if (kind.isInstance(node)) {
            found.add(kind.cast(node));
        }
        parts(node).forEach(part -> found.addAll(all(kind, part)));
        return found;
    }

    private static List<?> parts(Object node) {
        if (!(node instanceof Record)) {
            return node instanceof List<?> list ? list : List.of();
        }
        return Arrays.stream(node.getClass().getRecordComponents())
                .map(component -> {
                    try {
                        return component.getAccessor().invoke(node);
                    } catch (ReflectiveOperationException e) {
                        throw new AssertionError(e);
                    }
                })
                .toList();
    }

    static List<String> columns(Object tree) {
        return all(Expr.Name.class, tree).stream()
                .map(name -> String.join(".", name.parts()))
                .toList();
    }

    /** Such as {@code +(a, NEG(1))}. */
    static String shape(Expr expr) {
        String children = expr.children().stream().map(Trees::shape).collect(joining(", ", "(", ")"));
        if (expr instanceof Expr.Name name) {
            return String.join(".", name.parts());
        } else if (expr instanceof Expr.Literal literal) {
            return literal.kind() + ":" + literal.value();
        } else if (expr instanceof Expr.Parameter parameter) {
            return "?" + parameter.index();
        } else if (expr instanceof Expr.Call call) {
            return call.name() + children;
        } else if (expr instanceof Expr.Cast cast) {
            return "Cast " + cast.type() + children;
        } else if (expr instanceof Expr.Aggregate aggregate) {
            return "Aggregate " + aggregate.name() + (aggregate.distinct() ? " DISTINCT" : "") + children;
        }
        return expr.getClass().getSimpleName() + children;
    }

    /** SQL with parentheses around every operation. Operators are printed from their names, which checks those too. */
    static String grouped(Source source, Expr expr) {
        List<String> all =
                expr.children().stream().map(child -> grouped(source, child)).toList();
        String name = expr instanceof Expr.Call call ? call.name() : "";
        if (name.matches("[-+*/<=>]+|DIV|MOD|AND|OR|XOR")) {
            return "(" + String.join(" " + name + " ", all) + ")";
        } else if (name.equals("NEG") || name.equals("NOT")) {
            return "(" + name.replace("NEG", "-") + " " + all.get(0) + ")";
        } else if (name.startsWith("IS ")) {
            return "(" + all.get(0) + " " + name + ")";
        } else if (name.endsWith("BETWEEN")) {
            return "(%s %s %s AND %s)".formatted(all.get(0), name, all.get(1), all.get(2));
        } else if (name.matches("(NOT )?IN")) {
            return "(%s %s (%s))".formatted(all.get(0), name, String.join(", ", all.subList(1, all.size())));
        }
        Map<Span, String> replacements = new HashMap<>();
        for (int i = 0; i < all.size(); i++) {
            replacements.put(expr.children().get(i).span(), all.get(i));
        }
        String text = Tokens.render(source, expr.span(), replacements);
        return all.isEmpty() ? text : "(" + text + ")";
    }

    static String grouped(Source source, From from) {
        if (!(from instanceof From.Join join)) {
            return text(source, from.span());
        }
        return "(%s %s%s JOIN %s%s%s)"
                .formatted(
                        grouped(source, join.left()),
                        join.natural() ? "NATURAL " : "",
                        join.kind(),
                        grouped(source, join.right()),
                        join.on() == null ? "" : " ON " + text(source, join.on().span()),
                        join.using().isEmpty() ? "" : " USING (" + String.join(", ", join.using()) + ")");
    }
}
