package hermes.sql.parse;

import hermes.sql.parse.Token.Kind;
import java.util.Set;

/**
 * The phrases that hold no expression, and that Druid is not shown. Each method gives the index after the phrase that
 * starts at an index, or that same index if there is none.
 */
final class Asides {
    private static final Set<String> SELECT_OPTIONS = Words.set("""
            ALL DISTINCT DISTINCTROW HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT
            SQL_NO_CACHE SQL_CALC_FOUND_ROWS""");
    private static final Set<String> WRITE_OPTIONS = Words.set("LOW_PRIORITY HIGH_PRIORITY DELAYED IGNORE");
    private static final Set<String> INDEX_HINTS = Words.set("USE FORCE IGNORE");

    private static final int LONGEST_TYPE = 16;

    private final Cursor in;

    Asides(Cursor in) {
        this.in = in;
    }

    /** The hints and options after a statement's first word. */
    int options(int from) {
        String verb = in.word(from - 1);
        Set<String> options = verb.equals("SELECT") ? SELECT_OPTIONS : WRITE_OPTIONS;
        int i = in.kind(from) == Kind.HINT ? from + 1 : from;
        while (options.contains(in.word(i))
                || (verb.equals("SELECT") && in.mariadb() && in.is(i, "SQL_CACHE"))
                || (verb.equals("DELETE") && in.is(i, "QUICK"))) {
            i++;
        }
        return i;
    }

    int locking(int from) {
        int i = from;
        while (true) {
            if (in.has(i, "LOCK", "IN", "SHARE", "MODE")) {
                i += 4;
            } else if (in.has(i, "FOR", "UPDATE") || in.has(i, "FOR", "SHARE")) {
                i = in.is(i + 2, "OF") ? tables(i + 3) : i + 2;
            } else {
                return i;
            }
            if (in.has(i, "SKIP", "LOCKED") || (in.is(i, "WAIT") && in.kind(i + 1) == Kind.NUMBER)) {
                i += 2;
            } else if (in.is(i, "NOWAIT")) {
                i++;
            }
        }
    }

    /** Tables to lock or to delete from, each perhaps with a database or a star. */
    int tables(int from) {
        int i = from;
        while (in.isName(i)) {
            i++;
            while (in.is(i, ".") && (in.isName(i + 1) || in.is(i + 1, "*"))) {
                i += 2;
            }
            if (!in.is(i, ",") || !in.isName(i + 1)) {
                break;
            }
            i++;
        }
        return i;
    }

    int partitions(int from) {
        return in.has(from, "PARTITION", "(") ? names(from + 1) : from;
    }

    int indexHints(int from) {
        int i = from;
        while (INDEX_HINTS.contains(in.word(i)) && (in.is(i + 1, "INDEX") || in.is(i + 1, "KEY"))) {
            i += 2;
            if (in.has(i, "FOR", "JOIN")) {
                i += 2;
            } else if (in.has(i, "FOR", "ORDER", "BY") || in.has(i, "FOR", "GROUP", "BY")) {
                i += 3;
            }
            i = names(i);
        }
        return i;
    }

    /** Names in parentheses. */
    int names(int from) {
        if (!in.is(from, "(")) {
            return from;
        }
        int i = from + 1;
        while (in.isName(i) || in.is(i, ",") || in.is(i, "PRIMARY")) {
            i++;
        }
        return in.is(i, ")") ? i + 1 : from;
    }

    /** The WINDOW clause, whose expressions are read apart. */
    int windows(int from) {
        int i = from;
        while (in.is(i, i == from ? "WINDOW" : ",") && in.has(i + 2, "AS", "(")) {
            i = in.closer(i + 3) + 1;
        }
        return i;
    }

    int limit(int from) {
        if (!in.is(from, "LIMIT") || !isCount(from + 1)) {
            return from;
        }
        return (in.is(from + 2, ",") || in.is(from + 2, "OFFSET")) && isCount(from + 3) ? from + 4 : from + 2;
    }

    boolean isCount(int index) {
        return in.kind(index) == Kind.PARAMETER
                || (in.kind(index) == Kind.NUMBER
                        && in.token(index).value().chars().allMatch(Character::isDigit));
    }

    /** A type or a character set, with all else up to the end of its function. */
    int type(int from) {
        int i = from;
        while (i < from + LONGEST_TYPE
                && (in.kind(i) == Kind.WORD || in.kind(i) == Kind.QUOTED_NAME || in.kind(i) == Kind.STRING)) {
            i++;
            if (in.is(i, "(") && in.kind(i + 1) == Kind.NUMBER && in.is(i + 2, ")")) {
                i += 3;
            } else if (in.is(i, "(") && in.kind(i + 1) == Kind.NUMBER && in.is(i + 2, ",") && in.is(i + 4, ")")) {
                i += in.kind(i + 3) == Kind.NUMBER ? 5 : 0;
            }
        }
        return in.is(i, ")") ? i : from;
    }
}
