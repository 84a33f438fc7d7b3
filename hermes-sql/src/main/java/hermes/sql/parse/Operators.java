package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import hermes.sql.parse.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Groups the operands that Druid found in one expression by the servers' precedence, which Druid's is not. */
final class Operators {
    private static final List<String> LOGICAL = List.of("OR", "XOR", "AND");
    private static final Set<String> PREDICATES = Words.set("IN BETWEEN LIKE REGEXP RLIKE");

    private final Cursor in;
    private final Depth depth;
    private final Pieces pieces;
    private final Operands operands;

    Operators(Reader reader, SQLExpr found) {
        in = reader.in;
        depth = reader.depth;
        pieces = Pieces.operands(in, found);
        operands = new Operands(reader, pieces);
    }

    Expr whole() throws UnreadableException {
        Expr whole = logical(0);
        pieces.end();
        return whole;
    }

    /** An argument that a word such as IN follows, and that therefore ends before any comparison. */
    Expr wholeArithmetic() throws UnreadableException {
        Expr whole = arithmetic(1);
        pieces.end();
        return whole;
    }

    /** An argument that may be a bare interval, which is no expression, and so gives its amount. */
    Expr wholeOrInterval() throws UnreadableException {
        if (!seesInterval()) {
            return whole();
        }
        int from = in.at();
        Expr amount = interval();
        Expr whole = in.sees("+") ? intervalFirst(from, amount) : amount;
        pieces.end();
        return whole;
    }

    private Expr nested() throws UnreadableException {
        depth.enter();
        Expr inner = logical(0);
        depth.leave();
        return inner;
    }

    private Expr logical(int level) throws UnreadableException {
        String name = LOGICAL.get(level);
        boolean last = level == LOGICAL.size() - 1;
        Expr left = last ? negation() : logical(level + 1);
        if (!logicalOperator().equals(name)) {
            return left;
        }
        List<Expr> all = new ArrayList<>(List.of(left));
        while (logicalOperator().equals(name)) {
            in.next();
            all.add(last ? negation() : logical(level + 1));
            if (name.equals("XOR")) {
                all = new ArrayList<>(List.of(call(left.span().from(), name, all)));
            }
        }
        return name.equals("XOR") ? all.get(0) : call(left.span().from(), name, all);
    }

    private String logicalOperator() {
        return in.sees("&&") ? "AND" : in.sees("||") && !in.hasMode("PIPES_AS_CONCAT") ? "OR" : in.word();
    }

    private Expr negation() throws UnreadableException {
        int from = in.at();
        if (in.hasMode("HIGH_NOT_PRECEDENCE") || !in.take("NOT")) {
            return comparison();
        }
        depth.enter();
        Expr operand = negation();
        depth.leave();
        return call(from, "NOT", List.of(operand));
    }

    private Expr comparison() throws UnreadableException {
        int from = in.at();
        Expr left = predicate();
        while (true) {
            String word = in.word();
            if (in.take("IS")) {
                String test = in.take("NOT") ? "IS NOT " : "IS ";
                String value = in.word();
                in.require(in.take("NULL") || in.take("UNKNOWN") || in.take("TRUE") || in.take("FALSE"));
                left = call(from, test + (value.equals("UNKNOWN") ? "NULL" : value), List.of(left));
                if (!value.equals("NULL") && !in.mariadb()) {
                    return left;
                }
            } else if (Words.COMPARISONS.contains(word)) {
                in.next();
                boolean quantified =
                        in.opensQuery(in.at() + 1) && (in.take("ANY") || in.take("SOME") || in.take("ALL"));
                left = quantified
                        ? other(from, List.of(left, operands.subquery()))
                        : call(from, word.equals("!=") ? "<>" : word, List.of(left, predicate()));
            } else {
                return left;
            }
        }
    }

    private Expr predicate() throws UnreadableException {
        int from = in.at();
        List<Expr> all = new ArrayList<>(List.of(arithmetic(1)));
        String not = PREDICATES.contains(in.word(in.at() + 1)) && in.take("NOT") ? "NOT " : "";
        if (in.take("IN")) {
            if (in.opensQuery(in.at())) {
                all.add(operands.subquery());
                return other(from, all);
            }
            all.addAll(list());
            return call(from, not + "IN", all);
        }
        if (in.take("BETWEEN")) {
            all.add(arithmetic(1));
            in.expect("AND");
            depth.enter();
            all.add(predicate());
            depth.leave();
            return call(from, not + "BETWEEN", all);
        }
        if (in.take("LIKE")) {
            all.add(in.mariadb() ? arithmetic(1) : concatenation());
            if (in.take("ESCAPE")) {
                all.add(concatenation());
            }
        } else if (in.take("REGEXP") || in.take("RLIKE") || in.take("SOUNDS", "LIKE")) {
            all.add(arithmetic(1));
        } else if (in.take("MEMBER", "OF")) {
            in.require(in.sees("("));
            all.add(primary());
        }
        return all.size() == 1 ? all.get(0) : other(from, all);
    }

    private static int strength(String operator) {
        return switch (operator) {
            case "|" -> 1;
            case "&" -> 2;
            case "<<", ">>" -> 3;
            case "+", "-" -> 4;
            case "*", "/", "%", "DIV", "MOD" -> 5;
            case "^" -> 6;
            default -> 0;
        };
    }

    private Expr arithmetic(int weakest) throws UnreadableException {
        int from = in.at();
        Expr left = concatenation();
        while (strength(in.word()) >= weakest) {
            String operator = in.word();
            int strength = strength(operator);
            in.next();
            if (strength == strength("+") && seesInterval()) {
                left = other(from, List.of(left, interval()));
            } else {
                List<Expr> both = List.of(left, arithmetic(strength + 1));
                boolean bitwise = strength < strength("+") || operator.equals("^");
                left = bitwise ? other(from, both) : call(from, operator.equals("%") ? "MOD" : operator, both);
            }
        }
        return left;
    }

