package hermes.sql.parse;

import hermes.sql.parse.Token.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

/** Splits text into the tokens that the server would see, in one pass. */
public final class Lexer {
    private static final List<String> LONG_SYMBOLS =
            List.of("<=>", "<=", ">=", "<>", "!=", "<<", ">>", "&&", "||", ":=");
    private static final List<String> HINTED = List.of("SELECT", "INSERT", "REPLACE", "UPDATE", "DELETE");

    /**
     * The characters of a statement's own text that the server leaves out when it quotes that text in a label.
     *
     * @param closing the last character of each executable comment that runs
     */
    record Markers(BitSet hidden, BitSet closing) {}

    private final String text;
    private final int start;
    private final Markers markers = new Markers(new BitSet(), new BitSet());
    private final Dialect dialect;
    private final List<Token> tokens = new ArrayList<>();
    private int at;
    private boolean inExecutableComment;

    private Lexer(String text, int start, Dialect dialect) {
        this.text = text;
        this.start = start;
        this.at = start;
        this.dialect = dialect;
    }

    /**
     * The statement that begins at an offset and ends at the first semicolon, even inside a compound statement.
     *
     * @throws UnreadableException if a quote or comment is left open, or it is not certain where a token ends
     */
    public static Source first(String text, int start, Dialect dialect) throws UnreadableException {
        Lexer lexer = new Lexer(text, start, dialect);
        lexer.run();
        return new Source(text, start, lexer.at, Collections.unmodifiableList(lexer.tokens), dialect);
    }

    static Markers markers(Source source) throws UnreadableException {
        Lexer lexer = new Lexer(source.text(), source.start(), source.dialect());
        lexer.run();
        return lexer.markers;
    }

    private void run() throws UnreadableException {
        while (at < text.length() && text.charAt(at) != ';') {
            step();
        }
        if (inExecutableComment) {
            throw openComment();
        }
    }

    private void step() throws UnreadableException {
        char c = text.charAt(at);
        int next = peek(at + 1);
        if (isSpace(c)) {
            at++;
        } else if (isDigit(c)) {
            numberOrName();
        } else if (isNamePart(c)) {
            wordOrPrefixedLiteral(c);
        } else if (c == '\'' || c == '"' || c == '`' || (c == '[' && hasMode("MSSQL"))) {
            quoted(at);
        } else if (c == '#' || (c == '-' && next == '-' && (peek(at + 2) <= ' ' || peek(at + 2) == 0x7f))) {
            at = skip(at, part -> part != '\n' && part != 0);
        } else if (c == '/' && next == '*') {
            comment();
        } else if (c == '*' && next == '/' && inExecutableComment) {
            inExecutableComment = false;
            markers.closing().set(at + 1 - start);
            hide(at + 2);
        } else if (c == '.' && isDigit(next)) {
            fraction(at);
        } else if (c == '.') {
            dot();
        } else if (c == '@') {
            variable();
        } else if (c == '\\' && next == 'N' && dialect.mariadb()) {
            add(Kind.WORD, at + 2);
        } else {
            add(c == '?' ? Kind.PARAMETER : Kind.SYMBOL, at + symbolLength(c, next));
        }
    }

    private int symbolLength(char c, int next) {
        if (c == '-' && next == '>' && !dialect.mariadb()) {
            return peek(at + 2) == '>' ? 3 : 2;
        }
        if (c == '!' && "!<>".indexOf(next) >= 0 && !dialect.mariadb()) {
            // MySQL swallows the second character, so that !!1 is 0. No operator has this name, so the parser refuses
            // it.
            return 2;
        }
        if ("=<>&|".indexOf(next) >= 0) {
            for (String symbol : LONG_SYMBOLS) {
                if (text.startsWith(symbol, at)) {
                    return symbol.length();
                }
            }
        }
        return 1;
    }

