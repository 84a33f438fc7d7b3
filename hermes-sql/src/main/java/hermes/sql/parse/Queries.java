package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.SQLOrderBy;
import com.alibaba.druid.sql.ast.SQLStatement;
import com.alibaba.druid.sql.ast.statement.SQLSelect;
import com.alibaba.druid.sql.ast.statement.SQLSelectGroupByClause;
import com.alibaba.druid.sql.ast.statement.SQLSelectItem;
import com.alibaba.druid.sql.ast.statement.SQLSelectOrderByItem;
import com.alibaba.druid.sql.ast.statement.SQLSelectQueryBlock;
import com.alibaba.druid.sql.ast.statement.SQLSelectStatement;
import com.alibaba.druid.sql.ast.statement.SQLWithSubqueryClause;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows a query that Druid found through its tokens. */
final class Queries {
    private static final Set<String> SET_OPERATORS = Words.set("UNION EXCEPT INTERSECT");

    private final Reader reader;
    private final Cursor in;

    Queries(Reader reader) {
        this.reader = reader;
        in = reader.in;
    }

    /** Druid reads each query in parentheses on its own, since it moves clauses across parentheses. */
    Query parenthesised() throws UnreadableException {
        in.require(in.opensQuery(in.at()));
        int close = in.closer(in.at());
        in.next();
        reader.depth.enter();
        List<SQLStatement> found = reader.parse(new Outline(reader).of(new Span(in.at(), close)));
        Query query = query(reader.as(SQLSelectStatement.class, found.get(0)).getSelect());
        reader.depth.leave();
        in.expect(")");
        return query;
    }

    Query query(SQLSelect found) throws UnreadableException {
        int from = in.at();
        Pieces pieces = Pieces.blocks(in, found);
        if (!in.take("WITH")) {
            return body(pieces);
        }
        boolean recursive = in.take("RECURSIVE");
        List<Query.Named> tables = new ArrayList<>();
        List<Query> children = new ArrayList<>();
        for (SQLWithSubqueryClause.Entry entry :
                pieces.next(SQLWithSubqueryClause.class).getEntries()) {
            in.require(tables.isEmpty() || in.take(","));
            reader.align(entry.getAlias());
            String name = in.name();
            List<String> columns = in.names();
            in.expect("AS");
            Query query = parenthesised();
            tables.add(new Query.Named(name, columns, query));
            children.add(query);
        }
        Query body = body(pieces);
        children.add(body);
        return reader.depth.above(new Query.With(in.since(from), recursive, List.copyOf(tables), body), children);
    }

    private Query body(Pieces pieces) throws UnreadableException {
        int from = in.at();
        List<Query> parts = new ArrayList<>();
        do {
            SQLSelectQueryBlock block = pieces.next(SQLSelectQueryBlock.class);
            if (in.sees("(")) {
                reader.align(reader.item(block));
                parts.add(parenthesised());
            } else {
                parts.add(select(block, pieces, parts.isEmpty()));
            }
        } while (setOperator());
        List<Query.Order> order = order(in.sees("ORDER") ? pieces.next(SQLOrderBy.class) : null);
        Query.Limit limit = limit();
        pieces.end();
        if (reader.asides.locking(in.at()) > in.at()) {
            throw new UnreadableException("a locking clause outside its SELECT");
        }
        if (parts.size() == 1 && order.isEmpty() && limit == null) {
            return parts.get(0);
        }
        List<Object> children = new ArrayList<>(parts);
        order.forEach(item -> children.add(item.expr()));
        return reader.depth.above(new Query.Compound(in.since(from), List.copyOf(parts), order, limit), children);
    }

    private boolean setOperator() throws UnreadableException {
        if (!SET_OPERATORS.contains(in.word())) {
            return false;
        }
        in.next();
        in.advanceTo(in.sees("ALL") || in.sees("DISTINCT") ? in.at() + 1 : in.at());
        return true;
    }

