package hermes.sql.parse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A window's definition.
 *
 * @param base the name, in lower case, of the window that it adds to
 * @param frame from ROWS, RANGE or GROUPS on; may be empty
 * @param offsets the expressions in the frame
 */
public record Over(
        @Nullable String base, List<Expr> partition, List<Query.Order> order, Span frame, List<Expr> offsets) {
    /** The index of the word OVER. */
    public static int keyword(Source source, Expr.Window window) {
        return Forms.ownTokens(window).stream()
                .filter(i -> source.has(i, "OVER"))
                .findFirst()
                .orElseThrow();
    }

    public static Over of(Source source, Expr.Window window) {
        int first = keyword(source, window) + 1;
        return source.has(first, "(")
                ? read(source, first, window.children())
                : new Over(name(source, first), List.of(), List.of(), new Span(first, first), List.of());
    }

    /** Those of the query's WINDOW clause, by their names in lower case. */
    public static Map<String, Over> named(Source source, Query.Select select) {
        Map<String, Over> named = new HashMap<>();
        Span clause = select.windowClause();
        for (int i = clause.from() + 1; i < clause.to(); ) {
            Over over = read(source, i + 2, select.windows());
            named.put(name(source, i), over);
            i = over.frame().to() + 2;
        }
        return named;
    }

    /** The parser has made sure of the syntax between the expressions. */
    private static Over read(Source source, int open, List<Expr> expressions) {
        Map<Integer, Expr> starts = new HashMap<>();
        expressions.forEach(expr -> starts.put(expr.span().from(), expr));
        int i = open + 1;
        boolean hasBase = source.tokens().get(i).mayBeName()
                && Stream.of("PARTITION", "ORDER", "ROWS", "RANGE", "GROUPS")
                        .noneMatch(source.tokens().get(i)::is);
        String base = hasBase ? name(source, i++) : null;
        List<Query.Order> partition = new ArrayList<>();
        List<Query.Order> order = new ArrayList<>();
        i = source.has(i, "PARTITION", "BY") ? items(source, i + 2, starts, partition) : i;
        i = source.has(i, "ORDER", "BY") ? items(source, i + 2, starts, order) : i;
        int frame = i;
        List<Expr> offsets = new ArrayList<>();
        while (starts.containsKey(i) || !source.has(i, ")")) {
            Expr offset = starts.get(i);
            Stream.ofNullable(offset).forEach(offsets::add);
            i = offset == null ? i + 1 : offset.span().to();
        }
        return new Over(base, partition.stream().map(Query.Order::expr).toList(), order, new Span(frame, i), offsets);
    }

    private static int items(Source source, int from, Map<Integer, Expr> starts, List<Query.Order> items) {
        int i = from;
        for (Expr expr = starts.get(i); expr != null; expr = source.has(i, ",") ? starts.get(++i) : null) {
            i = expr.span().to();
            items.add(new Query.Order(expr, source.has(i, "DESC")));
            i += source.has(i, "ASC") || source.has(i, "DESC") ? 1 : 0;
        }
        return i;
    }

    private static String name(Source source, int index) {
        return source.tokens().get(index).value().toLowerCase(Locale.ROOT);
    }
}
