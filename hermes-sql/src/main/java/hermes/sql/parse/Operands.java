package hermes.sql.parse;

import com.alibaba.druid.sql.ast.SQLExpr;
import com.alibaba.druid.sql.ast.expr.SQLCaseExpr;
import com.alibaba.druid.sql.ast.expr.SQLMethodInvokeExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Follows each operand that Druid found through its tokens: a leaf, a CASE, a call or a query. */
final class Operands {
    private static final Set<String> TAKE_INTERVALS = Words.set("DATE_ADD DATE_SUB ADDDATE SUBDATE OVER");

    private final Reader reader;
    private final Cursor in;
    private final Depth depth;
    private final Pieces pieces;

    Operands(Reader reader, Pieces pieces) {
        this.reader = reader;
        this.pieces = pieces;
        in = reader.in;
        depth = reader.depth;
    }

    /** Tells {@code INTERVAL(n, a, b)} from {@code INTERVAL (n) DAY}. */
    static boolean isIntervalFunction(Cursor in, int word) {
        if (!in.is(word + 1, "(") || in.opensQuery(word + 1)) {
            return false;
        }
        int i = word + 2;
        while (!in.is(i, ",") && !in.is(i, ")")) {
            i = in.is(i, "(") ? in.closer(i) + 1 : i + 1;
        }
        return in.is(i, ",");
    }

    Expr subquery() throws UnreadableException {
        int from = in.at();
        reader.align(pieces.next(SQLExpr.class));
        Query query = new Queries(reader).parenthesised();
        return depth.above(new Expr.Subquery(in.since(from), query), List.of(query));
    }

    Expr next() throws UnreadableException {
        SQLExpr found = pieces.next(SQLExpr.class);
        if (!(found instanceof SQLCaseExpr) && !(found instanceof SQLMethodInvokeExpr)) {
            reader.align(found);
            return reader.leaves.read();
        }
        depth.enter();
        Expr operand = found instanceof SQLCaseExpr choice ? choice(choice) : call((SQLMethodInvokeExpr) found);
        depth.leave();
        return depth.of(operand);
    }

    private Expr choice(SQLCaseExpr found) throws UnreadableException {
        int from = in.at();
        in.expect("CASE");
        List<Expr> children = new ArrayList<>();
        if (found.getValueExpr() != null) {
            children.add(reader.expression(found.getValueExpr()));
        }
        in.require(!found.getItems().isEmpty());
        for (SQLCaseExpr.Item item : found.getItems()) {
            in.expect("WHEN");
            children.add(reader.expression(item.getConditionExpr()));
            in.expect("THEN");
            children.add(reader.expression(item.getValueExpr()));
        }
        Expr otherwise = reader.clause("ELSE", found.getElseExpr());
        if (otherwise != null) {
            children.add(otherwise);
        }
        in.expect("END");
        return new Expr.Call(in.since(from), found.getValueExpr() == null ? "CASE" : "CASE OF", List.copyOf(children));
    }

    private Expr call(SQLMethodInvokeExpr found) throws UnreadableException {
        int from = in.at();
        reader.align(found.getMethodName());
        String name = functionName();
        List<Expr> children = new ArrayList<>();
        boolean plain = arguments(name, found, children);
        int close = in.at() - 1;
        in.advanceTo(reader.arguments.beforeOver(in.at()));
        if (in.sees("OVER", "(")) {
            window(pieces.next(SQLExpr.class), children);
            return new Expr.Window(in.since(from), List.copyOf(children));
        }
        if (in.take("OVER")) {
            in.name();
            return new Expr.Window(in.since(from), List.copyOf(children));
        }
        if (name.equals("MATCH")) {
            SQLMethodInvokeExpr against = pieces.next(SQLMethodInvokeExpr.class);
            reader.align(against.getMethodName());
            in.expect("AGAINST");
            arguments("AGAINST", against, children);
            return new Expr.Other(in.since(from), List.copyOf(children));
        }
        Span span = in.since(from);
        if (Words.isAggregate(name, in.source.dialect())) {
            return aggregate(span, name, children);
        }
        if ((name.equals("CAST") || name.equals("CONVERT")) && children.size() == 1) {
            String type = numericType(children.get(0).span().to(), close);
            if (!type.isEmpty()) {
                return new Expr.Cast(span, children.get(0), type);
            }
        }
        // A stored function named NEG must not pass for the sign.
        return plain && !name.isEmpty() && !name.equals("NEG")
                ? new Expr.Call(span, name, List.copyOf(children))
                : new Expr.Other(span, List.copyOf(children));
    }

