package hermes.sql.layout;

import hermes.client.catalogue.Schema;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.parse.UnreadableException;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What the text of a query for the server says about the packs that its rows refer to. */
public final class FeedText {
    /** Words before a parenthesis that call nothing, or a function without effects that gives the same again. */
    private static final Set<String> PURE = Set.of("""
            SELECT DISTINCT ALL ANY SOME FROM JOIN STRAIGHT_JOIN LATERAL ON USING WHERE BY HAVING AS UNION EXCEPT
            INTERSECT AND OR XOR NOT IN EXISTS BETWEEN LIKE CASE WHEN THEN ELSE OVER INTERVAL INDEX KEY PARTITION DIV
            ROW CAST CONVERT DECIMAL CHAR BINARY DATETIME IF IFNULL NULLIF COALESCE ISNULL GREATEST LEAST ELT FIELD
            COUNT SUM AVG MIN MAX ANY_VALUE GROUP_CONCAT ROW_NUMBER RANK DENSE_RANK ABS SIGN MOD ROUND TRUNCATE FLOOR
            CEIL CEILING CONCAT CONCAT_WS LEFT RIGHT SUBSTRING SUBSTR SUBSTRING_INDEX UPPER LOWER TRIM LTRIM RTRIM
            LENGTH CHAR_LENGTH LOCATE INSTR REPLACE LPAD RPAD HEX UNHEX MD5 WEIGHT_STRING FIND_IN_SET YEAR QUARTER MONTH
            WEEK DAY DAYOFMONTH DAYOFWEEK DAYOFYEAR HOUR MINUTE DATE TIME EXTRACT DATEDIFF TIMESTAMPDIFF TO_DAYS
            DATE_ADD DATE_SUB DATE_FORMAT STR_TO_DATE CURDATE NOW UNIX_TIMESTAMP FROM_UNIXTIME UUID_TO_BIN BIN_TO_UUID
            JSON_EXTRACT JSON_UNQUOTE HERMES_CELL_SUM HERMES_KEY_SET HERMES_PACK_GLOBAL_SUM
            HERMES_PACK_SUM_WHERE""".split("\\s+", -1));

    private final Source source;
    private final List<Select> selects = new ArrayList<>();

    /** One SELECT, without those inside it. */
    private static final class Select {
        final int depth;
        /** The aliases of the packed tables to whose values it refers. */
        final Set<String> packed = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        /** The tables that its locking clause names, if any. */
        final Set<String> locked = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

        Lock lock = Lock.NONE;
        boolean readsTables;
        boolean bareInUnion;
        /** Whether the ORDER BY or LIMIT of its whole union has begun. A lock after those is still its own. */
        boolean ended;

        int start;
        int end;

        Select(int depth) {
            this.depth = depth;
        }
    }

