package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what only a write's values may hold, such as VALUES(c), into names of tables that the proxy makes up. */
interface Substitution {
    /** Null if it stays. */
    Expr.@Nullable Name of(Expr expr) throws SqlException, IOException;

    /** The same object if nothing in it changes. Subqueries stay as they are. */
    static Expr inAll(Expr expr, Substitution substitution) throws SqlException, IOException {
        Expr name = substitution.of(expr);
        if (name != null) {
            return name;
        }
        List<Expr> children = new ArrayList<>();
        for (Expr child : expr.children()) {
            children.add(inAll(child, substitution));
        }
        if (children.equals(expr.children())) {
            return expr;
        } else if (expr instanceof Expr.Call call) {
            return new Expr.Call(call.span(), call.name(), children);
        } else if (expr instanceof Expr.Cast cast) {
            return new Expr.Cast(cast.span(), children.get(0), cast.type());
        }
        return expr instanceof Expr.Other ? new Expr.Other(expr.span(), children) : expr;
    }

    /** The only argument, if it is a call of that function. */
    static @Nullable Expr argument(Expr expr, String function) {
        return expr instanceof Expr.Call call
                        && call.name().equals(function)
                        && call.children().size() == 1
                ? call.children().get(0)
                : null;
    }

    /** The scope with a table whose columns are found only after its alias. */
    static Scope beside(Scope scope, String alias, List<Scope.Entry> columns, boolean complete) {
        Scope.Table table = new Scope.Table(null, alias, columns, complete, null, false);
        return new Scope(
                Stream.concat(scope.tables().stream(), Stream.of(table)).toList(),
                scope.columns(),
                scope.outer(),
                scope.borders(),
                scope.own());
    }

    /** It and all the expressions in it, outside subqueries. */
    static Stream<Expr> all(Expr expr) {
        return Stream.concat(Stream.of(expr), expr.children().stream().flatMap(Substitution::all));
    }
}