    private void wordOrPrefixedLiteral(char c) throws UnreadableException {
        boolean prefix = peek(at + 1) == '\'';
        if (prefix && (c == 'n' || c == 'N')) {
            quoted(at + 1);
        } else if (prefix && "xXbB".indexOf(c) >= 0) {
            boolean hex = c == 'x' || c == 'X';
            int end = skip(at + 2, hex ? Lexer::isHexDigit : Lexer::isBit);
            if (peek(end) != '\'' || (hex && (end - at) % 2 != 0)) {
                throw new UnreadableException("a malformed hexadecimal or bit literal");
            }
            add(Kind.BITS, end + 1);
        } else {
            word();
        }
    }

    /** After a word and a dot comes a name, even if it looks like a number: {@code t.1e5}. */
    private void word() throws UnreadableException {
        add(Kind.WORD, skip(at, Lexer::isNamePart));
        while (peek(at) == '.' && isNamePart(peek(at + 1))) {
            add(Kind.SYMBOL, at + 1);
            add(Kind.WORD, skip(at, Lexer::isNamePart));
        }
    }

    private void dot() throws UnreadableException {
        add(Kind.SYMBOL, at + 1);
        if (isNamePart(peek(at))) {
            word();
        }
    }

    private void numberOrName() throws UnreadableException {
        int radix = peek(at) == '0' ? peek(at + 1) : -1;
        if (radix == 'x' || radix == 'b') {
            int end = skip(at + 2, radix == 'x' ? Lexer::isHexDigit : Lexer::isBit);
            if (end > at + 2 && !isNamePart(peek(end))) {
                add(Kind.BITS, end);
            } else {
                word();
            }
            return;
        }
        int end = skip(at, Lexer::isDigit);
        if (peek(end) == '.' && !(dialect.mariadb() && peek(end + 1) == '.')) {
            fraction(end);
        } else if (afterExponent(end) > end || !isNamePart(peek(end))) {
            add(Kind.NUMBER, afterExponent(end));
        } else {
            word();
        }
    }

    private void fraction(int point) throws UnreadableException {
        int end = skip(point + 1, Lexer::isDigit);
        if ((peek(end) == 'e' || peek(end) == 'E') && afterExponent(end) == end) {
            // Some servers drop such a number without a word, and read on.
            throw new UnreadableException("a number whose exponent has no digits");
        }
        add(Kind.NUMBER, afterExponent(end));
    }

    private int afterExponent(int from) {
        if (peek(from) != 'e' && peek(from) != 'E') {
            return from;
        }
        int digits = peek(from + 1) == '+' || peek(from + 1) == '-' ? from + 2 : from + 1;
        return isDigit(peek(digits)) ? skip(digits, Lexer::isDigit) : from;
    }

    private void variable() throws UnreadableException {
        boolean system = peek(at + 1) == '@';
        int end = skip(at + (system ? 2 : 1), part -> isNamePart(part) || part == '.');
        boolean namePending = end == at + (system ? 2 : 1) || (system && peek(end - 1) == '.');
        if (namePending && "'\"`".indexOf(peek(end)) >= 0) {
            end = unquote(end, new StringBuilder());
        }
        add(Kind.VARIABLE, end);
    }

    private void quoted(int quote) throws UnreadableException {
        StringBuilder value = new StringBuilder();
        int end = unquote(quote, value);
        tokens.add(new Token(quotesName(quote) ? Kind.QUOTED_NAME : Kind.STRING, at, end, value.toString()));
        at = end;
    }

    private boolean quotesName(int quote) {
        return peek(quote) == '"' ? hasMode("ANSI_QUOTES") : peek(quote) != '\'';
    }

    /** Gives the offset after the closing quote. */
    private int unquote(int quote, StringBuilder value) throws UnreadableException {
        int closing = peek(quote) == '[' ? ']' : peek(quote);
        boolean escapes = !quotesName(quote) && !hasMode("NO_BACKSLASH_ESCAPES");
        int i = quote + 1;
        while (i < text.length()) {
            char c = text.charAt(i++);
            if (c == '\\' && escapes && i < text.length()) {
                unescape(text.charAt(i++), value);
            } else if (c != closing) {
                value.append(c);
            } else if (peek(i) == closing) {
                value.append(text.charAt(i++));
            } else {
                return i;
            }
        }
        throw new UnreadableException("a quote that is never closed");
    }