    /** An order or limit after any but the first part of a union is the whole union's. */
    private Query select(SQLSelectQueryBlock found, Pieces pieces, boolean first) throws UnreadableException {
        int start = in.at();
        in.expect("SELECT");
        in.advanceTo(reader.asides.options(in.at()));
        Span options = in.since(start + 1);
        List<Query.Item> items = items(found);
        From from = !in.take("FROM", "DUAL") && in.take("FROM") ? Joins.read(reader, found.getFrom()) : null;
        Expr where = reader.clause("WHERE", found.getWhere());
        SQLSelectGroupByClause grouping = found.getGroupBy();
        List<Query.Order> groups = in.take("GROUP", "BY") ? groups(grouping) : List.of();
        boolean rollup = !groups.isEmpty() && in.take("WITH", "ROLLUP");
        Expr having = reader.clause("HAVING", grouping == null ? null : grouping.getHaving());
        int beforeWindows = in.at();
        List<Expr> windows = windows();
        Span windowClause = in.since(beforeWindows);
        List<Query.Order> order = order(first && in.sees("ORDER") ? pieces.next(SQLOrderBy.class) : null);
        Query.Limit limit = first ? limit() : null;
        int locking = in.at();
        in.advanceTo(reader.asides.locking(locking));
        boolean sortsUnion = in.sees("ORDER") || in.sees("LIMIT");
        in.require(!sortsUnion || (!first && locking == in.at()));
        in.require((order.isEmpty() && limit == null) || !SET_OPERATORS.contains(in.word()));

        List<@Nullable Object> children = new ArrayList<>(Arrays.asList(from, where, having));
        children.addAll(windows);
        items.forEach(item -> children.add(item instanceof Query.Value value ? value.expr() : item));
        groups.forEach(item -> children.add(item.expr()));
        order.forEach(item -> children.add(item.expr()));
        Span span = in.since(start);
        return reader.depth.above(
                new Query.Select(
                        span,
                        options,
                        items,
                        from,
                        where,
                        groups,
                        rollup,
                        having,
                        windows,
                        windowClause,
                        order,
                        limit,
                        in.since(locking)),
                children);
    }

    List<Query.Item> items(SQLSelectQueryBlock found) throws UnreadableException {
        List<Query.Item> items = new ArrayList<>();
        for (SQLSelectItem item : found.getSelectList()) {
            in.require(items.isEmpty() || in.take(","));
            int from = in.at();
            if (in.sees("*") || in.is(reader.leaves.end(from) - 1, "*")) {
                in.require(items.isEmpty() || !in.sees("*"));
                reader.align(item.getExpr());
                List<String> qualifier = new ArrayList<>();
                while (!in.take("*")) {
                    in.require(qualifier.size() < 2);
                    qualifier.add(in.name());
                    in.expect(".");
                }
                items.add(new Query.Star(in.since(from), List.copyOf(qualifier)));
            } else {
                Expr expr = reader.expression(item.getExpr());
                String alias = reader.alias(item.getAlias(), true);
                String label = alias == null ? reader.labels.of(expr) : reader.labels.ofAlias(alias);
                items.add(new Query.Value(in.since(from), expr, alias == null ? null : label, label));
            }
        }
        in.require(!items.isEmpty());
        return List.copyOf(items);
    }

    private List<Query.Order> groups(@Nullable SQLSelectGroupByClause found) throws UnreadableException {
        return ordered(reader.as(SQLSelectGroupByClause.class, found).getItems(), in.mariadb());
    }

    List<Query.Order> order(@Nullable SQLOrderBy found) throws UnreadableException {
        if (found == null) {
            return List.of();
        }
        in.expect("ORDER", "BY");
        return ordered(
                found.getItems().stream().map(SQLSelectOrderByItem::getExpr).toList(), true);
    }

    private List<Query.Order> ordered(List<SQLExpr> found, boolean directed) throws UnreadableException {
        List<Query.Order> items = new ArrayList<>();
        for (SQLExpr item : found) {
            in.require(items.isEmpty() || in.take(","));
            items.add(new Query.Order(reader.expression(item), directed && !in.take("ASC") && in.take("DESC")));
        }
        in.require(!items.isEmpty());
        return List.copyOf(items);
    }

    private List<Expr> windows() throws UnreadableException {
        int end = reader.asides.windows(in.at());
        List<Expr> children = new ArrayList<>();
        while (in.at() < end) {
            in.next();
            in.name();
            SQLExpr found =
                    reader.parseItem(new Outline(reader).ofWindow(new Span(in.at(), in.closer(in.at() + 1) + 1)));
            new Operands(reader, Pieces.operands(in, found)).window(found, children);
        }
        return List.copyOf(children);
    }

    Query.@Nullable Limit limit() throws UnreadableException {
        if (!in.take("LIMIT")) {
            return null;
        }
        Expr first = count();
        if (in.take(",")) {
            return new Query.Limit(count(), first);
        }
        return new Query.Limit(first, in.take("OFFSET") ? count() : null);
    }

    private Expr count() throws UnreadableException {
        in.require(reader.asides.isCount(in.at()));
        return reader.leaves.read();
    }
}
