package hermes.sql.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells apart the forms that the tree leaves as {@link Expr.Other}, and the operators of a {@link Query.Compound}. */
public record Forms(Source source) {
    /**
     * EXISTS, or a comparison with the rows of a query. Each is given as ANY, or as its denial.
     *
     * @param operator empty for EXISTS
     */
    public record Quantifier(String operator, boolean denied) {}

    /** The indexes of the tokens that are in none of its children. */
    public static List<Integer> ownTokens(Expr expr) {
        List<Integer> own = new ArrayList<>();
        int next = expr.span().from();
        for (Expr child : expr.children()) {
            IntStream.range(next, child.span().from()).forEach(own::add);
            next = child.span().to();
        }
        IntStream.range(next, expr.span().to()).forEach(own::add);
        return own;
    }

    /** Null if it is none. The query is its last child. */
    public @Nullable Quantifier quantifier(Expr expr) {
        List<Expr> children = expr.children();
        if (!(expr instanceof Expr.Other)
                || children.isEmpty()
                || !(children.get(children.size() - 1) instanceof Expr.Subquery)) {
            return null;
        }
        String words = words(expr).replace("!=", "<>");
        String operator = words.replaceFirst(" .*", "");
        if (words.equals("EXISTS")) {
            return new Quantifier("", false);
        } else if (words.matches("(NOT )?IN")) {
            return new Quantifier("=", words.startsWith("NOT"));
        } else if (words.matches("(=|<>|[<>]=?) (ANY|SOME)")) {
            return new Quantifier(operator, false);
        }
        return words.matches("(=|<>|[<>]=?) ALL") ? new Quantifier(opposite(operator), true) : null;
    }

    private static String opposite(String operator) {
        return switch (operator) {
            case "=" -> "<>";
            case "<>" -> "=";
            case "<" -> ">=";
            case "<=" -> ">";
            case ">" -> "<=";
            default -> "<";
        };
    }

    /** The values of a row, or else the expression alone. */
    public List<Expr> row(Expr expr) {
        return expr instanceof Expr.Other && words(expr).matches("(ROW )?,( ,)*") ? expr.children() : List.of(expr);
    }

    /** The words between each part and the next, such as UNION ALL. */
    public List<String> operators(Query.Compound query) {
        List<Query> parts = query.parts();
        return IntStream.range(1, parts.size())
                .mapToObj(i -> words(IntStream.range(
                                parts.get(i - 1).span().to(),
                                parts.get(i).span().from())
                        .boxed()))
                .toList();
    }

    /** Its own keywords and symbols, in capitals and without parentheses. */
    public String words(Expr expr) {
        return words(ownTokens(expr).stream());
    }

    private String words(Stream<Integer> tokens) {
        return tokens.map(source.tokens()::get)
                .filter(token -> !token.is("(") && !token.is(")"))
                .map(token -> token.is(token.value()) ? token.value().toUpperCase(Locale.ROOT) : "?")
                .collect(Collectors.joining(" "));
    }
}
