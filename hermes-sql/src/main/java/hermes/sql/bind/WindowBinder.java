package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Over;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.parse.Tokens;
import hermes.sql.term.Frame;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formulas;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds a function with OVER. A window that has a name is written out, so that no query needs its WINDOW clause. */
record WindowBinder(ExpressionBinder expressions, Expr.Window window) {
    private static final int MOST_BASES = 127;
    private static final String BOUND = "(UNBOUNDED|CURRENT|\\?) (PRECEDING|FOLLOWING|ROW)";
    private static final Pattern FRAME =
            Pattern.compile("(ROWS|RANGE) (?:BETWEEN )?" + BOUND + "(?: AND " + BOUND + ")?");

    Term bind() throws SqlException, IOException {
        Context context = expressions.context();
        int keyword = Over.keyword(context.source(), window);
        Over over = resolved(Over.of(context.source(), window), 0);
        Edits edits = context.edits();
        List<Term> arguments = bind(
                window.children().stream()
                        .filter(child -> child.span().from() < keyword)
                        .toList(),
                edits);
        List<Term> partition = bind(over.partition().stream().map(this::meant).toList(), context.edits());
        List<Term> order =
                bind(over.order().stream().map(key -> meant(key.expr())).toList(), context.edits());
        List<Term> offsets = bind(over.offsets(), edits);
        List<Term> all = Stream.of(arguments, partition, order, offsets)
                .flatMap(List::stream)
                .toList();
        if (all.stream().anyMatch(term -> term.has(Trait.WINDOW))) {
            throw Errors.misplacedWindow();
        }
        List<Integer> words = Forms.ownTokens(window).stream()
                .filter(i -> i < keyword
                        && !context.source().has(i, "(")
                        && !context.source().has(i, "+"))
                .toList();
        String sql = null;
        if (all.stream().allMatch(Term::isPlain)) {
            sql = edits.apply(new Span(words.get(0), keyword)) + " OVER (" + definition(over, partition, order, edits)
                    + ")";
            sql = words.get(0) > window.span().from() ? "(" + sql + ")" : sql;
        }
        String name = context.source().tokens().get(words.get(0)).value().toUpperCase(Locale.ROOT);
        Frame frame = frame(over, offsets);
        boolean usual = words.stream()
                .skip(1)
                .map(context.source().tokens()::get)
                .allMatch(token -> Stream.of(")", ",", "*", "ALL", "RESPECT", "NULLS", "FROM", "FIRST")
                        .anyMatch(token::is));
        if (usual
                && over.base() == null
                && frame != null
                && (!frame.measures() || order.size() == 1)
                && isKnown(name, arguments)) {
            Bands bands = new Bands(context);
            List<Boolean> descending =
                    over.order().stream().map(Query.Order::descending).toList();
            return new Term.Window(name, arguments, bands.keys(partition), bands.keys(order), descending, frame, sql);
        } else if (sql == null) {
            throw Refusal.OPERATION.of("this form of a window function");
        }
        return Term.Opaque.around(sql, all, Trait.WINDOW, Trait.COLUMN, Trait.WILD);
    }

    private List<Term> bind(List<Expr> parts, Edits edits) throws SqlException, IOException {
        List<Term> terms = new ArrayList<>();
        for (Expr part : parts) {
            Term term = expressions.bind(part);
            edits.put(part.span(), term.sql());
            terms.add(term);
        }
        return terms;
    }

    /** MariaDB takes a bare name among the keys for an alias first. */
    private Expr meant(Expr key) {
        Query.Select select = expressions.scope().own().select();
        if (select == null
                || !expressions.context().environment().rules().mariadb()
                || !(key instanceof Expr.Name name)
                || name.parts().size() > 1) {
            return key;
        }
        return select.items().stream()
                .filter(item -> item instanceof Query.Value value
                        && name.parts().get(0).equalsIgnoreCase(value.alias())
                        && !hasWindow(value.expr()))
                .map(item -> ((Query.Value) item).expr())
                .findFirst()
                .orElse(key);
    }

    private static boolean hasWindow(Expr expr) {
        return expr instanceof Expr.Window || expr.children().stream().anyMatch(WindowBinder::hasWindow);
    }

