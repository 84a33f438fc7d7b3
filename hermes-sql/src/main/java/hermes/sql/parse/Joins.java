package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.statement.SQLExprTableSource;
import com.alibaba.druid.sql.ast.statement.SQLTableSource;
import hermes.sql.parse.From.Join.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Groups the tables that Druid found as the servers do: a comma is weaker than any JOIN. */
final class Joins {
    /** Tables, with the span that includes any parentheses around them. */
    private record Side(From from, Span span) {}

    /** A join whose left side is not yet known. An open one may still be given a condition. */
    private record Step(
            Kind kind,
            boolean natural,
            boolean open,
            Side right,
            @Nullable Expr on,
            List<String> using,
            int end) {}

    private final Reader reader;
    private final Cursor in;
    private final Pieces pieces;

    private Joins(Reader reader, SQLTableSource found) {
        this.reader = reader;
        in = reader.in;
        pieces = Pieces.tables(in, found);
    }

    static From read(Reader reader, @Nullable SQLTableSource found) throws UnreadableException {
        Joins joins = new Joins(reader, reader.as(SQLTableSource.class, found));
        From from = joins.list();
        joins.pieces.end();
        return from;
    }

    private From list() throws UnreadableException {
        Side left = chain();
        while (in.take(",")) {
            Side right = chain();
            left = join(left, List.of(new Step(Kind.INNER, false, true, right, null, List.of(), in.at())));
        }
        return left.from();
    }

    private Side chain() throws UnreadableException {
        Side first = factor();
        List<Step> steps = new ArrayList<>();
        while (true) {
            if (in.sees("USING") || (in.sees("ON") && !in.sees("ON", "DUPLICATE", "KEY"))) {
                condition(steps);
                continue;
            }
            int from = in.at();
            boolean natural = in.take("NATURAL");
            Kind kind = in.take("LEFT") ? Kind.LEFT : in.take("RIGHT") ? Kind.RIGHT : Kind.INNER;
            boolean joined = kind == Kind.INNER
                    ? in.take("INNER", "JOIN") || in.take("CROSS", "JOIN") || in.take("STRAIGHT_JOIN")
                    : in.take("OUTER", "JOIN");
            if (!joined && !in.take("JOIN")) {
                in.require(in.at() == from);
                return join(first, steps);
            }
            Side right = factor();
            steps.add(new Step(kind, natural, !natural, right, null, List.of(), in.at()));
        }
    }

    /** A condition belongs to the last join that lacks one, whose right side is all that has come since. */
    private void condition(List<Step> steps) throws UnreadableException {
        int last = steps.size() - 1;
        while (last >= 0 && !steps.get(last).open()) {
            last--;
        }
        in.require(last >= 0);
        Step step = steps.get(last);
        Side right = join(step.right(), steps.subList(last + 1, steps.size()));
        Expr on = in.take("ON") ? reader.expression(pieces.next(SQLExpr.class)) : null;
        List<String> using = on == null && in.take("USING") ? in.names() : List.of();
        in.require(on != null || !using.isEmpty());
        steps.subList(last, steps.size()).clear();
        steps.add(new Step(step.kind(), false, false, right, on, using, in.at()));
    }

    private Side join(Side first, List<Step> steps) throws UnreadableException {
        Side left = first;
        for (Step step : steps) {
            in.require(!step.open() || step.kind() == Kind.INNER);
            Span span = new Span(left.span().from(), step.end());
            From right = step.right().from();
            From join = new From.Join(span, step.kind(), left.from(), right, step.on(), step.using(), step.natural());
            left = new Side(reader.depth.above(join, Arrays.asList(left.from(), right, step.on())), span);
        }
        return left;
    }

    private Side factor() throws UnreadableException {
        int from = in.at();
        if (!in.opensQuery(from) && in.take("(")) {
            reader.depth.enter();
            From inner = list();
            reader.depth.leave();
            in.expect(")");
            return new Side(inner, in.since(from));
        }
        boolean lateral = !in.mariadb() && in.take("LATERAL");
        SQLExprTableSource found = pieces.next(SQLExprTableSource.class);
        if (!lateral && !in.opensQuery(from)) {
            return new Side(table(reader, found), in.since(from));
        }
        reader.align(found.getExpr());
        Query query = new Queries(reader).parenthesised();
        String alias = reader.alias(found.getAlias(), false);
        if (alias == null) {
            throw new UnreadableException("a derived table without an alias");
        }
        List<String> columns = in.names();
        From derived = new From.Derived(in.since(from), query, lateral, alias, columns);
        return new Side(reader.depth.above(derived, List.of(query)), derived.span());
    }

    static From.Table table(Reader reader, SQLExprTableSource found) throws UnreadableException {
        Cursor in = reader.in;
        int from = in.at();
        reader.align(found.getExpr());
        String first = in.name();
        String second = in.take(".") ? in.name() : null;
        Span nameSpan = in.since(from);
        in.advanceTo(reader.asides.partitions(in.at()));
        String alias = reader.alias(found.getAlias(), false);
        in.advanceTo(reader.asides.indexHints(in.at()));
        return new From.Table(
                in.since(from), nameSpan, second == null ? null : first, second == null ? first : second, alias);
    }
}
