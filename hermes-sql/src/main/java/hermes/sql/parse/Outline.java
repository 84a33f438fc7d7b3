package hermes.sql.parse;

import hermes.sql.parse.Token.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * The text that Druid is given for one level of a statement. Each leaf, and each query in parentheses, is a placeholder
 * that carries its first token's index. Each operator between two operands is OR, the one that Druid reads without
 * recursion, and the others are left out, since {@link Operators} groups them all again. Nothing here is trusted: a
 * wrong outline gives a tree that does not match the tokens.
 */
final class Outline {
    private static final Set<String> PREFIX = Words.set("- + ~ ! NOT BINARY EXISTS");
    private static final Set<String> QUANTIFIERS = Words.set("ANY SOME ALL");
    private static final Set<String> INFIX = Words.set(
            "+ - * / % ^ & | << >> = <> != < <= > >= <=> && || := AND OR XOR DIV MOD IN BETWEEN LIKE REGEXP RLIKE");
    private static final Set<String> JOIN_WORDS = Words.set("NATURAL INNER CROSS LEFT RIGHT OUTER");

    /** What is open inside one pair of parentheses. */
    private static final class Level {
        final String function;
        int cases;
        int intervals;
        boolean like;
        boolean first = true;

        Level(String function) {
            this.function = function;
        }
    }

    /** Where a word or a parenthesis means something else than it does in an expression. */
    private enum Clause {
        /** Where a query may begin. */
        START,
        WITH,
        /** An INSERT, before its rows. */
        INSERT,
        ROWS,
        TABLE,
        CONDITION,
        /** A column, before the sign that assigns to it. */
        TARGET,
        VALUE,
        OTHER
    }

    private final Cursor in;
    private final Leaves leaves;
    private final Asides asides;
    private final Arguments arguments;
    private final Depth depth;
    private final StringBuilder text = new StringBuilder();
    private final Deque<Level> outer = new ArrayDeque<>();
    private Level level = new Level("");
    private Clause clause = Clause.START;
    private boolean afterOperand;

    private int joins;
    private int tableLevel;
    private int at;

    Outline(Reader reader) {
        in = reader.in;
        leaves = reader.leaves;
        asides = reader.asides;
        arguments = reader.arguments;
        depth = reader.depth;
    }

    static String placeholder(int index) {
        return "t" + index;
    }

    /** An expression is outlined as a query that selects it. */
    String ofExpression(Span span) throws UnreadableException {
        clause = Clause.OTHER;
        text.append("SELECT ");
        return of(span);
    }

    /** A definition of the WINDOW clause, from its AS, is outlined as a call. */
    String ofWindow(Span span) throws UnreadableException {
        begin("SELECT " + placeholder(span.from()), span.from() + 1, Clause.OTHER);
        open(Arguments.WINDOW);
        return of(new Span(at, span.to()));
    }

    String of(Span span) throws UnreadableException {
        at = span.from();
        if (clause == Clause.START && at == 0) {
            head();
        }
        while (at < span.to()) {
            int before = at;
            Refusals.check(in, at, afterOperand);
            if (in.is(at, ")")) {
                close();
            } else if (in.opensQuery(at) && !(clause == Clause.ROWS && outer.isEmpty())) {
                query();
            } else if (afterOperand) {
                follower();
            } else {
                operand();
            }
            if (at == before) {
                throw in.unexpected(at);
            }
        }
        return text.toString();
    }

    private void head() {
        int next = asides.options(1);
        switch (in.word(0)) {
            case "INSERT", "REPLACE" -> {
                int table = in.is(next, "INTO") ? next + 1 : next;
                emit("INSERT INTO " + placeholder(table), asides.partitions(leaves.end(table)), true);
                clause = Clause.INSERT;
            }
            case "UPDATE" -> begin("UPDATE", next, Clause.TABLE);
            case "DELETE" -> {
                int using = asides.tables(next + 1);
                int from = !in.is(next, "FROM") ? asides.tables(next) : in.is(using, "USING") ? using : next;
                // Druid knows fewer forms of DELETE than the servers, and its clauses are those of a query.
                begin("SELECT * FROM", from + 1, Clause.TABLE);
            }
            default -> {}
        }
    }

