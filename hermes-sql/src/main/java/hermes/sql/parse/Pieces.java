package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.SQLObject;
import com.alibaba.druid.sql.ast.expr.SQLBinaryOpExpr;
import com.alibaba.druid.sql.ast.expr.SQLBinaryOpExprGroup;
import com.alibaba.druid.sql.ast.expr.SQLBinaryOperator;
import com.alibaba.druid.sql.ast.expr.SQLListExpr;
import com.alibaba.druid.sql.ast.statement.SQLJoinTableSource;
import com.alibaba.druid.sql.ast.statement.SQLSelect;
import com.alibaba.druid.sql.ast.statement.SQLSelectQueryBlock;
import com.alibaba.druid.sql.ast.statement.SQLTableSource;
import com.alibaba.druid.sql.ast.statement.SQLUnionQuery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What Druid found in an expression, a join or a union, in the order of the text and without Druid's grouping. */
final class Pieces {
    private final Cursor in;
    private final Deque<SQLObject> pieces = new ArrayDeque<>();

    /** Opens each node without recursion. One that stands among its own parts is a piece too. */
    private Pieces(Cursor in, SQLObject root, Function<SQLObject, List<? extends @Nullable SQLObject>> parts) {
        this.in = in;
        Deque<SQLObject> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            SQLObject node = pending.removeLast();
            List<? extends @Nullable SQLObject> inside = parts.apply(node);
            if (inside.isEmpty()) {
                pieces.addFirst(node);
            }
            for (SQLObject part : inside) {
                if (part != null) {
                    pending.addLast(part);
                }
            }
        }
    }

    static Pieces operands(Cursor in, SQLExpr expression) {
        return new Pieces(in, expression, node -> {
            if (node instanceof SQLBinaryOpExpr binary) {
                return Arrays.asList(binary.getLeft(), binary.getRight());
            }
            if (node instanceof SQLBinaryOpExprGroup group) {
                return group.getItems();
            }
            return node instanceof SQLListExpr list ? list.getItems() : List.of();
        });
    }

    /** Tables, and the conditions between them. */
    static Pieces tables(Cursor in, SQLTableSource from) {
        return new Pieces(in, from, node -> {
            if (node instanceof SQLJoinTableSource join) {
                return Arrays.asList(join.getLeft(), join.getRight(), join.getCondition());
            }
            // An outline has no AND, so this is Druid merging the conditions of "ON a ON b".
            return node instanceof SQLBinaryOpExpr both && both.getOperator() == SQLBinaryOperator.BooleanAnd
                    ? List.of(both.getLeft(), both.getRight())
                    : List.of();
        });
    }

    /** Any WITH clause, and then each SELECT and each ORDER BY, wherever Druid hung it. */
    static Pieces blocks(Cursor in, SQLSelect select) {
        Pieces found = new Pieces(in, select, node -> {
            if (node instanceof SQLSelect whole) {
                return Arrays.asList(whole.getWithSubQuery(), whole.getQuery(), whole.getOrderBy());
            }
            List<@Nullable SQLObject> parts = new ArrayList<>();
            if (node instanceof SQLUnionQuery union) {
                parts.addAll(union.getRelations());
                parts.add(union.getOrderBy());
            }
            return parts;
        });
        for (int left = found.pieces.size(); left > 0; left--) {
            SQLObject piece = found.pieces.removeFirst();
            found.pieces.addLast(piece);
            if (piece instanceof SQLSelectQueryBlock block && block.getOrderBy() != null) {
                found.pieces.addLast(block.getOrderBy());
            }
        }
        return found;
    }

    boolean nextIs(Class<? extends SQLObject> type) {
        return type.isInstance(pieces.peekFirst());
    }

    <T extends SQLObject> T next(Class<T> type) throws UnreadableException {
        in.require(nextIs(type));
        return type.cast(pieces.removeFirst());
    }

    void end() throws UnreadableException {
        in.require(pieces.isEmpty());
    }
}
