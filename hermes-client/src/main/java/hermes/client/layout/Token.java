package hermes.client.layout;

import hermes.HermesException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A piece of the caller's SQL, cut as the server would cut it. */
public record Token(Kind kind, String text) {
    /** A VERSIONED token opens a comment that the server runs, if it is new enough. */
    public enum Kind {
        SPACE,
        VERSIONED,
        COMMENT,
        STRING,
        QUOTED,
        NUMBER,
        WORD,
        SYMBOL
    }

    /**
     * The server takes any character beyond ASCII for a letter. A reader does not, and may have pasted such a space.
     */
    static final String LETTER = "[[\\w$\\x{80}-\\x{10FFFF}]&&[^\\p{Z}\\p{Cf}]]";

    /** The tokens of a text. Fails if a quote or a comment is not closed. */
    public static List<Token> split(String sql, Predicate<String> hasMode) {
        String escape = hasMode.test("NO_BACKSLASH_ESCAPES") ? "" : "\\\\";
        boolean ansi = hasMode.test("ANSI_QUOTES");
        Pattern token = Pattern.compile(
                "(?<SPACE>[\\s\\p{Z}\\p{Cf}]++)"
                        + "|(?<VERSIONED>/\\*M?!\\d*+)"
                        + "|(?<COMMENT>/\\*.*?\\*/|(?:#|--(?![^\\x00-\\x20\\x7F]))[^\\n]*+)"
                        + "|(?<STRING>" + quoted('\'', escape) + (ansi ? "" : "|" + quoted('"', escape)) + ")"
                        + "|(?<QUOTED>" + quoted('`', "") + (ansi ? "|" + quoted('"', "") : "") + ")"
                        + "|(?<NUMBER>(?:\\d++\\.|(?<!" + LETTER
                        + "|[`\"])\\.\\d)\\d*+(?:[eE][-+]?\\d++)?|\\d++[eE][-+]?\\d++"
                        + "|(?:0x\\p{XDigit}++|0b[01]++|\\d++)(?!" + LETTER + "))"
                        + "|(?<WORD>" + LETTER + "++)"
                        + "|(?<SYMBOL>(?!/\\*)[^'\"`])",
                Pattern.DOTALL);
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = token.matcher(sql).useTransparentBounds(true);
        for (int at = 0; at < sql.length(); at = matcher.end()) {
            if (!matcher.region(at, sql.length()).lookingAt()) {
                throw new HermesException("the condition has a quote or a comment that is not closed");
            }
            for (Kind kind : Kind.values()) {
                if (matcher.start(kind.name()) >= 0) {
                    tokens.add(new Token(kind, matcher.group()));
                }
            }
        }
        return tokens;
    }

    private static String quoted(char quote, String escape) {
        return "Q(?:[^QE]++|QQ%s)*+Q"
                .formatted(escape.isEmpty() ? "" : "|E.")
                .replace('Q', quote)
                .replace("E", escape);
    }

    public boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED;
    }

    /** Whether it is a word or symbol that the pattern matches, whatever its case. */
    public boolean is(String pattern) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.matches("(?i)" + pattern);
    }

    /** The text without its quotes. */
    public String bare() {
        String quote = text.substring(0, Math.min(1, text.length()));
        return kind == Kind.STRING || kind == Kind.QUOTED
                ? text.substring(1, text.length() - 1).replace(quote + quote, quote)
                : text;
    }
}