    private void query() {
        String name = placeholder(at);
        int next = in.closer(at) + 1;
        if (clause == Clause.WITH && !afterOperand) {
            emit("( SELECT " + name + " )", next, true);
        } else if (clause == Clause.START || clause == Clause.WITH || clause == Clause.INSERT) {
            emit("SELECT " + name, next, true);
            clause = Clause.OTHER;
        } else {
            emit(name, next, true);
        }
    }

    private void operand() throws UnreadableException {
        String word = in.word(at);
        boolean opens = in.is(at + 1, "(");
        if (word.equals("(")) {
            open("");
        } else if (PREFIX.contains(word)
                || (opens && (word.equals("ROW") || isQuantifier()))
                || (word.equals("LATERAL") && !in.mariadb())) {
            at++;
        } else if (word.equals("INTERVAL") && !Operands.isIntervalFunction(in, at)) {
            level.intervals++;
            at++;
        } else if (word.equals("CASE")) {
            level.cases++;
            depth.enter();
            emit(in.is(at + 1, "WHEN") ? "CASE WHEN" : word, in.is(at + 1, "WHEN") ? at + 2 : at + 1, false);
        } else if (word.equals("SELECT") || word.equals("WITH")) {
            keyword();
        } else if (word.equals("*") || word.equals("DUAL")) {
            emit(placeholder(at), at + 1, true);
        } else if (word.equals("MATCH") && !opens) {
            bareMatch();
        } else if (clause == Clause.WITH) {
            emit(placeholder(at), asides.names(at + 1), true);
        } else {
            leafOrCall(opens && Words.RESERVED_FUNCTIONS.contains(word) ? at + 1 : leaves.end(at));
        }
    }

    /** The servers print MATCH without parentheses around its columns. */
    private void bareMatch() {
        emit(placeholder(at) + " (", at + 1, false);
        emit(placeholder(at), leaves.end(at), true);
        while (in.is(at, ",")) {
            emit(", " + placeholder(at + 1), leaves.end(at + 1), true);
        }
        emit(") OR", at, false);
    }

    private boolean isQuantifier() {
        return QUANTIFIERS.contains(in.word(at)) && Words.COMPARISONS.contains(in.word(at - 1));
    }

    private void leafOrCall(int end) throws UnreadableException {
        if (end == at) {
            throw in.unexpected(at);
        }
        String function = end == at + 1 ? in.word(at) : "";
        emit(placeholder(at), end, true);
        if (in.is(end, "(")) {
            open(function);
        }
    }

    private void open(String function) throws UnreadableException {
        depth.enter();
        outer.push(level);
        level = new Level(function);
        emit("(", arguments.opening(function, at + 1), false);
    }

    private void close() throws UnreadableException {
        if (outer.isEmpty()) {
            throw in.unexpected(at);
        }
        if (clause == Clause.CONDITION && outer.size() == tableLevel) {
            clause = Clause.TABLE;
        }
        boolean match = level.function.equals("MATCH");
        level = outer.pop();
        depth.leave();
        emit(")", arguments.beforeOver(at + 1), true);
        if (match && in.has(at, "AGAINST", "(")) {
            emit("OR", at, false);
        }
    }

    private void follower() throws UnreadableException {
        int next = arguments.following(level.function, at, level.first);
        if (next > at && level.cases == 0) {
            level.first = false;
            emit(in.is(next, ")") ? "" : ",", next, false);
        } else if (!operator() && !aside() && !keyword()) {
            if (in.isName(at) || in.kind(at) == Kind.STRING) {
                emit("AS " + placeholder(at), asides.names(at + 1), true);
            }
        }
    }

    private boolean operator() throws UnreadableException {
        String word = in.word(at);
        if (clause == Clause.TARGET && (word.equals("=") || word.equals(":="))) {
            begin("=", at + 1, Clause.VALUE);
        } else if (INFIX.contains(word) || (word.equals("ESCAPE") && level.like)) {
            level.like = word.equals("LIKE") || (level.like && !word.equals("ESCAPE"));
            emit("OR", at + 1, false);
        } else if (in.has(at, "SOUNDS", "LIKE") || in.has(at, "MEMBER", "OF")) {
            emit("OR", at + 2, false);
        } else if (word.equals("NOT")) {
            at++;
        } else if (word.equals("IS")) {
            at += in.is(at + 1, "NOT") ? 3 : 2;
        } else if (word.equals("COLLATE") || word.equals("->") || word.equals("->>")) {
            at += 2;
        } else if (level.intervals > 0 && Words.UNITS.contains(word)) {
            level.intervals--;
            at++;
        } else if (in.has(at, "OVER", "(")) {
            emit("OR " + placeholder(at), at + 1, false);
            open(Arguments.WINDOW);
        } else if (word.equals("OVER")) {
            at += 2;
        } else {
            return false;
        }
        return true;
    }