    /** With all that its base says. If the server would refuse that, the base stays for it to do so. */
    private Over resolved(Over over, int depth) {
        Query.Select select = expressions.scope().own().select();
        Over named = over.base() == null || select == null
                ? null
                : Over.named(expressions.context().source(), select).get(over.base());
        if (named == null || depth > MOST_BASES) {
            return over;
        }
        Over base = resolved(named, depth + 1);
        if (over.partition().isEmpty() && over.order().isEmpty() && over.frame().isEmpty()) {
            return base;
        }
        return base.base() != null
                        || !over.partition().isEmpty()
                        || !base.frame().isEmpty()
                        || !(over.order().isEmpty() || base.order().isEmpty())
                ? over
                : new Over(
                        null,
                        base.partition(),
                        over.order().isEmpty() ? base.order() : over.order(),
                        over.frame(),
                        over.offsets());
    }

    private static String definition(Over over, List<Term> partition, List<Term> order, Edits edits)
            throws SqlException {
        List<String> parts = new ArrayList<>();
        Stream.ofNullable(over.base()).map(Quoting::name).forEach(parts::add);
        if (!partition.isEmpty()) {
            parts.add(partition.stream().map(Term::text).collect(Collectors.joining(", ", "PARTITION BY ", "")));
        }
        if (!order.isEmpty()) {
            parts.add(IntStream.range(0, order.size())
                    .mapToObj(i -> order.get(i).sql() + (over.order().get(i).descending() ? " DESC" : ""))
                    .collect(Collectors.joining(", ", "ORDER BY ", "")));
        }
        parts.add(edits.apply(over.frame()));
        return String.join(" ", parts).strip();
    }

    /** Null for one that only the server can follow, or that it would refuse. */
    private @Nullable Frame frame(Over over, List<Term> offsets) {
        if (over.frame().isEmpty()) {
            return Frame.DEFAULT;
        }
        Map<Span, String> marks = new HashMap<>();
        over.offsets().forEach(offset -> marks.put(offset.span(), "?"));
        Matcher parts = FRAME.matcher(Tokens.render(expressions.context().source(), over.frame(), marks)
                .toUpperCase(Locale.ROOT));
        boolean rows = parts.matches() && parts.group(1).equals("ROWS");
        if (!parts.matches()
                || !offsets.stream().allMatch(offset -> isNumber(offset, rows ? "\\d{1,18}" : "[\\d.]{1,40}"))) {
            return null;
        }
        String first = parts.group(2) + " " + parts.group(3);
        String second = parts.group(4) == null ? "CURRENT ROW" : parts.group(4) + " " + parts.group(5);
        List<String> inOrder =
                List.of("UNBOUNDED PRECEDING", "? PRECEDING", "CURRENT ROW", "? FOLLOWING", "UNBOUNDED FOLLOWING");
        if (inOrder.indexOf(first) > Math.min(3, inOrder.indexOf(second)) || inOrder.indexOf(second) < 1) {
            return null;
        }
        Iterator<Term> next = offsets.iterator();
        return new Frame(rows, offset(first, next), offset(second, next));
    }

    private static @Nullable BigDecimal offset(String bound, Iterator<Term> offsets) {
        if (!bound.startsWith("?")) {
            return bound.startsWith("CURRENT") ? BigDecimal.ZERO : null;
        }
        BigDecimal size = new BigDecimal(((Term.Constant) offsets.next()).value());
        return bound.endsWith("PRECEDING") ? size.negate() : size;
    }

    private static boolean isKnown(String name, List<Term> arguments) {
        int count = arguments.size();
        return switch (name) {
            case "ROW_NUMBER", "RANK", "DENSE_RANK", "PERCENT_RANK", "CUME_DIST" -> count == 0;
            case "NTILE" -> count == 1 && isNumber(arguments.get(0), "[1-9]\\d{0,17}");
            case "LAG", "LEAD" -> count == 1 || (count > 1 && count <= 3 && isNumber(arguments.get(1), "\\d{1,18}"));
            case "NTH_VALUE" -> count == 2 && isNumber(arguments.get(1), "[1-9]\\d{0,17}");
            case "FIRST_VALUE", "LAST_VALUE" -> count == 1;
            case "COUNT" -> count <= 1;
            default -> count == 1 && Formulas.knowsAggregate(name);
        };
    }

    private static boolean isNumber(Term term, String digits) {
        return term instanceof Term.Constant number
                && number.kind() == Expr.Literal.Kind.NUMBER
                && number.value().matches(digits);
    }
}