    private Expr aggregate(Span span, String name, List<Expr> children) throws UnreadableException {
        boolean distinct = in.is(span.from() + 2, "DISTINCT") || in.is(span.from() + 2, "DISTINCTROW");
        boolean several = name.equals("GROUP_CONCAT") || name.startsWith("JSON_") || (name.equals("COUNT") && distinct);
        // The server may never see this call, and so cannot be left to refuse it.
        if (children.isEmpty() ? !in.is(span.to() - 2, "*") : children.size() > 1 && !several) {
            throw new UnreadableException(name + " with the wrong number of arguments");
        }
        return new Expr.Aggregate(span, name, distinct, List.copyOf(children));
    }

    /** Empty if it has a database or quotes. */
    private String functionName() throws UnreadableException {
        String name = in.word();
        if (Words.UNSPACED.contains(name) && !in.touchesNext(in.at()) && !in.hasMode("IGNORE_SPACE")) {
            throw new UnreadableException("a space between " + name + " and its parenthesis");
        }
        in.require(in.isName(in.at()) || Words.RESERVED_FUNCTIONS.contains(name) || Words.NILADIC.contains(name));
        in.next();
        if (in.take(".")) {
            in.name();
            return "";
        }
        // MariaDB has two names for the value that an INSERT would have stored.
        return name.equals("VALUE") && in.mariadb() ? "VALUES" : name;
    }

    /** A window's definition, from the OVER or AS before it. */
    void window(SQLExpr found, List<Expr> children) throws UnreadableException {
        SQLMethodInvokeExpr call = reader.as(SQLMethodInvokeExpr.class, found);
        reader.align(call.getMethodName());
        in.next();
        arguments(Arguments.WINDOW, call, children);
    }

    /** Reads the parentheses, and tells whether they hold only expressions and commas. */
    private boolean arguments(String function, SQLMethodInvokeExpr found, List<Expr> children)
            throws UnreadableException {
        boolean bare = function.equals("MATCH") && !in.sees("(");
        in.require(bare || in.take("("));
        boolean plain = !skipTo(reader.arguments.opening(function, in.at()));
        List<SQLExpr> all = found.getArguments();
        for (int i = 0; i < all.size(); i++) {
            int from = in.at();
            Operators operators = new Operators(reader, all.get(i));
            Expr argument;
            if (function.equals("AGAINST") || (function.equals("POSITION") && i == 0)) {
                argument = operators.wholeArithmetic();
            } else {
                argument = TAKE_INTERVALS.contains(function) ? operators.wholeOrInterval() : operators.whole();
            }
            children.add(argument);
            plain &= argument.span().from() == from;
            if (skipTo(reader.arguments.following(function, in.at(), i == 0))) {
                plain = false;
            } else if (i + 1 < all.size()) {
                in.expect(",");
            }
        }
        in.require(bare || in.take(")"));
        return plain;
    }

    private boolean skipTo(int index) throws UnreadableException {
        boolean moves = index > in.at();
        in.advanceTo(index);
        return moves;
    }

    /** From the AS or comma before a type. Empty for any type that the tree does not name. */
    private String numericType(int separator, int close) {
        int type = separator + 1;
        int length = close - type;
        String word = in.is(separator, "USING") ? "" : in.word(type);
        boolean integer = length == 1 || (length == 2 && (in.is(type + 1, "INT") || in.is(type + 1, "INTEGER")));
        return switch (word) {
            case "SIGNED", "UNSIGNED" -> integer ? word : "";
            case "INT", "INTEGER" -> in.mariadb() && length == 1 ? "SIGNED" : "";
            case "DOUBLE" -> length == 1 || (length == 2 && in.is(type + 1, "PRECISION")) ? word : "";
            case "CHAR" -> length == 1 ? word : "";
            case "DECIMAL", "DEC" -> decimal(type, length);
            default -> "";
        };
    }

    private String decimal(int type, int length) {
        if (length != 1 && !((length == 4 || length == 6) && in.is(type + 1, "(") && in.is(type + length - 1, ")"))) {
            return "";
        }
        int precision = length == 1 ? 0 : smallNumber(type + 2);
        int scale = length == 6 ? smallNumber(type + 4) : 0;
        // What the server would refuse is left for it to refuse.
        if (precision < scale || scale < 0 || precision > 65 || scale > (in.mariadb() ? 38 : 30)) {
            return "";
        }
        return "DECIMAL(" + (precision == 0 ? 10 : precision) + "," + scale + ")";
    }

    private int smallNumber(int index) {
        String digits = in.token(index).value();
        return digits.matches("[0-9]{1,9}") ? Integer.parseInt(digits) : -1;
    }
}