    private boolean aside() {
        int from = at;
        at = asides.locking(asides.limit(asides.indexHints(asides.partitions(at))));
        if (in.is(at, "USING")) {
            at = asides.names(at + 1);
        } else if (in.has(at, "WITH", "ROLLUP")) {
            at += 2;
        } else if (in.is(at, "ASC") || in.is(at, "DESC") || (JOIN_WORDS.contains(in.word(at)) && at == from)) {
            at++;
        } else if (in.is(at, "AS") && outer.isEmpty() && (clause == Clause.ROWS || clause == Clause.VALUE)) {
            at = asides.names(at + 2);
        }
        return at > from;
    }

    private boolean keyword() throws UnreadableException {
        int from = at;
        String word = in.word(at);
        switch (word) {
            case "," -> comma();
            case "(" -> open("");
            case "SELECT" -> {
                joins = 0;
                begin(word, asides.options(at + 1), Clause.OTHER);
            }
            case "WITH" -> begin(word, in.is(at + 1, "RECURSIVE") ? at + 2 : at + 1, Clause.WITH);
            case "AS" -> as();
            case "FROM" -> begin(word, at + 1, Clause.TABLE);
            case "WHERE", "HAVING" -> begin(word, at + 1, Clause.OTHER);
            case "GROUP", "ORDER" -> begin(word + " BY", at + 2, Clause.OTHER);
            case "WHEN", "THEN", "ELSE" -> emit(word, at + 1, false);
            case "SET" -> begin(word, at + 1, Clause.TARGET);
            case "JOIN", "STRAIGHT_JOIN" -> join("JOIN");
            case "UNION", "EXCEPT", "INTERSECT" ->
                begin("UNION", in.is(at + 1, "ALL") || in.is(at + 1, "DISTINCT") ? at + 2 : at + 1, Clause.START);
            default -> contextual(word);
        }
        return at > from;
    }

    /** Words that are names anywhere else, on one engine or both. */
    private void contextual(String word) {
        if (in.has(at, "ON", "DUPLICATE", "KEY", "UPDATE")) {
            // A statement of its own, since after a join Druid takes this ON for a condition.
            begin("; UPDATE t SET", at + 4, Clause.TARGET);
        } else if (word.equals("ON")) {
            tableLevel = outer.size();
            begin(word, at + 1, Clause.CONDITION);
        } else if (word.equals("END") && level.cases > 0) {
            level.cases--;
            depth.leave();
            emit(word, at + 1, true);
        } else if (clause == Clause.INSERT && (word.equals("VALUES") || word.equals("VALUE"))) {
            begin("VALUES", at + 1, Clause.ROWS);
        } else if (word.equals("RETURNING") && in.mariadb()) {
            begin("; SELECT", at + 1, Clause.OTHER);
        } else if (word.equals("WINDOW") && in.has(at + 2, "AS", "(")) {
            // The clause is outlined on its own, when the tokens before it have been read.
            at = asides.windows(at);
        }
    }

    private void comma() throws UnreadableException {
        if (clause == Clause.TABLE || (clause == Clause.CONDITION && outer.size() == tableLevel)) {
            join(",");
            return;
        }
        emit(",", at + 1, false);
        if (outer.isEmpty() && clause == Clause.VALUE) {
            clause = Clause.TARGET;
        }
    }

    private void as() {
        if (clause == Clause.WITH) {
            emit("AS", at + 1, false);
        } else {
            emit("AS " + placeholder(at + 1), asides.names(at + 2), true);
        }
    }

    /** Druid recurses for each join. Neither server runs more than 61 tables in one. */
    private void join(String word) throws UnreadableException {
        if (++joins >= Depth.TABLES) {
            throw new UnreadableException("a join of more than " + Depth.TABLES + " tables");
        }
        begin(word, at + 1, Clause.TABLE);
    }

    private void begin(String word, int next, Clause following) {
        emit(word, next, false);
        clause = following;
    }

    private void emit(String word, int next, boolean endsOperand) {
        text.append(word).append(' ');
        at = next;
        afterOperand = endsOperand;
    }
}
