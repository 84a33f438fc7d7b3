package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a comparison of rows, as in {@code (salary, id) > (?, ?)}, as comparisons of their values. */
record RowComparison(ExpressionBinder expressions) {
    /** Null unless it compares rows that are written out. */
    static @Nullable List<List<Expr>> rows(Forms forms, Expr expr) {
        if (!(expr instanceof Expr.Call call && call.name().matches("=|<>|<=>|[<>]=?|(NOT )?IN"))) {
            return null;
        }
        List<List<Expr>> rows = call.children().stream().map(forms::row).toList();
        return rows.stream().allMatch(row -> row.size() > 1) ? rows : null;
    }

    Term of(String operator, List<List<Term>> rows) throws SqlException, IOException {
        List<Term> left = rows.get(0);
        if (rows.stream().anyMatch(row -> row.size() != left.size())) {
            throw Errors.operandColumns(left.size());
        } else if (operator.matches("[<>]=?")) {
            return ordered(operator, left, rows.get(1), 0);
        }
        List<Term> any = new ArrayList<>();
        for (List<Term> right : rows.subList(1, rows.size())) {
            List<Term> all = new ArrayList<>();
            for (int i = 0; i < left.size(); i++) {
                all.add(compare(operator.equals("<=>") ? operator : "=", left.get(i), right.get(i)));
            }
            any.add(new Term.Call("AND", all, null));
        }
        Term equal = any.size() == 1 ? any.get(0) : new Term.Call("OR", any, null);
        return operator.equals("<>") || operator.equals("NOT IN") ? Term.Call.local("NOT", equal) : equal;
    }

    /** The first values that differ decide, and a NULL before them leaves it unknown. */
    private Term ordered(String operator, List<Term> left, List<Term> right, int from)
            throws SqlException, IOException {
        Term decided = compare(operator, left.get(from), right.get(from));
        return from == left.size() - 1
                ? decided
                : Term.Call.local(
                        "IF",
                        compare("=", left.get(from), right.get(from)),
                        ordered(operator, left, right, from + 1),
                        decided);
    }

    private Term compare(String operator, Term left, Term right) throws SqlException, IOException {
        return left.isPlain() && right.isPlain()
                ? new Term.Call(
                        operator, List.of(left, right), "(" + left.sql() + ") " + operator + " (" + right.sql() + ")")
                : expressions.comparison(operator, List.of(left, right));
    }
}
