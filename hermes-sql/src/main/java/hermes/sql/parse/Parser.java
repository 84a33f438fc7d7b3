package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.SQLStatement;
import com.alibaba.druid.sql.ast.statement.SQLInsertStatement.ValuesClause;
import com.alibaba.druid.sql.ast.statement.SQLSelectQueryBlock;
import com.alibaba.druid.sql.ast.statement.SQLSelectStatement;
import com.alibaba.druid.sql.ast.statement.SQLUpdateSetItem;
import com.alibaba.druid.sql.dialect.mysql.ast.statement.MySqlInsertStatement;
import com.alibaba.druid.sql.dialect.mysql.ast.statement.MySqlUpdateStatement;
import hermes.sql.parse.Statement.Assignment;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tokens to a tree. Druid parses an {@link Outline} of the statement, and its tree is then followed through the tokens,
 * which gives each node its span and proves that none was dropped or moved.
 */
public final class Parser {
    private static final Set<String> FIRST_WORDS = Words.set("SELECT WITH ( INSERT REPLACE UPDATE DELETE");

    private final Reader reader;
    private final Cursor in;
    private final Queries queries;
    /** The statement, and then those of its clauses that are outlined as statements. */
    private final Iterator<SQLStatement> found;

    private Parser(Reader reader) throws UnreadableException {
        this.reader = reader;
        in = reader.in;
        queries = new Queries(reader);
        if (!FIRST_WORDS.contains(in.word())) {
            throw new UnreadableException(
                    in.sees("TABLE") || in.sees("VALUES")
                            ? "a " + in.word() + " statement"
                            : "a statement other than SELECT, INSERT, REPLACE, UPDATE or DELETE");
        }
        found = reader.parse(new Outline(reader).of(new Span(0, in.size()))).iterator();
    }

    /** Reads a query, INSERT, REPLACE, UPDATE or DELETE. */
    public static Statement parse(Source source) throws UnreadableException {
        return Depth.bound(depth -> new Parser(new Reader(source, depth)).statement());
    }

    /** Reads a source that is one expression and nothing else. */
    public static Expr expression(Source source) throws UnreadableException {
        return Depth.bound(depth -> wholeExpression(new Reader(source, depth)));
    }

    private static Expr wholeExpression(Reader reader) throws UnreadableException {
        Span all = new Span(0, reader.in.size());
        Expr expr = reader.expression(reader.parseItem(new Outline(reader).ofExpression(all)));
        reader.in.require(reader.in.at() == all.to());
        return expr;
    }

    private Statement statement() throws UnreadableException {
        SQLStatement first = nextFound();
        Statement statement = switch (in.word()) {
            case "INSERT", "REPLACE" -> insert(reader.as(MySqlInsertStatement.class, first));
            case "UPDATE" -> update(reader.as(MySqlUpdateStatement.class, first));
            case "DELETE" -> delete(reader.block(first));
            default -> queries.query(reader.as(SQLSelectStatement.class, first).getSelect());
        };
        in.require(in.at() == in.size());
        return statement;
    }

    /** Passes the first word and its options, and tells whether IGNORE is among them. */
    private boolean options() throws UnreadableException {
        boolean ignore = false;
        int end = reader.asides.options(1);
        while (in.at() < end) {
            ignore |= in.sees("IGNORE");
            in.next();
        }
        return ignore;
    }

    private Statement insert(MySqlInsertStatement insert) throws UnreadableException {
        boolean replace = in.sees("REPLACE");
        boolean ignore = options();
        in.require(!replace || !ignore);
        in.take("INTO");
        From.Table table = Joins.table(reader, insert.getTableSource());
        in.require(
                table.span().to() == reader.asides.partitions(table.nameSpan().to()));
        List<Expr.Name> columns = null;
        List<List<Expr>> rows = new ArrayList<>();
        Query query = null;
        if (in.take("SET")) {
            List<Assignment> assignments = setForm(insert);
            columns = assignments.stream().map(Assignment::column).toList();
            rows.add(assignments.stream().map(Assignment::value).toList());
        } else {
            columns = in.sees("(") && !in.opensQuery(in.at()) ? columns(insert.getColumns()) : null;
            if (in.take("VALUES") || in.take("VALUE")) {
                for (ValuesClause row : insert.getValuesList()) {
                    in.require(rows.isEmpty() || in.take(","));
                    rows.add(row(row));
                }
                in.require(!rows.isEmpty());
            } else {
                in.require(insert.getQuery() != null);
                query = queries.query(insert.getQuery());
            }
        }
        int tail = in.at();
        String rowAlias = query == null && !replace && !in.mariadb() && in.take("AS") ? in.name() : null;
        List<String> aliases = rowAlias == null ? List.of() : in.names();
        List<Assignment> onDuplicate = !replace && in.take("ON", "DUPLICATE", "KEY", "UPDATE")
                ? assignments(reader.as(MySqlUpdateStatement.class, nextFound()))
                : List.of();
        List<Query.Item> returning = returning();
        return new Statement.Insert(
                replace,
                ignore,
                table,
                columns,
                List.copyOf(rows),
                query,
                in.since(tail),
                rowAlias,
                aliases,
                onDuplicate,
                returning);
    }

