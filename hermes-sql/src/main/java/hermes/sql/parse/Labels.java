package hermes.sql.parse;

import org.jspecify.annotations.Nullable;

/** The name that a server gives to a column of a result. */
final class Labels {
    private Labels() {}

    static String of(Cursor in, Expr expr, @Nullable String alias) {
        if (alias != null) {
            return alias;
        }
        if (expr instanceof Expr.Name name) {
            return name.parts().get(name.parts().size() - 1);
        }
        if (expr instanceof Expr.Literal literal && literal.kind() == Expr.Literal.Kind.STRING) {
            return literal.value();
        }
        return in.source
                .text()
                .substring(
                        in.token(expr.span().from()).start(),
                        in.token(expr.span().to() - 1).end());
    }
}
