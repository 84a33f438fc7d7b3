package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.SQLObject;
import com.alibaba.druid.sql.ast.SQLStatement;
import com.alibaba.druid.sql.ast.expr.SQLIdentifierExpr;
import com.alibaba.druid.sql.ast.statement.SQLSelectQueryBlock;
import com.alibaba.druid.sql.ast.statement.SQLSelectStatement;
import com.alibaba.druid.sql.dialect.mysql.parser.MySqlStatementParser;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One reading of one statement: what its parts share, and the only call of Druid's parser. */
final class Reader {
    final Cursor in;
    final Leaves leaves;
    final Asides asides;
    final Arguments arguments;
    final Labels labels;
    final Depth depth;

    Reader(Source source, Depth depth) throws UnreadableException {
        this.depth = depth;
        in = new Cursor(source);
        if (in.mariadb() && in.hasMode("ORACLE")) {
            throw new UnreadableException("a statement in MariaDB's ORACLE mode");
        }
        leaves = new Leaves(in);
        labels = new Labels(in);
        asides = new Asides(in);
        arguments = new Arguments(in, asides);
    }

    List<SQLStatement> parse(String outline) throws UnreadableException {
        List<SQLStatement> statements;
        try {
            statements = new MySqlStatementParser(outline).parseStatementList();
        } catch (RuntimeException | NoClassDefFoundError e) {
            // Druid throws many kinds, and its messages speak of the outline. For an alias without AS, which only
            // bad syntax puts in an outline, it wants a library that it does not declare.
            throw new UnreadableException("the syntax of the text that starts at character " + place());
        }
        in.require(!statements.isEmpty());
        return statements;
    }

    private int place() {
        return in.at() < in.size() ? in.token(in.at()).start() - in.source.start() + 1 : 1;
    }

    /** The only item of an outline that selects one thing. */
    SQLExpr parseItem(String outline) throws UnreadableException {
        return item(block(parse(outline).get(0)));
    }

    SQLExpr item(SQLSelectQueryBlock block) throws UnreadableException {
        in.require(block.getSelectList().size() == 1);
        return block.getSelectList().get(0).getExpr();
    }

    SQLSelectQueryBlock block(SQLStatement statement) throws UnreadableException {
        return as(
                SQLSelectQueryBlock.class,
                as(SQLSelectStatement.class, statement).getSelect().getQuery());
    }

    <T extends SQLObject> T as(Class<T> type, @Nullable SQLObject node) throws UnreadableException {
        if (node == null || !type.isInstance(node)) {
            throw in.unexpected(in.at());
        }
        return type.cast(node);
    }

    /** Proves that what Druid found next is what the tokens have next. */
    void align(@Nullable String placeholder) throws UnreadableException {
        in.require(Outline.placeholder(in.at()).equals(placeholder));
    }

    void align(@Nullable SQLExpr leaf) throws UnreadableException {
        align(as(SQLIdentifierExpr.class, leaf).getName());
    }

    Expr expression(@Nullable SQLExpr found) throws UnreadableException {
        return new Operators(this, as(SQLExpr.class, found)).whole();
    }

    /** A clause that Druid and the tokens must both have, or both lack. */
    @Nullable
    Expr clause(String keyword, @Nullable SQLExpr found) throws UnreadableException {
        in.require(in.sees(keyword) == (found != null));
        return in.take(keyword) ? expression(found) : null;
    }

    /** A column's value, which may be DEFAULT. */
    Expr value(SQLExpr found) throws UnreadableException {
        if (!in.sees("DEFAULT") || in.sees("DEFAULT", "(")) {
            return expression(found);
        }
        align(found);
        in.next();
        return new Expr.Default(in.since(in.at() - 1));
    }

    /** An alias, if Druid found one. */
    @Nullable
    String alias(@Nullable String found, boolean mayBeString) throws UnreadableException {
        if (found == null) {
            return null;
        }
        in.take("AS");
        align(found);
        return mayBeString && in.kind(in.at()) == Token.Kind.STRING ? in.next().value() : in.name();
    }
}
