package hermes.sql.parse;

/**
 * One token, and its place in the text.
 *
 * @param value a name without its quotes, a string without its quotes and escapes, and anything else as it is written
 */
public record Token(Kind kind, int start, int end, String value) {
    /** What the server takes a token for. */
    public enum Kind {
        /** A keyword, or a name without quotes. */
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        /** A hexadecimal or bit literal. */
        BITS,
        PARAMETER,
        /** A user's or the system's, with its at signs. */
        VARIABLE,
        /** A comment that holds optimizer hints. */
        HINT,
        SYMBOL
    }

    /** Whether it is this keyword, in any case, or this symbol. */
    public boolean is(String text) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && value.equalsIgnoreCase(text);
    }

    public boolean mayBeName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    /** Without the value, which may be an amount. */
    @Override
    public String toString() {
        return kind + " at " + start;
    }
}