    private List<Assignment> setForm(MySqlInsertStatement insert) throws UnreadableException {
        List<SQLExpr> columns = insert.getColumns();
        in.require(insert.getValuesList().size() == 1);
        List<SQLExpr> values = insert.getValuesList().get(0).getValues();
        in.require(!columns.isEmpty() && columns.size() == values.size());
        List<Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            in.require(i == 0 || in.take(","));
            assignments.add(assignment(columns.get(i), values.get(i)));
        }
        return assignments;
    }

    private List<Expr.Name> columns(List<SQLExpr> names) throws UnreadableException {
        in.expect("(");
        List<Expr.Name> columns = new ArrayList<>();
        for (SQLExpr name : names) {
            in.require(columns.isEmpty() || in.take(","));
            reader.align(name);
            columns.add(reader.leaves.name());
        }
        in.expect(")");
        return List.copyOf(columns);
    }

    private List<Expr> row(ValuesClause row) throws UnreadableException {
        in.require(in.take("(") || (!in.mariadb() && in.take("ROW", "(")));
        List<Expr> values = new ArrayList<>();
        for (SQLExpr value : row.getValues()) {
            in.require(values.isEmpty() || in.take(","));
            values.add(reader.value(value));
        }
        in.expect(")");
        return List.copyOf(values);
    }

    private List<Assignment> assignments(MySqlUpdateStatement update) throws UnreadableException {
        List<Assignment> assignments = new ArrayList<>();
        for (SQLUpdateSetItem item : update.getItems()) {
            in.require(assignments.isEmpty() || in.take(","));
            assignments.add(assignment(item.getColumn(), item.getValue()));
        }
        in.require(!assignments.isEmpty());
        return List.copyOf(assignments);
    }

    private Assignment assignment(SQLExpr column, SQLExpr value) throws UnreadableException {
        reader.align(column);
        Expr.Name name = reader.leaves.name();
        in.require(in.take("=") || in.take(":="));
        return new Assignment(name, reader.value(value));
    }

    private Statement update(MySqlUpdateStatement update) throws UnreadableException {
        boolean ignore = options();
        From from = Joins.read(reader, update.getTableSource());
        in.expect("SET");
        List<Assignment> assignments = assignments(update);
        Expr where = reader.clause("WHERE", update.getWhere());
        return new Statement.Update(ignore, from, assignments, where, queries.order(update.getOrderBy()), rowLimit());
    }

    private Statement delete(SQLSelectQueryBlock delete) throws UnreadableException {
        boolean ignore = options();
        boolean joined = !in.take("FROM");
        int end = reader.asides.tables(in.at());
        List<List<String>> targets = List.of();
        if (joined || in.is(end, "USING")) {
            targets = targets(end);
            in.expect(joined ? "FROM" : "USING");
            joined = true;
        }
        in.require(joined || !in.sees("("));
        From from = Joins.read(reader, delete.getFrom());
        in.require(joined || from instanceof From.Table);
        Expr where = reader.clause("WHERE", delete.getWhere());
        return new Statement.Delete(
                ignore, targets, from, where, queries.order(delete.getOrderBy()), rowLimit(), returning());
    }

    private List<List<String>> targets(int end) throws UnreadableException {
        List<List<String>> targets = new ArrayList<>();
        do {
            List<String> parts = new ArrayList<>(List.of(in.name()));
            while (in.take(".") && !in.take("*")) {
                parts.add(in.name());
            }
            targets.add(List.copyOf(parts));
        } while (in.at() < end && in.take(","));
        in.require(in.at() == end);
        return List.copyOf(targets);
    }

    private Query.@Nullable Limit rowLimit() throws UnreadableException {
        Query.Limit limit = queries.limit();
        if (limit != null && limit.offset() != null) {
            throw new UnreadableException("an offset in the LIMIT of an UPDATE or DELETE");
        }
        return limit;
    }

    private List<Query.Item> returning() throws UnreadableException {
        return in.take("RETURNING") ? queries.items(reader.block(nextFound())) : List.of();
    }

    private SQLStatement nextFound() throws UnreadableException {
        in.require(found.hasNext());
        return found.next();
    }
}
