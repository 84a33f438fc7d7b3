package hermes.sql.parse;

import hermes.sql.parse.Token.Kind;
import java.util.Set;

/**
 * The words that some functions, and windows, have between their arguments. Druid drops some of them and takes others
 * for columns, so it is shown a plain list. Each method gives the index after such words, or the index it was given.
 */
final class Arguments {
    /** Stands for a function's name around a window's definition. */
    static final String WINDOW = "OVER";

    private static final Set<String> FRAME = Words.set("ROWS RANGE GROUPS");
    private static final Set<String> SEARCH = Words.set("IN NATURAL LANGUAGE BOOLEAN MODE WITH QUERY EXPANSION");

    private static final int LONGEST_SEARCH = 7;

    private final Cursor in;
    private final Asides asides;

    Arguments(Cursor in, Asides asides) {
        this.in = in;
        this.asides = asides;
    }

    /** Before the first argument. */
    int opening(String function, int from) {
        int i = from;
        switch (function) {
            case "EXTRACT" -> i += Words.UNITS.contains(in.word(i)) && in.is(i + 1, "FROM") ? 2 : 0;
            case "TIMESTAMPADD", "TIMESTAMPDIFF", "GET_FORMAT" ->
                i += in.kind(i) == Kind.WORD && in.is(i + 1, ",") ? 2 : 0;
            case "TRIM" -> {
                if (in.is(i, "LEADING") || in.is(i, "TRAILING") || in.is(i, "BOTH")) {
                    i += in.is(i + 1, "FROM") ? 2 : 1;
                }
            }
            case WINDOW -> {
                i += in.isName(i) && !FRAME.contains(in.word(i)) ? 1 : 0;
                i = in.has(i, "PARTITION", "BY") ? i + 2 : window(i);
            }
            default -> {
                if (Words.isAggregate(function, in.source.dialect())) {
                    i += in.is(i, "ALL") ? 1 : 0;
                    boolean star = function.equals("COUNT") && in.has(i, "*", ")");
                    i += star || (i == from && (in.is(i, "DISTINCT") || in.is(i, "DISTINCTROW"))) ? 1 : 0;
                }
            }
        }
        return i;
    }

    /** After an argument, up to the next one or to the closing parenthesis. A bare comma is not such a word. */
    int following(String function, int from, boolean first) {
        String word = in.word(from);
        return switch (function) {
            case "CAST", "WEIGHT_STRING", "COLUMN_GET" -> word.equals("AS") ? asides.type(from) : from;
            case "CONVERT" -> word.equals("USING") || word.equals(",") ? asides.type(from + 1) : from;
            case "CHAR", "CHARACTER" -> word.equals("USING") ? asides.type(from) : from;
            case "JSON_VALUE" -> word.equals("RETURNING") ? asides.type(from) : from;
            case "TRIM" -> word.equals("FROM") ? from + 1 : from;
            case "POSITION" -> word.equals("IN") && first ? from + 1 : from;
            case "SUBSTRING", "SUBSTR", "MID" -> word.equals("FROM") || word.equals("FOR") ? from + 1 : from;
            case "GROUP_CONCAT", "JSON_ARRAYAGG" -> concatenation(from);
            case "AGAINST" -> search(from);
            case WINDOW -> window(direction(from));
            default -> from;
        };
    }

    private int direction(int from) {
        if (!in.is(from, "ASC") && !in.is(from, "DESC")) {
            return from;
        }
        return in.is(from + 1, ",") ? from + 2 : from + 1;
    }

    private int concatenation(int from) {
        if (in.has(from, "ORDER", "BY")) {
            return from + 2;
        }
        int i = direction(from);
        if (in.is(i, "SEPARATOR") && (in.kind(i + 1) == Kind.STRING || in.kind(i + 1) == Kind.BITS)) {
            i += 2;
        }
        return in.is(i, "LIMIT") || in.is(i, "OFFSET") ? i + 1 : i;
    }

    private int search(int from) {
        int i = from;
        while (i < from + LONGEST_SEARCH && SEARCH.contains(in.word(i))) {
            i++;
        }
        return in.is(i, ")") ? i : from;
    }

    private int window(int from) {
        if (in.is(from - 1, ",")) {
            return from;
        }
        if (in.has(from, "ORDER", "BY")) {
            return from + 2;
        }
        int i = from;
        if (FRAME.contains(in.word(i))) {
            i = fixedBound(in.is(i + 1, "BETWEEN") ? i + 2 : i + 1);
        } else if (in.is(i, "PRECEDING") || in.is(i, "FOLLOWING")) {
            i++;
        }
        return i > from && in.is(i, "AND") ? fixedBound(i + 1) : i;
    }

    private int fixedBound(int from) {
        boolean fixed = in.has(from, "CURRENT", "ROW")
                || in.has(from, "UNBOUNDED", "PRECEDING")
                || in.has(from, "UNBOUNDED", "FOLLOWING");
        return fixed ? from + 2 : from;
    }

    /** What may stand between a function and its OVER. */
    int beforeOver(int from) {
        int i = in.has(from, "FROM", "FIRST") ? from + 2 : from;
        i += in.has(i, "RESPECT", "NULLS") ? 2 : 0;
        return in.is(i, "OVER") ? i : from;
    }
}