    private static void unescape(char c, StringBuilder value) {
        int known = "0bnrtZ".indexOf(c);
        if (c == '%' || c == '_') {
            // The backslash stays, for LIKE to find.
            value.append('\\');
        }
        value.append(known < 0 ? c : "\0\b\n\r\t\032".charAt(known));
    }

    private void comment() throws UnreadableException {
        boolean forMariadb = dialect.mariadb() && text.startsWith("M!", at + 2);
        if (forMariadb || peek(at + 2) == '!') {
            executableComment(at + (forMariadb ? 4 : 3), forMariadb);
        } else if (peek(at + 2) == '+' && takesHint()) {
            add(Kind.HINT, afterComment(at + 3, false));
        } else {
            at = afterComment(at + 2, false);
        }
    }

    /** Anywhere but straight after a statement's first word, a hint is a comment like any other. */
    private boolean takesHint() {
        if (tokens.isEmpty() || (dialect.mariadb() && dialect.version() < 120000)) {
            return false;
        }
        Token last = tokens.get(tokens.size() - 1);
        int before = at;
        while (before > last.end() && isSpace(peek(before - 1))) {
            before--;
        }
        return before == last.end()
                && peek(last.start() - 1) != '.'
                && HINTED.stream().anyMatch(last::is);
    }

    private void executableComment(int body, boolean forMariadb) throws UnreadableException {
        int digits = skip(body, Lexer::isDigit) - body;
        boolean six = digits >= 6 && (dialect.mariadb() || (dialect.version() >= 80034 && isSpace(peek(body + 6))));
        int length = digits < 5 ? 0 : six ? 6 : 5;
        int version = length == 0 ? 0 : Integer.parseInt(text, body, body + length, 10);
        // MariaDB's numbers passed those of MySQL 5.7 and later without gaining their syntax.
        boolean mysqlOnly = dialect.mariadb() && !forMariadb && version >= 50700 && version <= 99999;
        if (version <= dialect.version() && !mysqlOnly) {
            inExecutableComment = true;
            hide(body + length);
        } else {
            hide(afterComment(body, true));
        }
    }

    private void hide(int end) {
        markers.hidden().set(at - start, end - start);
        at = end;
    }

    /** Only a comment that is skipped for its version may hold another, and that one no third. */
    private int afterComment(int body, boolean nests) throws UnreadableException {
        int i = body;
        while (i < text.length()) {
            if (nests && text.startsWith("/*", i)) {
                i = afterComment(i + 2, false);
            } else if (text.startsWith("*/", i)) {
                return i + 2;
            } else {
                i++;
            }
        }
        throw openComment();
    }

    private static UnreadableException openComment() {
        return new UnreadableException("a comment that is never closed");
    }

    private void add(Kind kind, int end) throws UnreadableException {
        String value = text.substring(at, end);
        // In latin1 the server takes this byte for a space, and in UTF-8 its character for a letter.
        if ((kind == Kind.WORD || kind == Kind.VARIABLE) && (value.indexOf(0xa0) >= 0 || value.indexOf(0xdca0) >= 0)) {
            throw new UnreadableException("a no-break space outside quotes");
        }
        tokens.add(new Token(kind, at, end, value));
        at = end;
    }

    private int skip(int from, IntPredicate part) {
        int i = from;
        while (i < text.length() && part.test(text.charAt(i))) {
            i++;
        }
        return i;
    }

    private int peek(int offset) {
        return offset >= 0 && offset < text.length() ? text.charAt(offset) : -1;
    }

    private boolean hasMode(String mode) {
        return dialect.modes().contains(mode);
    }

    static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isBit(int c) {
        return c == '0' || c == '1';
    }

    private static boolean isHexDigit(int c) {
        return isDigit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
    }

    private static boolean isNamePart(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || isDigit(c) || c == '_' || c == '$' || c >= 0x80;
    }
}