    private Expr concatenation() throws UnreadableException {
        int from = in.at();
        Expr left = unary();
        while (in.sees("||") && in.hasMode("PIPES_AS_CONCAT")) {
            in.next();
            left = other(from, List.of(left, unary()));
        }
        return left;
    }

    private Expr unary() throws UnreadableException {
        int from = in.at();
        String word = in.word();
        boolean prefix = switch (word) {
            case "-", "+", "~", "!", "BINARY" -> true;
            case "NOT" -> in.hasMode("HIGH_NOT_PRECEDENCE");
            default -> false;
        };
        if (!prefix) {
            return collated();
        }
        in.next();
        if (seesInterval()) {
            // MariaDB takes a sign here for the interval's, and MySQL for the whole date's.
            throw new UnreadableException("a sign or prefix before INTERVAL");
        }
        depth.enter();
        Expr operand = unary();
        depth.leave();
        return switch (word) {
            case "+" -> widened(from, operand);
            case "-" -> call(from, "NEG", List.of(operand));
            case "!", "NOT" -> call(from, "NOT", List.of(operand));
            default -> other(from, List.of(operand));
        };
    }

    private Expr collated() throws UnreadableException {
        int from = in.at();
        Expr left = primary();
        while (in.take("COLLATE")) {
            in.require(in.isName(in.at()) || in.kind(in.at()) == Kind.STRING);
            in.next();
            left = other(from, List.of(left));
        }
        return left;
    }

    private Expr primary() throws UnreadableException {
        int from = in.at();
        if (in.opensQuery(from)) {
            return operands.subquery();
        }
        if (in.take("EXISTS")) {
            return other(from, List.of(operands.subquery()));
        }
        if (in.sees("(") || in.sees("ROW", "(")) {
            boolean row = in.take("ROW");
            List<Expr> items = list();
            return row || items.size() > 1 ? other(from, items) : widened(from, items.get(0));
        }
        if (seesInterval()) {
            return intervalFirst(from, interval());
        }
        Expr operand = operands.next();
        if (in.kind(from) == Kind.VARIABLE && in.take(":=")) {
            Expr value = nested();
            // An operator that the value could not take may be one that the server's grammar lets it take.
            refuseOperatorAfter("an assignment");
            return other(from, List.of(value));
        }
        if (operand instanceof Expr.Name && (in.take("->") || in.take("->>"))) {
            in.require(in.kind(in.at()) == Kind.STRING);
            in.next();
            return other(from, List.of(operand));
        }
        return operand;
    }

    private boolean seesInterval() {
        return in.sees("INTERVAL") && !Operands.isIntervalFunction(in, in.at());
    }

    private Expr interval() throws UnreadableException {
        in.expect("INTERVAL");
        Expr amount = nested();
        in.require(Words.UNITS.contains(in.word()));
        in.next();
        return amount;
    }

    /** How far the date reaches in {@code INTERVAL 1 DAY + a > b} is an accident of each server's grammar. */
    private Expr intervalFirst(int from, Expr amount) throws UnreadableException {
        in.expect("+");
        depth.enter();
        Expr date = unary();
        depth.leave();
        refuseOperatorAfter("INTERVAL ... + date");
        return other(from, List.of(amount, date));
    }

    private void refuseOperatorAfter(String what) throws UnreadableException {
        String next = logicalOperator();
        if (strength(next) > 0
                || Words.COMPARISONS.contains(next)
                || PREDICATES.contains(next)
                || LOGICAL.contains(next)
                || Set.of("IS", "NOT", "SOUNDS", "MEMBER", "||", "COLLATE").contains(next)) {
            throw new UnreadableException("an operator after " + what + ", without parentheses");
        }
    }

    private List<Expr> list() throws UnreadableException {
        in.expect("(");
        List<Expr> items = new ArrayList<>();
        do {
            items.add(nested());
        } while (in.take(","));
        in.expect(")");
        return items;
    }

    private Expr call(int from, String name, List<Expr> children) throws UnreadableException {
        return depth.of(new Expr.Call(in.since(from), name, List.copyOf(children)));
    }

    private Expr other(int from, List<Expr> children) throws UnreadableException {
        return depth.of(new Expr.Other(in.since(from), List.copyOf(children)));
    }

    private Expr widened(int from, Expr inner) {
        Span span = in.since(from);
        Expr wide;
        if (inner instanceof Expr.Name name) {
            wide = new Expr.Name(span, name.parts());
        } else if (inner instanceof Expr.Literal literal) {
            wide = new Expr.Literal(span, literal.kind(), literal.value());
        } else if (inner instanceof Expr.Parameter parameter) {
            wide = new Expr.Parameter(span, parameter.index());
        } else if (inner instanceof Expr.Call call) {
            wide = new Expr.Call(span, call.name(), call.children());
        } else if (inner instanceof Expr.Cast cast) {
            wide = new Expr.Cast(span, cast.operand(), cast.type());
        } else if (inner instanceof Expr.Aggregate aggregate) {
            wide = new Expr.Aggregate(span, aggregate.name(), aggregate.distinct(), aggregate.children());
        } else if (inner instanceof Expr.Window window) {
            wide = new Expr.Window(span, window.children());
        } else if (inner instanceof Expr.Subquery subquery) {
            wide = new Expr.Subquery(span, subquery.query());
        } else {
            wide = new Expr.Other(span, inner.children());
        }
        return depth.like(wide, inner);
    }
}