    public FeedText(String sql, Dialect dialect) throws SqlException {
        try {
            source = Lexer.first(sql, 0, dialect);
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
        Deque<Select> open = new ArrayDeque<>();
        int depth = 0;
        for (int i = 0; i < source.tokens().size(); i++) {
            Token token = source.tokens().get(i);
            boolean joins = token.is("UNION") || token.is("EXCEPT") || token.is("INTERSECT");
            if ((joins || token.is(")")) && !open.isEmpty() && open.peek().depth == depth) {
                open.pop().bareInUnion |= joins;
            }
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (token.is("SELECT") && !source.has(i - 1, ".")) {
                open.push(select(i, depth));
            }
            if (!open.isEmpty() && open.peek().depth == depth && open.peek().bareInUnion) {
                open.peek().ended |= startsTail(i);
            }
            open.stream().filter(select -> !select.ended).forEach(select -> select.end = token.end());
            if (!open.isEmpty()) {
                note(open.peek(), i);
            }
        }
    }

    public String sql() {
        return source.text();
    }

    public boolean hasLocks() {
        return selects.stream().anyMatch(select -> select.lock != Lock.NONE);
    }

    /** Whether it reads some rows of packed tables under locks, and others as of the snapshot. */
    public boolean locksOnlySome() {
        return locks().size() > 1 && locks().contains(Lock.NONE);
    }

    /** How it reads the rows of packed tables. */
    public Lock lock() throws SqlException {
        if (locksOnlySome()) {
            throw Refusal.CLAUSE.of("a lock on only some of a statement's packed tables");
        }
        return locks().stream().max(Comparator.naturalOrder()).orElse(Lock.NONE);
    }

    /** The same query, reading under locks the latest rows of all its tables; beside an OF, of all packed ones. */
    public String latest() {
        record Insertion(int at, String text) {}
        List<Insertion> insertions = new ArrayList<>();
        for (Select select : selects) {
            if (select.readsTables && select.lock == Lock.NONE) {
                insertions.add(new Insertion(select.start, select.bareInUnion ? "(" : ""));
                insertions.add(new Insertion(select.end, Lock.SHARED.clause() + (select.bareInUnion ? ")" : "")));
            } else if (!select.locked.isEmpty() && !select.ended) {
                select.packed.stream()
                        .filter(alias -> !select.locked.contains(alias))
                        .forEach(alias ->
                                insertions.add(new Insertion(select.end, " FOR SHARE OF " + Quoting.name(alias))));
            }
        }
        StringBuilder text = new StringBuilder(source.text());
        insertions.stream()
                .sorted(Comparator.comparingInt(Insertion::at).reversed())
                .forEach(insertion -> text.insert(insertion.at(), insertion.text()));
        return text.toString();
    }

    /** Whether it may give only some of a table's rows. */
    public boolean chooses() {
        return source.tokens().stream()
                .anyMatch(token -> token.is("WHERE") || token.is("JOIN") || token.is("HAVING") || token.is("LIMIT"));
    }

    /** Whether running it a second time does no harm, and gives the same rows. It errs towards no. */
    public boolean isRepeatable() {
        return IntStream.range(0, source.tokens().size()).noneMatch(i -> {
            Token token = source.tokens().get(i);
            return token.is(":=")
                    || token.is("NEXTVAL")
                    || source.has(i, "NEXT", "VALUE")
                    || (token.mayBeName()
                            && source.has(i + 1, "(")
                            && !source.has(i - 1, "WITH")
                            && (token.kind() != Token.Kind.WORD
                                    || source.has(i - 1, ".")
                                    || !PURE.contains(token.value().toUpperCase(Locale.ROOT))));
        });
    }

    private Set<Lock> locks() {
        Set<Lock> locks = EnumSet.noneOf(Lock.class);
        for (Select select : selects) {
            for (String alias : select.packed) {
                locks.add(select.locked.isEmpty() || select.locked.contains(alias) ? select.lock : Lock.NONE);
            }
        }
        return locks;
    }

    private Select select(int index, int depth) {
        Select select = new Select(depth);
        select.start = source.tokens().get(index).start();
        select.bareInUnion = index > 0 && !source.has(index - 1, "(") && !source.has(index - 1, ")");
        selects.add(select);
        return select;
    }

    /** An index hint has FOR ORDER BY. */
    private boolean startsTail(int index) {
        return !source.has(index - 1, ".")
                && !source.has(index - 1, "FOR")
                && (source.has(index, "ORDER", "BY") || source.has(index, "LIMIT"));
    }

    private void note(Select select, int index) {
        Token token = source.tokens().get(index);
        if (token.is("FROM")) {
            select.readsTables = true;
        } else if (token.kind() == Token.Kind.QUOTED_NAME
                && token.value().equals(Schema.PACK)
                && source.has(index - 1, ".")) {
            select.packed.add(name(index - 2));
        } else if (source.has(index, "FOR", "UPDATE")) {
            select.lock = Lock.EXCLUSIVE;
        } else if (source.has(index, "FOR", "SHARE") || source.has(index, "LOCK", "IN", "SHARE")) {
            select.lock = select.lock == Lock.EXCLUSIVE ? Lock.EXCLUSIVE : Lock.SHARED;
        } else if (select.lock != Lock.NONE && (source.has(index - 1, "OF") || !select.locked.isEmpty())) {
            select.locked.add(name(index));
        }
    }

    private String name(int index) {
        return source.tokens().get(index).value();
    }
}
